//! The largest study accepted. Anything past a limit is refused before it is built.

use crate::Error;
use crate::error::excerpt;

/// As many as one performance profile can hold.
pub(crate) const SOLVERS: usize = 1000;
/// The records of so many runs, and their page, still fit in a laptop's memory.
pub(crate) const RUNS: usize = 1_000_000;
/// A run keeps a few dozen vectors of this length at most.
pub(crate) const VARIABLES: usize = 10_000_000;
/// Fewer than the distinct perturbations of one number.
pub(crate) const REPLICAS: u32 = 200;
/// A start is written out in every row, and must fit in a spreadsheet's cell.
pub(crate) const PATTERN: usize = 1000;
/// Characters in a solver's label or a problem's name.
pub(crate) const NAME: usize = 200;
/// Parameters of one solver.
pub(crate) const PARAMETERS: usize = 100;
/// Bytes in a spec or a list of instances.
pub(crate) const FILE: usize = 16 << 20;

/// Refuses a `count` of `what` above `limit`.
pub(crate) fn check(count: usize, limit: usize, what: &str) -> Result<(), Error> {
    if count <= limit {
        return Ok(());
    }
    let count = if count == usize::MAX { "too many".to_owned() } else { count.to_string() };
    Err(Error::invalid(format!("{count} {what}: the limit is {limit}")))
}

/// A label or a name without its surrounding spaces, which tables do not keep.
pub(crate) fn name(text: &str) -> Result<String, Error> {
    let text = text.trim();
    if text.is_empty() || text.contains(char::is_control) {
        return Err(Error::invalid(format!(
            "a name must be one line and not empty, not `{}`",
            excerpt(text)
        )));
    }
    check(text.chars().count(), NAME, "characters in a name")?;
    Ok(text.to_owned())
}
