//! `cargo xtask replicate`: runs the five papers' experiments, judges their claims and writes the report.
//!
//! The papers are data, in `xtask/papers`. `study` makes a paper's runs, `rules` and `theorems` judge them, and
//! `report` lays the findings out as one `document`, which becomes the page, the manual's page and the snapshots.

mod contours;
mod document;
mod field;
mod inequalities;
mod output;
mod paper;
mod published;
mod report;
mod rules;
mod runs;
mod sample;
mod snapshots;
mod study;
mod theorems;
mod verdict;

use std::io::{Write, stdout};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use cg_experiment::Results;

use self::field::FIELD;
use self::paper::PAPERS;
use self::report::Report;
use self::runs::Runs;
use self::study::Study;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Run this paper alone; may be repeated. `field` is the comparison of all methods.
    #[arg(long, value_name = "NAME", value_parser = parts())]
    paper: Vec<String>,
    /// Run one instance of each function.
    #[arg(long)]
    quick: bool,
    /// Run the papers as published: no other choices for what they leave open, and no comparison of all methods.
    #[arg(long)]
    no_sensitivity: bool,
    /// Store the results as the snapshots, instead of checking them.
    #[arg(long)]
    update_snapshots: bool,
    /// How many runs to make at once [default: one for each core].
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The widest instructions to use.
    #[arg(long, default_value = "widest", value_parser = ["widest", "avx2", "portable"])]
    simd: String,
    /// Where to write the report [default: target/replication].
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// The names that `--paper` takes.
fn parts() -> Vec<&'static str> {
    PAPERS.into_iter().chain([FIELD]).collect()
}

/// Everything that was run.
struct Replication {
    studies: Vec<Study>,
    field: Option<Results>,
    is_quick: bool,
}

impl Replication {
    fn make(parts: &[&'static str], runs: &Runs, sensitivity: bool) -> Result<Self> {
        let papers = parts.iter().filter(|&&part| part != FIELD);
        Ok(Self {
            studies: papers.map(|id| Study::make(id, runs, sensitivity)).collect::<Result<_>>()?,
            field: parts.contains(&FIELD).then(|| field::make(runs)).transpose()?,
            is_quick: runs.quick,
        })
    }
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let (began, root) = (Instant::now(), crate::workspace_root());
    let out = options.out.clone().unwrap_or_else(|| root.join("target/replication"));
    // A folder that cannot be written should not cost minutes of runs, nor an old report outlive a failed run.
    output::write(&out.join("index.html"), "<!doctype html><p>The replication has not finished.</p>\n")?;
    output::write(&out.join("claims.json"), "[]\n")?;

    let mut parts = parts();
    parts.retain(|&part| match options.paper.as_slice() {
        [] => part != FIELD || !options.no_sensitivity,
        named => named.iter().any(|name| name == part),
    });
    let threads = options.threads.map_or(0, usize::from);
    let runs = Runs { quick: options.quick, threads, simd: options.simd.clone(), timed: true };
    let replication = Replication::make(&parts, &runs, !options.no_sensitivity)?;
    let report = Report::new(&replication)?;

    output::results(&out, &replication, &report.document)?;
    let mut said = report::summary(&replication);
    said +=
        &format!("Wrote {} in {:.0} s.\n", out.join("index.html").display(), began.elapsed().as_secs_f64());
    if options.paper.is_empty() && !options.quick && !options.no_sensitivity {
        output::manual(&root.join("docs"), &report.document)?;
        said += "Wrote docs/replication.md and its figures.\n";
    } else if let Some(field) = replication.field.as_ref().filter(|_| !options.quick) {
        output::last_section(&root.join("docs"), &report::field::section(field)?)?;
        said += "Wrote the last section of docs/replication.md.\n";
    }
    let (folder, count) = (snapshots::folder(options.quick), report.snapshots.len());
    let (settled, done) = match options.update_snapshots {
        true => (snapshots::update(&folder, &report.snapshots), "updated"),
        false => (snapshots::check(&folder, &report.snapshots), "unchanged"),
    };
    if settled.is_ok() {
        said += &format!("Snapshots {done}: {count}.\n");
    }
    // A reader that has gone, such as `head`, is no failure of the replication.
    let _ = stdout().write_all(said.as_bytes());
    settled
}
