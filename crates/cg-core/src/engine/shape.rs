//! What the values and slopes at two points of a line say of f between them.

use cg_linesearch::Sample;

use crate::Products;

/// f counts as a parabola up to this ratio of skew to bend. Ten times more or less changes the benchmark's
/// evaluations by about 1% with a memory; without one, less costs more.
const PARABOLIC: f64 = 1e-4;
/// The cubic through both points has `1 + 6 skew/bend` times the mean curvature at the far one. The next step lies
/// beyond that, so the trend is followed a little further: 8 saves 1% of the evaluations over 6, and 10% over 0.
const TREND: f64 = 8.0;
/// The skew is trusted to show a trend above this multiple of the noise in f.
const CLEAR: f64 = 100.0;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// `sᵀy`: the step times the change in slope.
    pub bend: f64,
    /// How far f at the far point lies below the parabola with the same two slopes.
    skew: f64,
    noise: f64,
}

impl Shape {
    #[inline]
    pub(super) fn between(origin: Sample, end: Sample, noise: f64) -> Self {
        let skew = origin.value - end.value + 0.5 * end.step * (origin.slope + end.slope);
        Self { bend: end.step * (end.slope - origin.slope), skew, noise }
    }

    /// The shape along the step just taken.
    #[inline]
    pub(super) fn of_step(p: &Products, noise: f64) -> Self {
        let origin = Sample { step: 0.0, value: p.f_previous, slope: p.gp_d };
        Self::between(origin, Sample { step: p.step, value: p.f, slope: p.g_d }, noise)
    }

    #[inline]
    pub(super) fn without_skew(self) -> Self {
        Self { skew: 0.0, ..self }
    }

    #[inline]
    pub(super) fn is_parabola(&self) -> bool {
        self.bend > 0.0 && self.skew.abs() <= PARABOLIC * self.bend + self.noise
    }

    /// The curvature to expect next, as a multiple of the mean along this step (after Biggs 1971).
    #[inline]
    pub(super) fn stiffening(&self) -> f64 {
        let is_clear = self.bend > 0.0 && self.skew.abs() > CLEAR * self.noise && !self.is_parabola();
        if is_clear { (1.0 + TREND * self.skew / self.bend).clamp(0.1, 2.0) } else { 1.0 }
    }
}
