//! From an evaluation to the scalars that every later decision is made from, in one collective call.

use super::state::{Iterate, Phase};
use super::{Answer, Engine, Surroundings};
use crate::kernels::passes::{Measure, Scale, Size, Slope};
use crate::kernels::{CORRELATIONS, Correlate};
use crate::{Float, Norm, Status};

/// Reasons to stop that one process may have alone, in rising order of precedence.
const INTERRUPTIONS: [Status; 3] = [Status::TimeLimit, Status::Cancelled, Status::ObjectiveFailed];

/// The most sums that one collective call carries.
pub(super) fn most_sums(pairs: usize) -> usize {
    1 + CORRELATIONS + 2 * pairs
}

/// An evaluated point. The products are in the run's unit; `g` is its gradient and `gp` the current point's.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trial {
    pub iterate: Iterate,
    /// The gradient's largest component, in the user's units.
    pub largest: f64,
    /// The slope along the direction: finite only if the whole gradient is.
    pub slope: f64,
    pub g_g: f64,
    pub g_y: f64,
    pub y_y: f64,
    pub g_gp: f64,
}

impl Trial {
    #[inline]
    pub(super) fn is_finite(&self) -> bool {
        self.iterate.f.is_finite() && self.slope.is_finite() && self.largest.is_finite()
    }
}

impl<F: Float> Engine<F> {
    #[inline]
    pub(super) fn measure(
        &mut self,
        around: &mut Surroundings<'_, '_, F>,
        answer: Answer,
    ) -> (Trial, Option<Status>) {
        let interruption = answer.interruption.or(self.is_late().then_some(Status::TimeLimit));
        let rank = INTERRUPTIONS
            .iter()
            .position(|&status| Some(status) == interruption)
            .map_or(0, |index| index + 1);
        let Self { state, kernels, history, vectors, .. } = self;
        let (phase, wants_gradient) = (state.phase, state.wants_gradient);
        state.counts.f_evaluations += 1;
        state.counts.g_evaluations += u64::from(wants_gradient);

        let rescaled = state.unit != 1.0 && wants_gradient;
        let unscaled = rescaled
            .then(|| kernels.pass(Scale { scale: state.unit }, [], [vectors.roles(around.x).g_trial]).1);
        let (g, g_trial, d) = (vectors.g(), vectors.g_trial(), vectors.d());
        let on_line = matches!(phase, Phase::Search { .. } | Phase::Accelerate { .. });
        let mut few = [answer.value, f64::NAN, f64::NAN, 0.0, 0.0, 0.0];
        let (mut sums, mut largest_x) = (&mut few[..], 0.0);
        let largest = if !wants_gradient {
            f64::NAN
        } else if on_line && history.is_used() {
            sums = &mut self.sums[..most_sums(history.len())];
            sums[0] = answer.value;
            let diagonal = if state.setup.preconditioned { d } else { history.diagonal() };
            kernels.walk(
                &Correlate { s: history.steps(), vectors: [g_trial, g, d, diagonal] },
                [],
                &mut sums[1..],
            )
        } else if on_line {
            let (totals, largest) = kernels.pass(Measure {}, [g_trial, g, d], []);
            sums[1..].copy_from_slice(&totals);
            largest
        } else if let Phase::Verify { .. } = phase {
            let (totals, largest) = kernels.pass(Slope {}, [g_trial, d], []);
            sums[1..3].copy_from_slice(&totals);
            largest
        } else {
            let ([g_g], largest) = kernels.pass(Size { scale: 1.0 }, [g_trial], []);
            let ([x_x], largest_here) =
                kernels.pass(Size { scale: 1.0 }, [vectors.point(around.x, state.trial)], []);
            // There is no direction yet. The slope only says whether all is finite.
            let broken = g_g.is_nan() || x_x.is_nan() || largest_here.is_infinite();
            (sums[1], sums[2], largest_x) = (g_g, if broken { f64::NAN } else { 0.0 }, largest_here);
            largest
        };
        let mut maxima = [unscaled.unwrap_or(largest), rank as f64, largest_x];
        around.combine(sums, &mut maxima);

        let [largest, rank, largest_x] = maxima;
        let iterate = Iterate { point: state.trial, f: sums[0], norm: largest, inferred: false };
        let mut trial = Trial {
            iterate,
            largest,
            g_g: sums[1],
            slope: sums[2],
            g_y: sums[3],
            y_y: sums[4],
            g_gp: sums[5],
        };
        if phase == Phase::Start {
            state.reach = largest_x;
        } else if on_line && wants_gradient && history.is_used() {
            state.d_d = sums[3];
        }
        // A point that has itself overflowed is too far, whatever the objective makes of it.
        if on_line && state.step * libm::sqrt(state.d_d) > 0.5 * F::MAX && trial.iterate.f.is_finite() {
            trial.iterate.f = f64::NAN;
        }
        if self.solver.norm == Norm::Euclidean && trial.is_finite() {
            trial.iterate.norm = self.euclidean_norm(around, &trial);
        }
        (trial, (rank as usize).checked_sub(1).and_then(|index| INTERRUPTIONS.get(index)).copied())
    }

    /// Whether a gradient with this largest component can be worked with in the run's unit.
    #[inline]
    pub(super) fn is_in_range(&self, largest: f64) -> bool {
        largest == 0.0 || (1.0 / F::SAFE..=F::SAFE).contains(&(largest * self.state.unit))
    }

    fn euclidean_norm(&mut self, around: &mut Surroundings<'_, '_, F>, trial: &Trial) -> f64 {
        if self.is_in_range(trial.largest) {
            return libm::sqrt(trial.g_g) / self.state.unit;
        }
        let scale = unit_for(trial.largest * self.state.unit);
        let (mut sums, _) = self.kernels.pass(Size { scale }, [self.vectors.g_trial()], []);
        around.combine(&mut sums, &mut []);
        (libm::sqrt(sums[0]) / scale / self.state.unit).max(trial.largest)
    }

    #[inline]
    fn is_late(&self) -> bool {
        #[cfg(feature = "std")]
        return self.deadline.is_some_and(|deadline| std::time::Instant::now() >= deadline);
        #[cfg(not(feature = "std"))]
        return false;
    }
}

/// The power of two that brings `size` near 1.
pub(super) fn unit_for(size: f64) -> f64 {
    libm::scalbn(1.0, -libm::frexp(size).1.clamp(-1000, 1000))
}
