//! Every scalar that a run carries from one evaluation to the next. A checkpoint stores these fields in this order.

use cg_linesearch::Line;

use super::free_step::Drift;
use super::measure::Trial;
use super::noise::Noise;
use super::shape::Shape;
use super::stopping::Progress;
use super::vectors::Point;
use crate::{Float, Products, Restart, Status};

/// What is fixed for a whole solve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Setup {
    /// The variables in this process.
    pub length: usize,
    /// The variables in all processes.
    pub variables: u64,
    pub cheap_value: bool,
    pub preconditioned: bool,
}

/// What the pending evaluation is for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Phase {
    #[default]
    Start,
    /// A trial along the direction. The searcher is not begun until the first trial proves to need it.
    Search {
        begun: bool,
    },
    /// Andrei's step, with the step of the search to fall back on.
    Accelerate {
        searched: Option<f64>,
    },
    /// The current point, which was inferred. The search then goes on from `guess`.
    Verify {
        guess: f64,
    },
    /// A point seen before, to restart from.
    Return(Restart),
    Ended(Status),
}

/// A point with its value and the norm of its gradient, in the user's units.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Iterate {
    pub point: Point,
    pub f: f64,
    pub norm: f64,
    pub inferred: bool,
}

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Counts {
    pub iterations: u64,
    pub f_evaluations: u64,
    pub g_evaluations: u64,
    pub restarts: u64,
    /// Steps since the direction was last −g.
    pub since_restart: u64,
    /// Those of them along which f was no parabola.
    pub curved: u64,
}

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct State {
    pub setup: Setup,
    pub phase: Phase,
    pub wants_gradient: bool,
    pub counts: Counts,
    pub here: Iterate,
    /// The lowest finite point that was evaluated.
    pub best: Iterate,
    pub trial: Point,
    /// A power of two that multiplies f in the stored gradients and in the products and slopes below.
    pub unit: f64,
    /// `‖g‖²` here, and the slope and squared length of the direction.
    pub g_g: f64,
    pub slope: f64,
    pub d_d: f64,
    /// The step from which the searcher was begun, and that of the pending trial.
    pub first_step: f64,
    pub step: f64,
    /// The length of the last step taken; before the first, of the first trial.
    pub reach: f64,
    pub noise: Noise,
    pub drift: Drift,
    pub progress: Progress,
}

impl State {
    pub(crate) fn new<F: Float>(setup: Setup) -> Self {
        let unknown = Iterate { f: f64::NAN, norm: f64::NAN, ..Iterate::default() };
        let noise = Noise::new::<F>(setup.variables);
        Self {
            setup,
            wants_gradient: true,
            here: unknown,
            best: unknown,
            unit: 1.0,
            noise,
            ..Self::default()
        }
    }

    /// Differences in f up to this size, in the user's units, may be rounding.
    #[inline]
    pub(crate) fn noise_here(&self) -> f64 {
        self.noise.at(self.here.f)
    }

    /// The shape of f along the step that led here.
    #[inline]
    pub(super) fn shape(&self, products: &Products) -> Shape {
        let shape = Shape::of_step(products, self.unit * self.noise_here());
        if self.here.inferred { shape.without_skew() } else { shape }
    }

    /// The line from the current point along the direction.
    #[inline]
    pub(crate) fn line(&self) -> Line {
        let mut line = Line::new(self.unit * self.here.f, self.slope);
        line.direction_norm_squared = self.d_d;
        line.noise = self.unit * self.noise_here();
        line.cheap_value = self.setup.cheap_value;
        line
    }

    #[inline]
    pub(super) fn keep_if_best(&mut self, trial: &Trial) {
        let (new, best) = (trial.iterate, self.best);
        if !trial.is_finite() {
            return;
        }
        self.progress.record(&new, self.noise_here(), &self.counts);
        if !(new.f >= best.f) || (new.f == best.f && new.norm < best.norm) {
            self.best = new;
            self.progress.longest_squared =
                self.progress.longest_squared.max(self.step * self.step * self.d_d);
        }
    }

    /// The buffer that holds neither the current point nor the best.
    #[inline]
    pub(super) fn spare_point(&self) -> Point {
        Point::other_than(self.here.point, self.best.point)
    }
}
