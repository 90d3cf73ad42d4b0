//! `cg completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::exit::{Outcome, Result};
use crate::output::Output;

const EXAMPLES: &str = "\
Examples:
  source <(cg completions bash)
  cg completions fish > ~/.config/fish/completions/cg.fish";

/// Print the completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The shell that will read the script
    shell: Shell,
}

pub(crate) fn run(args: &Args, output: &Output) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "cg", &mut script);
    let script = String::from_utf8_lossy(&script);
    output.print(&serde_json::json!({ "shell": args.shell.to_string(), "script": script }), || &script)?;
    Ok(Outcome::Done)
}
