//! When to stop, and what to call it.

use super::Engine;
use super::state::{Counts, Iterate, Phase, State};
use crate::kernels::passes::Scale;
use crate::{Float, Status};

/// A fall of this many times the problem's own scale is taken to go on for ever.
const BOTTOMLESS: f64 = 1e100;

/// The goals of a run, and how it is getting on. All in the user's units.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Progress {
    pub tolerance: f64,
    /// f and the gradient's norm at the start.
    pub start: f64,
    start_norm: f64,
    /// The size of change in f that the start and the first step suggest.
    scale: f64,
    /// The lowest f evaluated, the lowest norm at that level of f, and the evaluations spent when either last
    /// fell by a margin. Inferred values have no say: a wrong one would set a record that nothing can beat.
    lowest: f64,
    lowest_norm: f64,
    improved_at: u64,
    /// The squared length of the longest step that found a lower point.
    pub longest_squared: f64,
    /// Failed searches in a row.
    pub failures: u32,
    /// The moves made along the edge of the domain.
    pub slides: u32,
    pub gradient_is_suspect: bool,
}

impl Progress {
    /// Takes note of a finite point that was evaluated.
    #[inline]
    pub(super) fn record(&mut self, point: &Iterate, noise: f64, counts: &Counts) {
        if point.f < self.lowest - noise {
            (self.lowest, self.lowest_norm, self.improved_at) = (point.f, point.norm, counts.f_evaluations);
            self.gradient_is_suspect &= counts.since_restart < 2;
        } else if point.f <= self.lowest + noise && point.norm < 0.9 * self.lowest_norm {
            (self.lowest_norm, self.improved_at) = (point.norm, counts.f_evaluations);
        }
    }

    pub(super) fn renew_patience(&mut self, evaluations: u64) {
        self.improved_at = evaluations;
    }
}

/// A ratio so small that only a quarter of the digits are left to see it with.
fn nearly_rounding<F: Float>() -> f64 {
    libm::sqrt(F::EPSILON * libm::sqrt(F::EPSILON))
}

impl<F: Float> Engine<F> {
    /// Called at the start, while `reach` is still the size of x.
    pub(super) fn set_goals(&mut self) {
        let Iterate { f, norm, .. } = self.state.here;
        self.state.progress = Progress {
            tolerance: self.tolerance(norm),
            start: f,
            start_norm: norm,
            scale: f.abs().max(norm * self.state.reach),
            lowest: f,
            lowest_norm: norm,
            ..Progress::default()
        };
    }

    fn tolerance(&self, start_norm: f64) -> f64 {
        match (self.solver.gtol, self.solver.rtol) {
            (None, None) => F::GTOL * start_norm.min(1.0),
            (gtol, rtol) => gtol.unwrap_or(0.0).max(rtol.map_or(0.0, |rtol| rtol * start_norm.min(f64::MAX))),
        }
    }

    /// Takes the tolerance from options that may have changed since the start.
    #[cfg(feature = "serde")]
    pub(super) fn renew_goals(&mut self) {
        if self.state.phase != Phase::Start && !self.has_ended() {
            self.state.progress.tolerance = self.tolerance(self.state.progress.start_norm);
            self.keep_within_evaluations();
        }
    }

    /// Whether this point would end the run in success. One that is above the start by more than noise does not.
    #[inline]
    pub(super) fn goal_met(&self, point: &Iterate) -> Option<Status> {
        let progress = &self.state.progress;
        if point.norm <= progress.tolerance && point.f <= progress.start + self.state.noise.at(progress.start)
        {
            return Some(Status::Converged);
        }
        self.solver.target.is_some_and(|target| point.f <= target).then_some(Status::TargetReached)
    }

    /// Judges the current point.
    #[inline]
    pub(super) fn reason_to_stop(&mut self) -> Option<Status> {
        let (here, counts) = (self.state.here, self.state.counts);
        if let Some(status) = self.goal_met(&here) {
            return Some(status);
        }
        let (progress, variables) = (&mut self.state.progress, self.state.setup.variables);
        if counts.iterations == 1 && counts.restarts == 0 {
            progress.scale = progress.scale.max(progress.start - here.f);
        }
        // The gradient of CG rests on plateaus that grow with n and with the length of the run.
        let patience = 200 + 2 * variables.min(10_000) + progress.improved_at / 2;
        if counts.iterations > 1
            && progress.start - here.f > BOTTOMLESS * progress.scale
            && progress.scale > 0.0
        {
            Some(Status::Unbounded)
        } else if self.solver.recover && counts.f_evaluations - progress.improved_at > patience {
            Some(Status::Stalled)
        } else {
            let limit = self.solver.max_iterations.unwrap_or(100_000 + 100 * variables);
            (counts.iterations >= limit).then_some(Status::IterationLimit)
        }
    }

    /// Stops at the limit on evaluations, and spends the last one on the current point if it was inferred.
    #[inline]
    pub(super) fn keep_within_evaluations(&mut self) {
        let Some(limit) = self.solver.max_evaluations.filter(|_| !self.has_ended()) else { return };
        match limit.saturating_sub(self.state.counts.f_evaluations) {
            0 => self.stop(Status::EvaluationLimit),
            1 if self.state.here.inferred && matches!(self.state.phase, Phase::Search { .. }) => {
                self.verify(self.state.step)
            }
            _ => {}
        }
    }

    /// Ends the run. `best` becomes the point that it returns.
    pub(super) fn stop(&mut self, cause: Status) {
        let mut status = if cause == Status::Stalled { self.diagnose_stall() } else { cause };
        if matches!(cause, Status::Converged | Status::TargetReached) {
            self.state.best = self.state.here;
        } else if !matches!(status, Status::InvalidStart | Status::Cancelled | Status::ObjectiveFailed) {
            let here = Some(self.state.here).filter(|here| !here.inferred && status == Status::Stalled);
            for point in [Some(self.state.best), here].into_iter().flatten() {
                if let Some(success) = self.goal_met(&point) {
                    (status, self.state.best) = (success, point);
                    break;
                }
            }
        }
        self.set_unit(1.0);
        self.state.phase = Phase::Ended(status);
    }

    /// Whether a search passed over a point far lower than the run has been since. Progress from there is untried.
    pub(super) fn has_left_a_better_point(&self) -> bool {
        let State { here, best, progress, .. } = &self.state;
        !here.inferred && here.f - best.f > 1e-3 * (progress.start - best.f) + 1e3 * self.state.noise_here()
    }

    /// Whether the last search ran into a pole: f fell by much, and the gradient grew beyond all proportion.
    pub(super) fn is_in_a_pit(&self) -> bool {
        let State { here, best, progress, .. } = &self.state;
        here.f - best.f > 1e-2 * progress.scale && F::EPSILON * best.norm > progress.start_norm
    }

    /// A run that can go no further has run out of digits, unless the evidence points elsewhere.
    fn diagnose_stall(&mut self) -> Status {
        let (best, progress) = (self.state.best, &mut self.state.progress);
        let small = nearly_rounding::<F>();
        // It has fallen out of sight of its start, and is still about as steep as it was on the way.
        let fall = progress.start - best.f;
        if small * fall > progress.scale && best.norm * libm::sqrt(progress.longest_squared) >= 1e-4 * fall {
            return Status::Unbounded;
        }
        if progress.gradient_is_suspect {
            return Status::WrongGradient;
        }
        if self.solver.gtol.is_none() && self.solver.rtol.is_none() {
            let relaxed = F::GTOL.max(small * progress.start_norm.min(f64::MAX));
            let here = self.state.here;
            if best.norm <= relaxed || (here.norm <= relaxed && !here.inferred) {
                progress.tolerance = relaxed;
            }
        }
        Status::Stalled
    }

    /// Changes the unit of the current gradient.
    pub(super) fn set_unit(&mut self, unit: f64) {
        if self.state.unit != unit {
            self.kernels.pass(Scale { scale: unit / self.state.unit }, [], [self.vectors.g_mut()]);
            self.state.unit = unit;
            if let Some(event) = &mut self.event {
                (event.products, event.heading) = (None, None);
            }
        }
    }
}
