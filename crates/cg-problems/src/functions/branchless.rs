//! `exp`, `sin` and `cos` with no branch or call, so that a loop over them is vectorised.
//!
//! They use only additions, multiplications and moves of bits, which give the same result on every processor.

use std::f64::consts::{FRAC_2_PI, LOG2_E};

/// 1.5 · 2⁵². Adding it rounds a number to an integer, which is then in the low bits of the sum.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// The first 32 bits of ln 2, whose product with a small integer is exact, and the rest.
const LN_2: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];
/// π/2 as 33 bits, 33 more, and the rest.
const QUARTER_TURN: [f64; 3] = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];

/// Up to this |t|, the count of quarter turns times a part of [`QUARTER_TURN`] is exact.
pub(super) const LARGEST_ANGLE: f64 = 1e6;

/// `1/first!`, `1/(first + 2)!`, …: every other coefficient of the series of `exp`.
const fn series<const N: usize>(first: usize) -> [f64; N] {
    let (mut coefficients, mut factorial, mut k) = ([0.0; N], 1.0, 1);
    while k < first + 2 * N {
        factorial *= k as f64;
        if k >= first && (k - first).is_multiple_of(2) {
            coefficients[(k - first) / 2] = 1.0 / factorial;
        }
        k += 1;
    }
    coefficients
}

#[inline(always)]
fn polynomial<const N: usize>(coefficients: [f64; N], t: f64) -> f64 {
    let mut sum = coefficients[N - 1];
    for k in (0..N - 1).rev() {
        sum = sum * t + coefficients[k];
    }
    sum
}

/// `2ᵏ` for an integer k between −1022 and 1023.
#[inline(always)]
fn power_of_two(k: f64) -> f64 {
    f64::from_bits((k + (ROUNDER + 1023.0)).to_bits() << 52)
}

/// `eᵗ` for any t, as `2ᵏ eʳ` with |r| ≤ ln 2 / 2.
#[inline(always)]
pub(super) fn exp(t: f64) -> f64 {
    // The result is 0 or ∞ well before either end.
    let t = t.clamp(-750.0, 750.0);
    let k = (t * LOG2_E + ROUNDER) - ROUNDER;
    let (high, low) = (t - k * LN_2[0], k * LN_2[1]);
    let r = high - low;
    let square = r * r;
    let tail =
        polynomial(const { series::<6>(2) }, square) + r * polynomial(const { series::<6>(3) }, square);
    // 2ᵏ alone may be out of range where the result is not.
    let half = (0.5 * k + ROUNDER) - ROUNDER;
    (1.0 + (high + (square * tail - low))) * power_of_two(half) * power_of_two(k - half)
}

/// `(sin t, cos t)` for |t| ≤ [`LARGEST_ANGLE`].
#[inline(always)]
pub(super) fn sin_cos(t: f64) -> (f64, f64) {
    let rounded = t * FRAC_2_PI + ROUNDER;
    let (k, turns) = (rounded - ROUNDER, rounded.to_bits());
    let r = t - k * QUARTER_TURN[0] - k * QUARTER_TURN[1] - k * QUARTER_TURN[2];
    let minus_square = -r * r;
    let sin = r + r * minus_square * polynomial(const { series::<8>(3) }, minus_square);
    let cos = 1.0 + minus_square * polynomial(const { series::<8>(2) }, minus_square);
    let (sin, cos) = if turns & 1 == 0 { (sin, cos) } else { (cos, -sin) };
    if turns & 2 == 0 { (sin, cos) } else { (-sin, -cos) }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Points of both signs, evenly spaced in the logarithm from 1e-20 to `largest`.
    fn points(largest: f64) -> impl Iterator<Item = f64> {
        let sizes = (0..200_000).map(move |k| largest * libm::pow(1e-20 / largest, f64::from(k) / 2e5));
        sizes.flat_map(|t| [t, -t])
    }

    fn units_apart(a: f64, b: f64) -> u64 {
        a.to_bits().abs_diff(b.to_bits())
    }

    #[test]
    fn exp_is_within_one_unit_in_the_last_place_of_libm() {
        let ends = [0.0, 709.78, 709.79, -708.5, -745.1, -745.2, f64::MAX, f64::INFINITY, f64::NEG_INFINITY];
        for t in points(800.0).chain(ends) {
            assert!(units_apart(exp(t), libm::exp(t)) <= 1, "at {t}");
        }
        assert!(exp(f64::NAN).is_nan());
    }

    #[test]
    fn sin_and_cos_are_within_two_units_in_the_last_place_of_libm() {
        let zeros = (0..600_000).step_by(97).map(|k| f64::from(k) * std::f64::consts::FRAC_PI_2);
        for t in points(LARGEST_ANGLE).chain(zeros) {
            let (sin, cos) = sin_cos(t);
            assert!(units_apart(sin, libm::sin(t)) <= 2 && units_apart(cos, libm::cos(t)) <= 2, "at {t}");
        }
    }
}
