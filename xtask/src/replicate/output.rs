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

fn write_runs(path: &Path, results: &Results) -> Result<()> {
    let mut text = Vec::new();
    results.write_csv(&mut text)?;
    write(path, text)
}

pub(super) fn results(out: &Path, replication: &Replication, document: &Document) -> Result<()> {
    write(&out.join("index.html"), document.html(TITLE))?;
    write(&out.join("claims.json"), claims_json(replication)?)?;
    for study in &replication.studies {
        let folder = out.join(study.paper.id);
        write_runs(&folder.join("runs.csv"), &study.results)?;
        if let Some(split) = &study.split {
            write_runs(&folder.join("split.csv"), split)?;
        }
        for (variant, rerun) in study.paper.variants.iter().zip(&study.reruns) {
            write_runs(&folder.join(format!("sensitivity/{}.csv", variant.id)), &rerun.results)?;
        }
    }
    replication.field.iter().try_for_each(|field| write_runs(&out.join(FIELD).join("runs.csv"), field))
}

pub(super) fn manual(docs: &Path, document: &Document) -> Result<()> {
    let notice = "<!-- Written by `cargo xtask replicate`. Edit xtask/papers or xtask/src/replicate, not this file. -->";
    write(&docs.join("replication.md"), format!("{notice}\n\n{}", document.markdown()))?;
    figures(docs, document)
}

/// Replaces the end of the manual's page, from the heading with which `section` begins.
pub(super) fn last_section(docs: &Path, section: &Document) -> Result<()> {
    let path = docs.join("replication.md");
    let page = fs::read_to_string(&path).with_context(|| format!("reading {}", path.display()))?;
    write(&path, with_ending(&page, &section.markdown()))?;
    figures(docs, section)
}

fn with_ending(page: &str, ending: &str) -> String {
    let kept = page.lines().take_while(|&line| Some(line) != ending.lines().next());
    format!("{}\n\n{ending}", kept.collect::<Vec<_>>().join("\n").trim_end())
}

fn figures(docs: &Path, document: &Document) -> Result<()> {
    document.figures().try_for_each(|(file, svg)| write(&docs.join(FIGURES).join(file), svg))
}

#[cfg(test)]
mod tests {
    use super::with_ending;

    #[test]
    fn the_last_section_replaces_its_old_form_and_nothing_before_it() {
        for page in ["# A\n\n## B\n\nold\n", "# A\n"] {
            assert_eq!(with_ending(page, "## B\n\nnew\n"), "# A\n\n## B\n\nnew\n");
        }
    }
}
