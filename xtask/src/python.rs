//! The Python package's tests, lints and benchmark, in a virtual environment under `target/`.

use std::env;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::{run, workspace_root};

/// Installs the package and runs pytest.
pub(crate) fn test() -> Result<()> {
    let environment = Environment::with("test")?;
    environment.install_package("dev")?;
    run(&mut environment.module("pytest", ["--quiet"]))
}

/// Runs ruff on all Python code, mypy on its sources, and clippy on the extension, which other builds leave out.
pub(crate) fn lint() -> Result<()> {
    let environment = Environment::with("lint")?;
    run(&mut environment.module("ruff", ["format", "--check", "--quiet"]))?;
    run(&mut environment.module("ruff", ["check", "--quiet"]))?;
    run(&mut environment.module("mypy", ["--no-error-summary"]))?;
    run(Command::new(env!("CARGO")).current_dir(package()).env("PYO3_PYTHON", &environment.python).args([
        "clippy",
        "--quiet",
        "--features",
        "extension",
        "--",
        "-D",
        "warnings",
    ]))
}

/// Compares the evaluations needed with those of SciPy and CG_DESCENT. `arguments` go to the benchmark.
pub(crate) fn evaluations(arguments: &[String]) -> Result<()> {
    let environment = Environment::with("benchmark")?;
    environment.install_package("release")?;
    // The caller's folder is kept, so that relative paths among the arguments mean what they say.
    run(environment
        .module("benchmarks", arguments)
        .current_dir(env::current_dir()?)
        .env("PYTHONPATH", package()))
}

struct Environment {
    python: PathBuf,
}

impl Environment {
    /// Makes the environment if it is missing, and installs one of the dependency groups of `pyproject.toml`.
    fn with(group: &str) -> Result<Self> {
        let folder = workspace_root().join("target").join("venv");
        let (scripts, python) = if cfg!(windows) { ("Scripts", "python.exe") } else { ("bin", "python3") };
        let environment = Self { python: folder.join(scripts).join(python) };
        // An interrupted set-up, or a Python that has since been removed, leaves one that does not work.
        if !environment.module("pip", ["--version"]).output().is_ok_and(|output| output.status.success()) {
            let base = env::var_os("PYTHON").unwrap_or_else(|| python.into());
            run(Command::new(base).args(["-m", "venv", "--clear"]).arg(&folder))
                .context("Python 3.10 or later is needed; set PYTHON to choose one")?;
        }
        // Older versions know nothing of dependency groups.
        run(&mut environment.pip_install(["pip>=25.1"]))?;
        run(&mut environment.pip_install(["--group", group]))?;
        Ok(environment)
    }

    /// pip builds in place, so cargo reuses the workspace's `target/`.
    fn install_package(&self, profile: &str) -> Result<()> {
        run(self.pip_install(["."]).env("MATURIN_PEP517_ARGS", format!("--profile {profile}")))
    }

    fn pip_install<const N: usize>(&self, arguments: [&str; N]) -> Command {
        self.module("pip", ["install", "--quiet", "--disable-pip-version-check"].into_iter().chain(arguments))
    }

    fn module(&self, name: &str, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Command {
        let mut command = Command::new(&self.python);
        command.current_dir(package()).args(["-m", name]).args(arguments);
        command
    }
}

fn package() -> PathBuf {
    workspace_root().join("crates").join("cg-python")
}
