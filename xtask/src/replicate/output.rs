//! The files that a replication leaves.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use cg_experiment::Results;

use super::Replication;
use super::document::{Document, FIGURES};
use super::field::FIELD;
use super::report::{TITLE, claims_json};

pub(super) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, contents));
    written.with_context(|| format!("writing {}", path.display()))
}

/// The runs of several results under one header.
fn write_runs<'a>(path: &Path, all: impl IntoIterator<Item = &'a Results>) -> Result<()> {
    let mut text = Vec::new();
    for results in all {
        let mut own = Vec::new();
        results.write_csv(&mut own)?;
        let headers = usize::from(!text.is_empty());
        text.extend(own.split_inclusive(|&byte| byte == b'\n').skip(headers).flatten());
    }
    write(path, text)
}

pub(super) fn results(out: &Path, replication: &Replication, document: &Document) -> Result<()> {
    write(&out.join("index.html"), document.html(TITLE))?;
    write(&out.join("claims.json"), claims_json(replication)?)?;
    for study in &replication.studies {
        let folder = out.join(study.paper.id);
        write_runs(&folder.join("runs.csv"), [&study.results])?;
        if let Some(split) = &study.split {
            write_runs(&folder.join("split.csv"), [split])?;
        }
        for (variant, rerun) in study.paper.variants.iter().zip(&study.reruns) {
            write_runs(&folder.join(format!("sensitivity/{}.csv", variant.id)), [&rerun.results])?;
        }
    }
    replication
        .field
        .iter()
        .try_for_each(|field| write_runs(&out.join(FIELD).join("runs.csv"), &field.results))
}

pub(super) fn manual(docs: &Path, document: &Document) -> Result<()> {
    let notice = "<!-- Written by `cargo xtask replicate`. Edit xtask/papers or xtask/src/replicate, not this file. -->";
    write(&docs.join("replication.md"), format!("{notice}\n\n{}", document.markdown()))?;
    document.figures().try_for_each(|(file, svg)| write(&docs.join(FIGURES).join(file), svg))
}
