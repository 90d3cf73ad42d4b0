//! The subcommands. Each is a module with its `Args` and a `run`.

mod completions;
mod profile;

use crate::exit::Result;
use crate::output::Output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Profile(Box<profile::Args>),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self, output: &Output) -> Result {
        match self {
            Self::Profile(args) => profile::run(&args, output),
            Self::Completions(args) => completions::run(&args, output),
        }
    }
}
