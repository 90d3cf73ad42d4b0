//! `study.json`: which study a folder holds.

use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{FORMAT, MANIFEST};
use crate::design::Design;
use crate::{Error, Plan, VERSION};

#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    format: u32,
    /// The version that began the study.
    version: String,
    /// Marks the journals that belong here. Every copy of the study has the same one.
    pub(super) id: String,
    pub(super) title: String,
    pub(super) description: String,
    pub(super) design: Design,
}

impl Manifest {
    pub(super) fn of(plan: &Plan) -> Self {
        let design = plan.design();
        let checksum = crc32fast::hash(&serde_json::to_vec(&design).unwrap_or_default());
        Self {
            format: FORMAT,
            version: VERSION.to_owned(),
            id: format!("{checksum:08x}"),
            title: plan.title().to_owned(),
            description: plan.description().to_owned(),
            design,
        }
    }

    pub(super) fn read(folder: &Path) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Stamp {
            format: u32,
        }

        let path = folder.join(MANIFEST);
        let bytes = match std::fs::read(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
                return Err(Error::folder(folder, format!("not a results folder: it has no {MANIFEST}")));
            }
            bytes => bytes.map_err(Error::io("read", &path))?,
        };
        let damaged = |cause| Error::folder(&path, format!("damaged, or not the file of a study ({cause})"));
        let Stamp { format } = serde_json::from_slice(&bytes).map_err(damaged)?;
        if format > FORMAT {
            return Err(Error::folder(
                &path,
                format!("format {format} needs a later version than {VERSION}"),
            ));
        }
        let manifest: Self = serde_json::from_slice(&bytes).map_err(damaged)?;
        if !manifest.design.is_sound() {
            return Err(Error::folder(
                &path,
                "damaged: it repeats a solver or an instance, or is past a limit",
            ));
        }
        Ok(manifest)
    }

    pub(super) fn write(&self, writer: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer(&mut *writer, self)?;
        writeln!(writer)
    }
}
