//! One flag for each row of the solver's table of options.

use cg_core::{Method, OptionError, Search, Solver};
use clap::{Arg, ArgMatches, Command};

use crate::exit::{Failure, Result};

/// The options given, as text.
pub(crate) struct SolverArgs(Vec<(&'static str, String)>);

impl SolverArgs {
    /// `solver` with these options, checked.
    pub(crate) fn apply(&self, mut solver: Solver) -> Result<Solver> {
        for (name, value) in &self.0 {
            solver.set(name, &value.replace('−', "-")).map_err(option_failure)?;
        }
        solver.validate().map_err(option_failure)?;
        Ok(solver)
    }
}

/// The message for a bad option, in the words of the command line.
pub(crate) fn option_failure(error: OptionError) -> Failure {
    let hint = |name: &str, ids: Vec<String>, command: &str| {
        let name = name.to_lowercase();
        let likeness = |id: &String| strsim::normalized_damerau_levenshtein(&name, id);
        let nearest = ids.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let guess = nearest.filter(|id| likeness(id) >= 0.4).map(|id| format!("; did you mean `{id}`?"));
        format!("{error}{} (`cg {command}` lists them)", guess.unwrap_or_default())
    };
    Failure::new(match &error {
        OptionError::UnknownMethod { name } => {
            hint(name, Method::all().map(|m| m.id().into()).collect(), "methods")
        }
        OptionError::UnknownSearch { name } => {
            hint(name, Search::all().map(|s| s.id().into()).collect(), "searches")
        }
        OptionError::Invalid { option, value, expected } => {
            format!("--{option} must be {expected}, not `{value}`")
        }
        _ => error.to_string(),
    })
}

impl clap::Args for SolverArgs {
    fn augment_args(command: Command) -> Command {
        command.args(Solver::options().iter().map(|option| {
            let flag = Arg::new(option.name()).long(option.name()).help(option.help()).help_heading("Solver");
            // An option that takes `true` is a switch, and may stand alone.
            if Solver::new().set(option.name(), "true").is_ok() {
                flag.value_name("BOOL").num_args(0..=1).default_missing_value("true")
            } else {
                flag.value_name("VALUE").allow_hyphen_values(true)
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for SolverArgs {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |name| Some((name, matches.get_one::<String>(name)?.clone()));
        Ok(Self(Solver::options().iter().filter_map(|option| given(option.name())).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| self.0.extend(given.0))
    }
}
