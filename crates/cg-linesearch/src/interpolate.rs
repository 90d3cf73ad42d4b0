//! Minimisers of simple models through two samples. Each gives NaN where its model has no minimiser.

use crate::Sample;

/// The zero of the straight line through the two slopes. It uses no values, so rounding in φ cannot mislead it.
pub(crate) fn secant(a: Sample, b: Sample) -> f64 {
    a.step + (b.step - a.step) * (a.slope / (a.slope - b.slope))
}

/// The minimiser of the parabola through both values and the slope at `a`.
pub(crate) fn quadratic(a: Sample, b: Sample) -> f64 {
    let width = b.step - a.step;
    let above_tangent = b.value - a.value - a.slope * width;
    if above_tangent > 0.0 { a.step - 0.5 * width * (a.slope * width / above_tangent) } else { f64::NAN }
}

/// The local minimiser of the cubic through both values and both slopes.
pub(crate) fn cubic(a: Sample, b: Sample) -> f64 {
    let width = b.step - a.step;
    // In t = (α − a)/width the slope is p + 2 q t + 3 r t², scaled so that no square overflows.
    let (start, end, rise) = (a.slope * width, b.slope * width, b.value - a.value);
    let scale = 1.0 / start.abs().max(end.abs()).max(rise.abs());
    let (p, end, rise) = (start * scale, end * scale, rise * scale);
    let (q, r) = (3.0 * rise - 2.0 * p - end, p + end - 2.0 * rise);
    let root = libm::sqrt(q * q - 3.0 * r * p);
    let t = if q >= 0.0 { -p / (q + root) } else { (root - q) / (3.0 * r) };
    if t.is_finite() { a.step + t * width } else { f64::NAN }
}

/// The exponent k for which `φ(a) + φ′(a) t + c tᵏ` passes through `b`: 2 on a parabola, large on an exponential.
pub(crate) fn exponent(a: Sample, b: Sample) -> f64 {
    let width = b.step - a.step;
    (b.slope - a.slope) / ((b.value - a.value) / width - a.slope)
}

/// The minimiser of that power law. From far up a quartic it returns in one trial, where a cubic needs one for
/// every factor of three.
pub(crate) fn power(a: Sample, b: Sample, exponent: f64) -> f64 {
    a.step + (b.step - a.step) * libm::pow(a.slope / (a.slope - b.slope), 1.0 / (exponent - 1.0))
}

/// The middle of `low..high`: on a logarithmic scale while they differ by orders of magnitude.
pub(crate) fn middle(low: f64, high: f64) -> f64 {
    if low > 0.0 && high > 16.0 * low { libm::sqrt(low) * libm::sqrt(high) } else { low + 0.5 * (high - low) }
}

/// The factor for the `count`th move in a row into the unknown: 4, 8, 32, 256, … Cautious at first, it crosses
/// the whole range of `f64` in twenty moves.
pub(crate) fn stride(count: u32) -> f64 {
    libm::scalbn(4.0, (count * (count + 1) / 2).min(200) as i32)
}
