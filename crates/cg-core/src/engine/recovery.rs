//! After a failed search: a second chance, or a diagnosis.

use cg_linesearch::{Failure, Line, Sample};

use super::measure::Trial;
use super::state::Phase;
use super::vectors::{Point, Roles};
use super::{Engine, Event, Surroundings};
use crate::kernels::passes::{Descend, Size, keep_every};
use crate::{Direction, Float, Restart, Status};

/// After this many failed searches in a row, the small gains that they bring are not worth their cost.
const MOST_FAILURES: u32 = 5;
/// At the edge of the domain the coordinates are dealt into this many groups, and each is moved this many times.
const GROUPS: u64 = 8;
const TURNS: u32 = 3;

impl<F: Float> Engine<F> {
    pub(super) fn search_failed(&mut self, around: &mut Surroundings<'_, '_, F>, failure: Failure) {
        let state = &mut self.state;
        if failure == Failure::Unbounded && state.best.f < state.progress.start {
            return self.stop(Status::Unbounded);
        }
        if state.here.inferred {
            return self.verify(self.state.first_step);
        }
        self.weigh_gradient();
        let state = &mut self.state;
        state.progress.failures =
            if state.counts.since_restart == 0 { state.progress.failures + 1 } else { 1 };
        if self.solver.recover && state.progress.failures < MOST_FAILURES {
            if state.best.f < state.here.f - state.noise_here() {
                return self.return_to(self.state.best.point, Restart::Recovery);
            }
            if state.counts.since_restart > 0 || state.noise.assume_cancellation(state.here.f) {
                return self.descend(around, Some(Restart::Recovery));
            }
        }
        if self.is_in_a_pit() {
            return self.stop(Status::Unbounded);
        }
        let at_the_edge = self.searcher.samples().iter().any(|sample| !sample.is_finite());
        if self.solver.recover && at_the_edge && self.slide(around) {
            return;
        }
        self.stop(match failure {
            Failure::TooManyTrials if !self.solver.recover => Status::SearchFailed,
            _ => Status::Stalled,
        });
    }

    /// Notes whether the trials of this search speak against the gradient.
    pub(super) fn weigh_gradient(&mut self) {
        let state = &mut self.state;
        state.progress.gradient_is_suspect |= contradicts_gradient(&state.line(), self.searcher.samples());
    }

    /// The last resort where −g points out of the domain: searches along the part of it in one group of
    /// coordinates, which may run along the edge to where −g points inwards. False once all have had their turns.
    fn slide(&mut self, around: &mut Surroundings<'_, '_, F>) -> bool {
        let Self { state, kernels, vectors, .. } = self;
        let groups = state.setup.variables.min(GROUPS) as u32;
        while groups > 1 && state.progress.slides < TURNS * groups {
            let Roles { g, d, .. } = vectors.roles(around.x);
            kernels.pass(Descend {}, [g, g], [d]);
            keep_every(d, (state.progress.slides % groups) as usize, groups as usize);
            state.progress.slides += 1;
            let (mut sums, _) = kernels.pass(Size { scale: 1.0 }, [d], []);
            around.combine(&mut sums, &mut []);
            if let [d_d] = sums
                && d_d > 0.0
            {
                (state.slope, state.d_d, state.progress.failures) = (-d_d, d_d, 0);
                state.progress.renew_patience(state.counts.f_evaluations);
                self.history.forget();
                self.set_heading(Direction::conjugate(0.0), Some(Restart::Recovery));
                self.place(around, 1.0 / self.state.unit);
                return true;
            }
        }
        false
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
            if self.has_left_a_better_point() {
                self.state.progress.renew_patience(self.state.counts.f_evaluations);
            }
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
            let smooth = (sample.slope - line.slope).abs() <= -0.5 * line.slope;
            let rate = change / sample.step;
            (smooth && change.abs() > 100.0 * line.noise && rate > 0.1 * line.slope)
                .then_some((sample.step, rate))
        })
    };
    witnesses().any(|(step, rate)| {
        witnesses().any(|(shorter, other)| shorter < 0.25 * step && (other - rate).abs() < 0.25 * rate.abs())
    })
}
