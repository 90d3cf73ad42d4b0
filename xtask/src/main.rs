//! The project's own commands.

mod bench;
mod python;
mod replicate;

use std::{path::Path, process::ExitCode};

use clap::Parser;

/// The project's own commands.
#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Command {
    /// Run the five papers' experiments again, and report which of their claims hold.
    Replicate(replicate::Options),
    /// Measure speed and memory against argmin, basin and bare vector loops.
    Bench(bench::Options),
    /// Count evaluations against SciPy and CG_DESCENT, through the Python package.
    #[command(disable_help_flag = true)]
    Evaluations {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Test and lint the Python package alone.
    Python,
}

/// The folder that holds the workspace's `Cargo.toml`.
fn workspace_root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

fn main() -> ExitCode {
    let outcome: anyhow::Result<()> = match Command::parse() {
        Command::Replicate(options) => replicate::run(&options),
        Command::Bench(options) => bench::run(&options),
        Command::Evaluations { arguments } => python::evaluations(&arguments),
        Command::Python => python::test().and_then(|()| python::lint()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
