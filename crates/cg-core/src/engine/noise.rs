//! How much of a change in f may be rounding.
//!
//! A few units in the last place of f is the usual answer. It is too small when f is the difference of larger terms
//! or comes from a simulation, so a rise that the slopes cannot explain is taken as a measurement of the noise.

use cg_linesearch::Sample;

use super::Engine;
use crate::Float;

/// A rise counts as unexplained at this multiple of what the slopes allow, and the noise is set to this multiple of it.
const MARGIN: f64 = 4.0;
/// What is left of a measured level after an iteration: the noise in a sum of squares falls with the sum.
const FADING: f64 = 0.95;

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Noise {
    /// The relative rounding error of a sum with a term for each variable.
    relative: f64,
    measured: f64,
    /// The largest |f| at any iterate.
    peak: f64,
    /// Whether this search has already shown an unexplained rise.
    suspected: bool,
}

impl Noise {
    pub(super) fn new<F: Float>(variables: u64) -> Self {
        Self { relative: F::EPSILON * (8.0 + libm::sqrt(variables as f64)), ..Self::default() }
    }

    #[inline]
    pub(super) fn at(&self, f: f64) -> f64 {
        (self.relative * f.abs()).max(self.measured)
    }

    /// Called on leaving an iterate with this value.
    #[inline]
    pub(super) fn fade<F: Float>(&mut self, f: f64) {
        self.peak = self.peak.max(f.abs());
        if self.measured > 0.0 {
            self.measured = (FADING * self.measured).min(MARGIN * self.ceiling::<F>(f));
        }
    }

    /// A rise above this is a feature of f, such as a penalty wall, however abrupt.
    fn ceiling<F: Float>(&self, f: f64) -> f64 {
        (1e-3 * f.abs()).max(1e3 * F::EPSILON * self.peak)
    }
}

impl<F: Float> Engine<F> {
    /// Raises the noise level if this trial shows it to be too low. A rise in the lower half of the digits of f is
    /// believed at once; a larger one could be a real hump, so it must happen twice in one search.
    #[inline]
    pub(super) fn learn_noise(&mut self, trial: Sample, begun: bool) -> bool {
        let state = &mut self.state;
        let (f, noise) = (state.here.f, state.noise_here());
        state.noise.suspected &= begun;
        let rise = trial.value / state.unit - f;
        let explained = trial.step * trial.slope.abs().max(-state.slope) / state.unit;
        if !(rise > noise && rise > MARGIN * explained && trial.is_finite()) || state.here.inferred {
            return false;
        }
        let believed = rise <= libm::sqrt(F::EPSILON) * f.abs()
            || (core::mem::replace(&mut state.noise.suspected, true) && rise <= state.noise.ceiling::<F>(f));
        if believed {
            state.noise.measured = MARGIN * rise;
        }
        believed
    }
}
