//! A typed β and its parameters.

use std::path::Path;

use cg_formula::Beta;

use super::{formula_failure, named_file, number, text_or_file};
use crate::exit::{Failure, Result};

#[derive(clap::Args)]
pub(crate) struct BetaArgs {
    /// A formula for β in the vectors g, gp, d, y, s and the numbers alpha, f, fp; or @FILE
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    beta: Option<String>,

    /// The value of a parameter in --beta; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = parameter, requires = "beta")]
    param: Vec<(String, f64)>,

    /// Use --beta in the modified direction −(1 + β gᵀd₋/‖g‖²) g + β d₋
    #[arg(long, requires = "beta")]
    pub(crate) modified: bool,
}

fn parameter(text: &str) -> std::result::Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write it as in mu=0.5")?;
    Ok((name.trim().to_owned(), number(value)?))
}

impl BetaArgs {
    pub(crate) fn file(&self) -> Option<&Path> {
        self.beta.as_deref().and_then(named_file)
    }

    pub(crate) fn parameters(&self) -> Vec<(&str, f64)> {
        self.param.iter().map(|(name, value)| (name.as_str(), *value)).collect()
    }

    /// The text of the formula and its compiled form, if one was given.
    pub(crate) fn compile(&self) -> Result<Option<(String, Beta)>> {
        let Some(argument) = &self.beta else { return Ok(None) };
        let text = text_or_file(argument, cg_formula::MAX_LENGTH)?;
        let beta =
            Beta::parse(&text, &self.parameters()).map_err(|error| formula_failure("--beta", &error))?;
        if let Some(name) = beta.unused_parameters().first() {
            return Err(Failure::new(format!("--param: the formula does not use `{name}`")));
        }
        Ok(Some((text.trim().to_owned(), beta)))
    }
}
