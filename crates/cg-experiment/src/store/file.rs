//! Writing whole files so that a reader, or a crash, never sees half of one.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::RECORDS;
use crate::Error;

/// A word that no other process will choose, on this machine or another.
pub(super) fn unique_word() -> String {
    format!("{:016x}", RandomState::new().hash_one((std::process::id(), std::time::SystemTime::now())))
}

/// A finished file that waits for its name. It is removed when dropped.
fn draft(folder: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<TempPath> {
    let made = tempfile::Builder::new()
        .suffix(".draft")
        .make_in(folder.join(RECORDS), |path| File::create_new(path));
    let (file, path) = made?.into_parts();
    let mut writer = BufWriter::new(file);
    fill(&mut writer)?;
    writer.into_inner()?.sync_all()?;
    Ok(path)
}

/// Writes the file `name` in `folder`, in place of any that is there.
pub(super) fn replace(
    folder: &Path,
    name: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let path = folder.join(name);
    draft(folder, fill).and_then(|draft| Ok(draft.persist(&path)?)).map_err(Error::io("write", &path))
}

/// Writes the file `name` in `folder`, unless another process got there first.
pub(super) fn create(
    folder: &Path,
    name: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let path = folder.join(name);
    let place = |draft: TempPath| match draft.persist_noclobber(&path) {
        // Some file systems can only rename in a way that would replace the target.
        Err(refused) if !path.exists() => Ok(refused.path.persist(&path)?),
        _ => Ok(()),
    };
    match draft(folder, fill).and_then(place) {
        Err(cause) if !path.exists() => Err(Error::io("write", &path)(cause)),
        _ => Ok(()),
    }
}

/// The files of the records folder that end in `extension`, sorted by name.
pub(super) fn list(folder: &Path, extension: &str) -> Result<Vec<PathBuf>, Error> {
    let records = folder.join(RECORDS);
    let entries = match fs::read_dir(&records) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(Error::io("read", &records))?,
    };
    let paths = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>();
    let mut paths = paths.map_err(Error::io("read", &records))?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    Ok(paths)
}
