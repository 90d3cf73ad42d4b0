//! The free step. Where f is a parabola along the line, the gradient is linear along it, so one trial gives both
//! the minimiser and the gradient there. The next trial is a real evaluation, and so checks the inference.

use core::ops::RangeInclusive;

use cg_linesearch::Sample;

use super::measure::Trial;
use super::shape::Shape;
use super::state::Phase;
use super::{Engine, Surroundings};
use crate::{Float, Restart};

/// How far from the trial the minimiser may be inferred, as a multiple of its step.
const RATIOS: RangeInclusive<f64> = 1e-3..=1e3;
/// A chain ends once it has magnified the error of one inference this many times.
const MOST_DRIFT: f64 = 1e4;
/// The iterations without a free step after a chain has ended at a point that proved bad.
const PAUSE: u64 = 5;

/// A move to `t` times the trial's step, where f is inferred to be `f`.
#[derive(Clone, Copy, Debug)]
pub(super) struct FreeStep {
    pub t: f64,
    pub f: f64,
    /// The bound on the error of the gradient there.
    pub error: f64,
}

/// How far a chain of inferred points may have strayed from the truth.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Drift {
    /// The error of the current gradient, in multiples of the error of one inference.
    pub error: f64,
    /// f at the last iterate that was evaluated.
    pub anchor: f64,
    /// No free step is taken before this iteration.
    pub barred_until: u64,
}

impl<F: Float> Engine<F> {
    /// The free step that this trial allows, if any.
    #[inline]
    pub(super) fn free_step(&self, trial: Sample) -> Option<FreeStep> {
        let (state, line) = (&self.state, self.state.line());
        if !self.solver.free_step
            || self.solver.accelerate
            || state.counts.iterations < state.drift.barred_until
        {
            return None;
        }
        let shape = Shape::between(line.origin(), trial, line.noise);
        let t = line.slope / (line.slope - trial.slope);
        let error = (1.0 - t).abs() * state.drift.error + 1.0;
        (shape.is_parabola() && RATIOS.contains(&t) && error <= MOST_DRIFT).then(|| {
            let f = (trial.value - 0.5 * shape.bend * (1.0 - t) * (1.0 - t)) / state.unit;
            FreeStep { t, f, error }
        })
    }

    /// Asks for the current point, which was inferred.
    pub(super) fn verify(&mut self, guess: f64) {
        let state = &mut self.state;
        (state.phase, state.trial, state.wants_gradient) = (Phase::Verify { guess }, state.here.point, true);
    }

    pub(super) fn verified(&mut self, around: &mut Surroundings<'_, '_, F>, trial: &Trial, guess: f64) {
        let ceiling = self.state.drift.anchor + self.state.noise_here();
        if !(trial.is_finite() && (trial.iterate.f <= ceiling || self.goal_met(&trial.iterate).is_some())) {
            self.state.drift.barred_until = self.state.counts.iterations + PAUSE;
            return self.return_to(self.state.best.point, Restart::Recovery);
        }
        self.move_to(trial);
        if !self.state.setup.preconditioned {
            self.state.g_g = trial.g_g;
        }
        if self.stops_or_rescales(trial) {
            return;
        }
        if !(trial.slope < 0.0) {
            return self.descend(around, Some(Restart::Recovery));
        }
        (self.state.slope, self.state.phase) = (trial.slope, Phase::Search { begun: false });
        self.place(around, guess);
    }
}
