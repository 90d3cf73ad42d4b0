//! Points that are defined for any number of variables.

use std::collections::TryReserveError;

/// A rule that gives a point for any number of variables.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Point {
    /// These values, repeated to length n. No values means the origin.
    Repeat(&'static [f64]),
    /// Coordinate i as a function of `(i, n)`, with i counted from 1.
    Formula(fn(f64, f64) -> f64),
}

impl Point {
    pub(crate) fn coordinates(self, n: usize) -> Result<Vec<f64>, TryReserveError> {
        let mut x = Vec::new();
        x.try_reserve_exact(n)?;
        match self {
            Self::Repeat([]) => x.resize(n, 0.0),
            Self::Repeat(pattern) => x.extend(pattern.iter().cycle().take(n)),
            Self::Formula(coordinate) => x.extend((1..=n).map(|i| coordinate(i as f64, n as f64))),
        }
        Ok(x)
    }
}
