//! What an observer sees.

use crate::{Direction, Products};

/// The state after a step. Iteration 0 is the start.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Iteration<'a, F> {
    /// Steps taken so far.
    pub iteration: u64,
    /// The current point.
    pub x: &'a [F],
    /// f there.
    pub f: f64,
    /// The gradient's norm there, in the norm of the test.
    pub gradient_norm: f64,
    /// Whether this was a free step, so that f and the gradient were inferred and not evaluated.
    pub inferred: bool,
    /// The step α that led here; 0 at the start.
    pub step: f64,
    /// Calls so far that asked for f.
    pub f_evaluations: u64,
    /// Calls so far that asked for the gradient.
    pub g_evaluations: u64,
    /// The gradient, times [`scale`](Self::scale).
    pub gradient: &'a [F],
    /// The factor on f in `gradient`, `products` and `heading`. It is 1 unless the gradient has been so large or
    /// small (beyond 1e±60, or 1e±25 in `f32`) that its products could leave the range of the type.
    pub scale: f64,
    /// The products of the step that led here. None at the start, after a failed search, and with a memory.
    pub products: Option<Products>,
    /// The next direction. None at the last iteration, and where it is built from a memory.
    pub heading: Option<Heading>,
}

/// A direction that is about to be searched.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Heading {
    /// Its coefficients, after any restart.
    pub direction: Direction,
    /// `gᵀd`, summed from the vectors.
    pub slope: f64,
    /// `‖d‖²`, summed from the vector.
    pub norm_squared: f64,
    /// Why the method's own direction was not used.
    pub restart: Option<Restart>,
}

/// Why the direction was reset to −g.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
pub enum Restart {
    /// Successive gradients were far from orthogonal.
    Powell,
    /// The period had passed.
    Periodic,
    /// The direction did not point downhill, or was not finite.
    Uphill,
    /// A search failed, or an inferred point turned out to be wrong.
    Recovery,
    /// The gradient changed by so many orders of magnitude that f was given a new scale.
    Rescaled,
}
