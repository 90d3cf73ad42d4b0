//! Along the line: what becomes of each trial.

use cg_linesearch::{Sample, Step};

use super::measure::Trial;
use super::state::Phase;
use super::vectors::Roles;
use super::{Engine, Surroundings};
use crate::Float;
use crate::kernels::passes::Place;

/// The trials that a search may spend before an inferred starting point is evaluated.
const TRIALS_ON_TRUST: usize = 3;

impl<F: Float> Engine<F> {
    #[inline]
    pub(super) fn search(&mut self, around: &mut Surroundings<'_, '_, F>, trial: &Trial, mut begun: bool) {
        let sample =
            Sample { step: self.state.step, value: self.state.unit * trial.iterate.f, slope: trial.slope };
        if self.solver.method.is_default && trial.is_finite() {
            let low_enough = trial.iterate.f <= self.state.here.f + self.state.noise_here();
            if low_enough && self.goal_met(&trial.iterate).is_some() {
                return self.advance(around, trial);
            }
            if let Some(free) = self.free_step(sample) {
                return self.advance_freely(around, trial, free);
            }
        }
        if self.solver.recover && self.learn_noise(sample, begun) {
            if begun {
                self.weigh_gradient();
            }
            begun = false;
        }
        if !begun {
            self.state.first_step = sample.step;
        }
        let next = match (!begun).then(|| self.searcher.start(&self.state.line(), sample.step)) {
            Some(Step::Try(step) | Step::TryValue(step)) if step == sample.step => None,
            other => other,
        };
        let next = next.unwrap_or_else(|| self.searcher.tell(sample.value, sample.slope));
        self.state.phase = Phase::Search { begun: true };
        match next {
            Step::Accept if self.solver.accelerate => self.accelerate(around, trial),
            Step::Accept => self.advance(around, trial),
            // A search that drags on from an inferred point may have been given a wrong slope to start from.
            Step::Try(guess) | Step::TryValue(guess)
                if self.state.here.inferred && self.searcher.samples().len() >= TRIALS_ON_TRUST =>
            {
                self.verify(guess)
            }
            Step::Try(step) => self.place(around, step),
            Step::TryValue(step) => {
                self.place(around, step);
                self.state.wants_gradient = false;
            }
            Step::Fail(failure) => self.search_failed(around, failure),
        }
    }

    /// Asks for the point at `step` along the direction.
    pub(super) fn place(&mut self, around: &mut Surroundings<'_, '_, F>, step: f64) {
        let Self { state, kernels, vectors, .. } = self;
        let Roles { points, d, .. } = vectors.roles(around.x);
        (state.trial, state.step, state.wants_gradient) = (state.spare_point(), step, true);
        let [x, trial] = points.two(state.here.point, state.trial);
        kernels.pass(Place { step }, [x, d], [trial]);
    }

    /// Andrei (2009): one secant step on the slope, taken whatever f is there.
    fn accelerate(&mut self, around: &mut Surroundings<'_, '_, F>, trial: &Trial) {
        let searched = self.state.step;
        let step = searched * (self.state.slope / (self.state.slope - trial.slope));
        if !(step > 0.0 && step.is_finite()) {
            return self.advance(around, trial);
        }
        self.state.phase = Phase::Accelerate { searched: Some(searched) };
        self.place(around, step);
    }

    pub(super) fn accelerated(
        &mut self,
        around: &mut Surroundings<'_, '_, F>,
        trial: &Trial,
        searched: Option<f64>,
    ) {
        match searched {
            _ if trial.is_finite() => self.advance(around, trial),
            Some(step) => {
                self.state.phase = Phase::Accelerate { searched: None };
                self.place(around, step);
            }
            None => self.search_failed(around, cg_linesearch::Failure::Precision),
        }
    }
}
