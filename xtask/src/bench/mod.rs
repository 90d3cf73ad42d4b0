//! Builds and starts the speed benchmark, a package of its own in `xtask/bench`.

// The benchmark reads the options; here they are only checked, before the long build.
#[allow(dead_code)]
mod options;

use std::io::{self, Write};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

pub(crate) use options::Options;

pub(crate) fn run(options: &Options) -> Result<()> {
    let root = crate::workspace_root();
    let out = root.join("target/bench");
    let status = Command::new(env!("CARGO"))
        .args(["run", "--release", "--manifest-path"])
        .arg(root.join("xtask/bench/Cargo.toml"))
        .arg("--target-dir")
        .arg(out.join("build"))
        .args(["--", "--out"])
        .arg(&out)
        .args(env::args_os().skip_while(|argument| argument != "bench").skip(1))
        // Criterion prints its progress to stdout, which is kept for the report.
        .stdout(io::stderr())
        .status()
        .context("cannot start cargo")?;
    ensure!(status.success(), "the benchmark failed ({status})");

    let path = out.join(if options.json { "results.json" } else { "report.txt" });
    let report = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
    match io::stdout().write_all(&report) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
