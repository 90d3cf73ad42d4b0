//! Keeps two processes from making the same runs.
//!
//! The operating system releases a lock when its process dies, so none goes stale. Locks only save work:
//! where a file system has none, a run may be made twice but is still reported once.

use std::fs::{File, TryLockError};
use std::path::Path;

use super::{RECORDS, Shard};
use crate::Error;

/// Held while a process works in a folder.
pub(super) struct Lock {
    _files: Vec<File>,
    /// Whether it is certain that no other process is at work there.
    pub(super) alone: bool,
}

impl Lock {
    /// The whole study excludes everyone; a shard excludes the whole study and itself.
    pub(super) fn take(folder: &Path, shard: Shard) -> Result<Self, Error> {
        let take = |part: Shard, try_lock: fn(&File) -> Result<(), TryLockError>| {
            let path = folder.join(RECORDS).join(format!("{}.lock", part.file_stem()));
            let file = File::options().read(true).append(true).create(true).open(&path);
            let file = file.map_err(Error::io("write", &path))?;
            match try_lock(&file) {
                Ok(()) => Ok(Some(file)),
                Err(TryLockError::Error(_)) => Ok(None),
                Err(TryLockError::WouldBlock) => Err(Error::folder(
                    folder,
                    "another process is making these runs; wait for it, or give each process its own shard",
                )),
            }
        };
        let whole = shard == Shard::WHOLE;
        let shared = if whole { None } else { take(Shard::WHOLE, File::try_lock_shared)? };
        let own = take(shard, File::try_lock)?;
        Ok(Self { alone: whole && own.is_some(), _files: shared.into_iter().chain(own).collect() })
    }
}
