//! Writing whole files so that a reader, or a crash, never sees half of one.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::RECORDS;
use crate::Error;

/// A word that no other process will choose, on this machine or another.
pub(super) fn unique_word() -> String {
    format!("{:016x}", RandomState::new().hash_one((std::process::id(), std::time::SystemTime::now())))
}

/// A finished file that waits for its name. It is removed when dropped.
struct Draft(PathBuf);

impl Draft {
    fn new(folder: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        let draft = Self(folder.join(RECORDS).join(format!("{}.draft", unique_word())));
        let mut writer = BufWriter::new(File::create_new(&draft.0)?);
        fill(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

/// Writes the file `name` in `folder`, in place of any that is there.
pub(super) fn replace(
    folder: &Path,
    name: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let path = folder.join(name);
    Draft::new(folder, fill).and_then(|draft| fs::rename(&draft.0, &path)).map_err(Error::io("write", &path))
}

/// Writes the file `name` in `folder`, unless another process got there first.
pub(super) fn create(
    folder: &Path,
    name: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let path = folder.join(name);
    // A link, unlike a rename, never replaces its target. Some file systems have no links.
    let place = |draft: Draft| fs::hard_link(&draft.0, &path).or_else(|_| rename_if_absent(&draft.0, &path));
    match Draft::new(folder, fill).and_then(place) {
        Err(cause) if !path.exists() => Err(Error::io("write", &path)(cause)),
        _ => Ok(()),
    }
}

fn rename_if_absent(from: &Path, to: &Path) -> io::Result<()> {
    if to.exists() { Ok(()) } else { fs::rename(from, to) }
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
