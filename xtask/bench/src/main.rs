//! The speed benchmark: nlcg against argmin, basin and bare vector loops, in one run.
//!
//! `cargo xtask bench` builds and starts it. Criterion prints its progress to stdout, so the report goes to a
//! file, which `xtask` then prints.

mod bare;
mod heap;
mod machine;
#[path = "../../src/bench/options.rs"]
mod options;
mod quadratic;
mod report;
mod rows;
mod solvers;
mod timer;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

use options::{Options, Row};
use report::Results;

#[derive(Parser)]
struct Arguments {
    /// The folder for report.txt, results.json, the plot and criterion's records
    #[arg(long)]
    out: PathBuf,
    #[command(flatten)]
    options: Options,
}

fn main() -> Result<()> {
    let Arguments { out, options } = Arguments::parse();
    let started = Instant::now();
    let timer = timer::Timer::new(&out.join("criterion"), options.quick);
    let mut bench = rows::Bench { options: &options, timer, results: Results::new(options.quick) };
    for &row in Row::value_variants() {
        if options.rows.is_empty() || options.rows.contains(&row) {
            bench.measure(row)?;
        }
    }
    let results = Results { seconds: started.elapsed().as_secs_f64(), ..bench.results };

    write(&out.join("report.txt"), &report::text(&results))?;
    write(&out.join("results.json"), &(serde_json::to_string_pretty(&results)? + "\n"))?;
    if let Some(plot) = report::plot(&results) {
        let path = out.join("overhead.svg");
        plot.save(&path)?;
        eprintln!("plot: {}", path.display());
    }
    if options.docs {
        report::update_docs(&results, &Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs"))?;
    }
    Ok(())
}

fn write(path: &Path, text: &str) -> Result<()> {
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| fs::write(path, text)).with_context(|| format!("cannot write {}", path.display()))
}
