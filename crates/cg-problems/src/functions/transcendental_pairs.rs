//! Terms of two variables with exponentials or sines.

use super::branchless::exp;
use super::elementary::{cosine, cube, fourth, sine, square};
use crate::shapes::{Gradient, pairs};

/// `exp(a + 3*b - 0.1) + exp(a - 3*b - 0.1) + exp(-a - 0.1)`.
#[inline(always)]
pub(crate) fn three_exponentials([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (up, down, back) = (exp(a + 3.0 * b - 0.1), exp(a - 3.0 * b - 0.1), exp(-a - 0.1));
    (up + down + back, [up + down - back, 3.0 * (up - down)])
}

/// `pairs((a^2 + b^2 + a*b)^2 + sin(a)^2 + cos(b)^2)`.
pub(crate) fn psc1(x: &[f64], g: &mut Gradient) -> f64 {
    let with_slope = g.is_wanted();
    pairs(x, g, move |[a, b]| {
        let q = a * a + b * b + a * b;
        let ((sin, sin_slope), (cos, cos_slope)) = (sine(a, with_slope), cosine(b, with_slope));
        let derivatives =
            [2.0 * (q * (2.0 * a + b) + sin * sin_slope), 2.0 * (q * (2.0 * b + a) + cos * cos_slope)];
        (q * q + sin * sin + cos * cos, derivatives)
    })
}

/// `(a^2 + b^2 - 2)^2 + (exp(a - 1) - b)^2`.
#[inline(always)]
pub(crate) fn bd1([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let e = exp(a - 1.0);
    let (r, s) = (a * a + b * b - 2.0, e - b);
    (r * r + s * s, [4.0 * a * r + 2.0 * s * e, 4.0 * b * r - 2.0 * s])
}

/// `(exp(a - b) - 5)^2 + (a - b)^2*(a - b - 11)^2`.
#[inline(always)]
pub(crate) fn ep1([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let t = a - b;
    let e = exp(t);
    let (r, s) = (e - 5.0, t * (t - 11.0));
    let slope = 2.0 * (r * e + s * (2.0 * t - 11.0));
    (r * r + s * s, [slope, -slope])
}

/// `a^4 + (a + b)^2 + (exp(b) - 1)^2`.
#[inline(always)]
pub(crate) fn denschna([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let e = exp(b);
    let (r, s) = (a + b, e - 1.0);
    (fourth(a) + r * r + s * s, [4.0 * cube(a) + 2.0 * r, 2.0 * (r + s * e)])
}

/// `(a^2 + b^2 - 2)^2 + (exp(a - 1) + b^3 - 2)^2`.
#[inline(always)]
pub(crate) fn denschnc([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let e = exp(a - 1.0);
    let (r, s) = (a * a + b * b - 2.0, e + cube(b) - 2.0);
    (r * r + s * s, [4.0 * a * r + 2.0 * s * e, 4.0 * b * r + 6.0 * s * b * b])
}

/// `(2*a^2 + 3*b^2)*exp(-a - b)`.
#[inline(always)]
pub(crate) fn himmelbg([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (q, e) = (2.0 * a * a + 3.0 * b * b, exp(-a - b));
    (q * e, [(4.0 * a - q) * e, (6.0 * b - q) * e])
}

/// `((a - 3)/100)^2 - (a - b) + exp(20*(a - b))`.
#[inline(always)]
pub(crate) fn cliff([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (r, e) = ((a - 3.0) / 100.0, exp(20.0 * (a - b)));
    let slope = 20.0 * e - 1.0;
    (square(r) - (a - b) + e, [0.02 * r + slope, -slope])
}
