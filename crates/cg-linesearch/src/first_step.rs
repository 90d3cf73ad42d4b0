//! Where a search looks first.

use crate::Line;

/// A rule for the first trial step of a search, from the search before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FirstStep {
    /// The minimiser if the curvature per unit length is what it was along the last step.
    #[default]
    Curvature,
    /// Move as far as last time: `α = ‖s‖/‖d‖` (Shanno and Phua 1980).
    SameLength,
    /// Expect the same first-order change as last time: `α = α₋ φ₋′(0)/φ′(0)`.
    SameChange,
    /// Expect the same decrease as last time, on a parabola: `α = 2 (f − f₋)/φ′(0)`.
    SameDecrease,
    /// Always 1.
    Unit,
}

/// The search before this one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LastStep {
    /// Its line.
    pub line: Line,
    /// The step that it took.
    pub step: f64,
    /// The slope at that step.
    pub slope: f64,
}

impl FirstStep {
    /// Every rule with its kebab-case name.
    pub const NAMED: &[(&str, Self)] = &[
        ("curvature", Self::Curvature),
        ("same-length", Self::SameLength),
        ("same-change", Self::SameChange),
        ("same-decrease", Self::SameDecrease),
        ("unit", Self::Unit),
    ];

    /// The first trial on `line`. A rule that gives no positive number falls back on [`Self::SameChange`].
    #[inline]
    pub fn guess(self, line: &Line, last: &LastStep) -> f64 {
        let same_change = || last.step * (last.line.slope / line.slope);
        let shrinkage = last.line.direction_norm_squared / line.direction_norm_squared;
        let guess = match self {
            Self::Curvature => last.step * shrinkage * (line.slope / (last.line.slope - last.slope)),
            Self::SameLength => last.step * libm::sqrt(shrinkage),
            Self::SameChange => same_change(),
            Self::SameDecrease => 2.0 * (line.value - last.line.value) / line.slope,
            Self::Unit => 1.0,
        };
        if guess > 0.0 && guess.is_finite() { guess } else { same_change() }
    }
}
