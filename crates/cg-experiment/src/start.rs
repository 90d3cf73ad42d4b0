//! Starting points, described without reference to a size.

use std::fmt;
use std::str::FromStr;

use crate::error::excerpt;
use crate::{Error, limits};

/// A starting point: the function's standard one, a multiple of it, or a pattern repeated to length n.
///
/// ```
/// use cg_experiment::Start;
///
/// assert_eq!("standard".parse::<Start>()?, Start::standard());
/// assert_eq!("10*standard".parse::<Start>()?, Start::scaled(10.0)?);
/// assert_eq!(Start::pattern(&[-1.2, 1.0])?.to_string(), "-1.2;1");
/// # Ok::<(), cg_experiment::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Start(Kind);

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Scaled(f64),
    Pattern(std::sync::Arc<[f64]>),
}

impl Start {
    /// The start that the catalogue gives for the function.
    pub fn standard() -> Self {
        Self(Kind::Scaled(1.0))
    }

    /// The standard start times `factor`, which must be finite.
    pub fn scaled(factor: f64) -> Result<Self, Error> {
        check_finite(&[factor])?;
        Ok(Self(Kind::Scaled(factor)))
    }

    /// The finite `values`, repeated as often as it takes.
    pub fn pattern(values: &[f64]) -> Result<Self, Error> {
        if values.is_empty() {
            return Err(Error::invalid("a start needs at least one number"));
        }
        limits::check(values.len(), limits::PATTERN, "numbers in a start")?;
        check_finite(values)?;
        Ok(Self(Kind::Pattern(values.into())))
    }

    /// The length of the pattern, or `None` for a start that rests on the standard one.
    pub(crate) fn pattern_length(&self) -> Option<usize> {
        match &self.0 {
            Kind::Scaled(_) => None,
            Kind::Pattern(values) => Some(values.len()),
        }
    }

    pub(crate) fn point(&self, n: usize, standard: impl FnOnce() -> Vec<f64>) -> Vec<f64> {
        match &self.0 {
            Kind::Scaled(factor) => standard().into_iter().map(|value| factor * value).collect(),
            Kind::Pattern(values) => values.iter().copied().cycle().take(n).collect(),
        }
    }
}

fn check_finite(values: &[f64]) -> Result<(), Error> {
    match values.iter().find(|value| !value.is_finite()) {
        Some(value) => Err(Error::invalid(format!("a start must be finite, but this one holds {value}"))),
        None => Ok(()),
    }
}

impl FromStr for Start {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let plain = text.trim().to_lowercase().replace('−', "-");
        let number = |part: &str| {
            part.trim().parse::<f64>().map_err(|_| {
                Error::invalid(format!(
                    "`{}` is not a start; write `standard`, a multiple such as `10*standard`, or numbers \
                     with decimal points and semicolons such as `-1.2;1`",
                    excerpt(text)
                ))
            })
        };
        match plain.strip_suffix("standard").map(str::trim_end) {
            Some("") => Ok(Self::standard()),
            Some(factor) => Self::scaled(number(factor.strip_suffix('*').unwrap_or(factor))?),
            None => Self::pattern(&plain.split(';').map(number).collect::<Result<Vec<_>, _>>()?),
        }
    }
}

impl fmt::Display for Start {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Scaled(1.0) => f.write_str("standard"),
            Kind::Scaled(factor) => write!(f, "{}*standard", number_text(*factor)),
            Kind::Pattern(values) => {
                f.write_str(&values.iter().map(|&value| number_text(value)).collect::<Vec<_>>().join(";"))
            }
        }
    }
}

/// The shortest text that reads back as `value`, with an exponent only where it helps.
///
/// Stored studies are recognised by this text, so it must never change.
pub(crate) fn number_text(value: f64) -> String {
    let plain = value == 0.0 || (1e-3..1e15).contains(&value.abs());
    if plain { format!("{value}") } else { format!("{value:e}") }
}
