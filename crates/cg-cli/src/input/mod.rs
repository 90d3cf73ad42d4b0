//! The arguments that several commands share, and their meaning.

mod beta;
mod memory;
mod objective;
mod options;
mod point;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use beta::BetaArgs;
pub(crate) use memory::require_vectors;
pub(crate) use objective::{Function, ObjectiveArgs};
pub(crate) use options::SolverArgs;

use crate::exit::{Failure, Result};

/// The value of a flag, or the text of the file if the value is `@FILE`. A file may have `limit` bytes.
fn text_or_file(value: &str, limit: usize) -> Result<Cow<'_, str>> {
    let Some(path) = value.strip_prefix('@').map(Path::new) else { return Ok(value.into()) };
    let mut bytes = Vec::new();
    (File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes)))
        .map_err(|cause| Failure::file("read", path, cause))?;
    if bytes.len() > limit {
        return Err(Failure::file(
            "read",
            path,
            format_args!("it is longer than the limit of {limit} bytes"),
        ));
    }
    let text = cg_profile::text::decode(&bytes).map_err(|cause| Failure::file("read", path, cause))?;
    Ok(text.into_owned().into())
}

/// A finite number, which may be a constant formula such as `pi/2`.
fn number(text: &str) -> std::result::Result<f64, String> {
    let constant = || cg_formula::Formula::parse(text).ok()?.value(&[]).ok();
    match text.trim().parse().ok().or_else(constant) {
        Some(value) if f64::is_finite(value) => Ok(value),
        _ => Err(format!(
            "`{}` is not a finite number",
            console::truncate_str(text.trim(), 40, "…").escape_debug()
        )),
    }
}

/// The message for a mistake in the formula given to `flag`.
fn formula_failure(flag: &str, error: &cg_formula::Error) -> Failure {
    Failure::new(format!("{flag}: {error:#}"))
}
