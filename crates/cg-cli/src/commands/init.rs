//! `cg init`.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use cg_experiment::EXAMPLE_SPEC;

use crate::exit::{Failure, Outcome, Result};
use crate::output::Output;

const EXAMPLES: &str = "\
Examples:
  cg init && cg bench spec.toml --out results
  cg init studies/damping.toml";

/// Write a commented spec for `cg bench`, ready to run
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The file to create, or a folder to create spec.toml in; `-` prints the spec
    #[arg(default_value = "spec.toml")]
    path: PathBuf,
}

pub(crate) fn run(args: &Args, output: &Output) -> Result {
    if args.path.as_os_str() == "-" {
        output.print(&serde_json::json!({ "spec": EXAMPLE_SPEC }), || EXAMPLE_SPEC)?;
        return Ok(Outcome::Done);
    }
    let is_folder = args.path.is_dir() || args.path.to_string_lossy().ends_with(std::path::is_separator);
    let path = if is_folder { args.path.join("spec.toml") } else { args.path.clone() };
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|cause| Failure::file("create the folder", folder, cause))?;
    }
    let mut file = File::create_new(&path).map_err(|cause| match cause.kind() {
        ErrorKind::AlreadyExists => Failure::new(format!(
            "{} already exists; name another file, as in `cg init new.toml`",
            path.display()
        )),
        _ => Failure::file("create", &path, cause),
    })?;
    if let Err(cause) = file.write_all(EXAMPLE_SPEC.as_bytes()) {
        _ = fs::remove_file(&path);
        return Err(Failure::file("write", &path, cause));
    }
    let path = path.to_string_lossy();
    let text = || format!("Wrote {path}. Edit it, or run it as it is:\n  cg bench {path} --out results");
    output.print(&serde_json::json!({ "path": path }), text)?;
    Ok(Outcome::Done)
}
