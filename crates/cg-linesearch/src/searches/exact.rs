//! The exact search: a root of φ′, found from slopes so that it outlasts rounding in φ.

use alloc::boxed::Box;

use crate::bracket::{Bracket, Conditions};
use crate::{ParameterError, Search};

pub(crate) const EXACT: Search = Search::new(
    "exact",
    "the first local minimiser that it brackets, to |φ′(α)| ≤ tolerance · |φ′(0)| or as near as rounding allows",
    &[("tolerance", 1e-10)],
    |parameters| {
        let [tolerance] = parameters.values();
        ParameterError::require(0.0 < tolerance && tolerance < 1.0, "0 < tolerance < 1")?;
        Ok(Box::new(Bracket::new(Conditions {
            steepest: tolerance,
            overshoot: tolerance,
            forgive_noise: true,
            settle: true,
            ..Conditions::default()
        })))
    },
);
