//! Files that are checked before the work and written after it.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::exit::{Failure, Result};

/// Refuses an output that would replace an input or another output.
pub(crate) fn require_distinct<'p>(
    inputs: impl IntoIterator<Item = &'p Path>,
    outputs: impl IntoIterator<Item = &'p PathBuf>,
) -> Result<()> {
    let inputs: Vec<PathBuf> = inputs.into_iter().map(identity).collect();
    let mut earlier = Vec::new();
    for path in outputs {
        let output = identity(path);
        if inputs.contains(&output) {
            return Err(Failure::file("write", path, "it is one of the input files"));
        } else if earlier.contains(&output) {
            return Err(Failure::file("write", path, "it is named for two outputs"));
        }
        earlier.push(output);
    }
    Ok(())
}

fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned())
}

pub(crate) struct OutputFile<'a>(&'a Path);

impl<'a> OutputFile<'a> {
    /// Checks that `path` can be written, and leaves it as it was.
    pub(crate) fn new(path: &'a Path) -> Result<Self> {
        let checked = match fs::symlink_metadata(path) {
            Err(_) => File::create_new(path).map(drop).and_then(|()| fs::remove_file(path)),
            Ok(_) if path.is_file() || path.is_dir() => OpenOptions::new().append(true).open(path).map(drop),
            // Opening a pipe to test it would end its reader's input.
            Ok(_) => Ok(()),
        };
        checked.map(|()| Self(path)).map_err(|cause| match cause.kind() {
            io::ErrorKind::NotFound => Failure::file("write", path, "its folder does not exist"),
            _ => Failure::file("write", path, cause),
        })
    }

    pub(crate) fn path(&self) -> &'a Path {
        self.0
    }

    /// Writes the file. If that fails, an ordinary file keeps what it held.
    pub(crate) fn write(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let fill = |file: File| {
            let mut out = BufWriter::new(file);
            fill(&mut out).and_then(|()| out.flush())
        };
        let written = match self.draft() {
            Some((file, draft)) => fill(file).and_then(|()| Ok(draft.persist(self.0)?)),
            None => File::create(self.0).and_then(fill),
        };
        written.map_err(|cause| Failure::file("write", self.0, cause))
    }

    /// A new file to take this one's place. A link, a pipe, a device and a file in a closed folder have none.
    fn draft(&self) -> Option<(File, tempfile::TempPath)> {
        let old = fs::symlink_metadata(self.0).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return None;
        }
        let path = std::path::absolute(self.0).ok()?;
        let draft = tempfile::Builder::new().make_in(path.parent()?, |path| File::create_new(path)).ok()?;
        old.map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions())).ok()?;
        Some(draft.into_parts())
    }
}
