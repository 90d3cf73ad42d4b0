//! After a failed search: a second chance, or a diagnosis.

use cg_linesearch::{Failure, Line, Sample};

use super::measure::Trial;
use super::state::Phase;
use super::vectors::Point;
use super::{Engine, Event, Surroundings};
use crate::{Float, Restart, Status};

/// After this many failed searches in a row, the small gains that they bring are not worth their cost.
const MOST_FAILURES: u32 = 8;

impl<F: Float> Engine<F> {
    pub(super) fn search_failed(&mut self, around: &mut Surroundings<'_, '_, F>, failure: Failure) {
        let state = &mut self.state;
        if failure == Failure::Unbounded && state.best.f < state.progress.start {
            return self.stop(Status::Unbounded);
        }
        if state.here.inferred {
            return self.verify(self.state.first_step);
        }
        state.progress.gradient_is_suspect |= contradicts_gradient(&state.line(), self.searcher.samples());
        state.progress.failures =
            if state.counts.since_restart == 0 { state.progress.failures + 1 } else { 1 };
        if self.solver.recover && state.progress.failures < MOST_FAILURES {
            if state.best.f < state.here.f - state.noise_here() {
                return self.return_to(self.state.best.point, Restart::Recovery);
            }
            if state.counts.since_restart > 0 {
                return self.descend(around, Some(Restart::Recovery));
            }
        }
        self.stop(match failure {
            Failure::TooManyTrials if !self.solver.recover => Status::SearchFailed,
            _ => Status::Stalled,
        });
    }

    /// Asks for a point seen before, to restart from it.
    pub(super) fn return_to(&mut self, point: Point, reason: Restart) {
        let state = &mut self.state;
        (state.phase, state.trial, state.wants_gradient) = (Phase::Return(reason), point, true);
    }

    pub(super) fn returned(&mut self, around: &mut Surroundings<'_, '_, F>, trial: &Trial, reason: Restart) {
        if !trial.is_finite() {
            return self.stop(Status::Stalled);
        }
        if reason == Restart::Recovery {
            self.state.counts.iterations += 1;
            self.event = Some(Event::default());
        }
        self.move_to(trial);
        if !self.stops_or_rescales(trial) {
            self.descend(around, Some(reason));
        }
    }
}

/// Whether f changes at a steady rate, well above its noise, that is not the rate that the gradient gives. Noise
/// gives no steady rate, and at a kink the gradient changes between the trials.
fn contradicts_gradient(line: &Line, samples: &[Sample]) -> bool {
    let witnesses = || {
        samples.iter().filter_map(|sample| {
            let change = sample.value - line.value;
            let smooth = (sample.slope - line.slope).abs() <= -0.1 * line.slope;
            let rate = change / sample.step;
            (smooth && change.abs() > 100.0 * line.noise && rate > 0.1 * line.slope)
                .then_some((sample.step, rate))
        })
    };
    witnesses().any(|(step, rate)| {
        witnesses().any(|(shorter, other)| shorter < 0.25 * step && (other - rate).abs() < 0.25 * rate.abs())
    })
}
