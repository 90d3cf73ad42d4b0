//! A file that is checked before a long run and written after it.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::exit::{Failure, Result};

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
        checked.map(|()| Self(path)).map_err(|cause| Failure::file("write", path, cause))
    }

    /// Refuses two outputs to one file, of which only the last would survive.
    pub(crate) fn require_distinct<const N: usize>(paths: [&Option<PathBuf>; N]) -> Result<()> {
        let paths: Vec<PathBuf> = paths.into_iter().flatten().flat_map(std::path::absolute).collect();
        match paths.iter().enumerate().find(|&(i, path)| paths[..i].contains(path)) {
            Some((_, path)) => Err(Failure::file("write", path, "it is named for two outputs")),
            None => Ok(()),
        }
    }

    pub(crate) fn write(self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = File::create(self.0).and_then(|file| {
            let mut out = BufWriter::new(file);
            fill(&mut out).and_then(|()| out.flush())
        });
        written.map_err(|cause| Failure::file("write", self.0, cause))
    }
}
