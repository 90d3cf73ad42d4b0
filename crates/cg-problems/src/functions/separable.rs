//! Functions with one term for each variable.

use libm::{expm1, log};

use super::branchless::exp;
use super::elementary::{cube, fourth, sine, square};
use crate::shapes::{Gradient, coordinates};

/// `(i/10)*(exp(x) - x)`.
#[inline(always)]
pub(crate) fn raydan_1(i: f64, x: f64) -> (f64, f64) {
    let (weight, e) = (i / 10.0, exp(x));
    (weight * (e - x), weight * (e - 1.0))
}

/// `exp(x) - x`.
#[inline(always)]
pub(crate) fn raydan_2(_: f64, x: f64) -> (f64, f64) {
    tilted_exponential(1.0, x)
}

/// `exp(x) - sqrt(i)*x`.
#[inline(always)]
pub(crate) fn hager(i: f64, x: f64) -> (f64, f64) {
    tilted_exponential(i.sqrt(), x)
}

/// `exp(x) - i*x`.
#[inline(always)]
pub(crate) fn diagonal_1(i: f64, x: f64) -> (f64, f64) {
    tilted_exponential(i, x)
}

/// `exp(x) - x/i`.
#[inline(always)]
pub(crate) fn diagonal_2(i: f64, x: f64) -> (f64, f64) {
    tilted_exponential(1.0 / i, x)
}

/// `exp(x) − tilt · x`.
#[inline(always)]
fn tilted_exponential(tilt: f64, x: f64) -> (f64, f64) {
    let e = exp(x);
    (e - tilt * x, e - tilt)
}

/// `sum(i=1..n: exp(x[i]) - i*sin(x[i]))`.
pub(crate) fn diagonal_3(x: &[f64], g: &mut Gradient) -> f64 {
    let with_slope = g.is_wanted();
    coordinates(x, g, move |i, x| {
        let (e, (sin, slope)) = (exp(x), sine(x, with_slope));
        (e - i * sin, e - i * slope)
    })
}

/// `log(exp(x) + exp(-x))`.
#[inline(always)]
pub(crate) fn diagonal_5(_: f64, x: f64) -> (f64, f64) {
    // Written as |x| + log(1 + exp(−2|x|)), which cannot overflow.
    let m = expm1(-2.0 * x.abs());
    (x.abs() + log(2.0 + m), (m / (2.0 + m)).copysign(x))
}

/// `exp(x) + 1 - x`.
#[inline(always)]
pub(crate) fn diagonal_6(_: f64, x: f64) -> (f64, f64) {
    let e = exp(x);
    (e + 1.0 - x, e - 1.0)
}

/// `exp(x) - 2*x - x^2`.
#[inline(always)]
pub(crate) fn diagonal_7(_: f64, x: f64) -> (f64, f64) {
    let e = exp(x);
    (e - 2.0 * x - x * x, e - 2.0 - 2.0 * x)
}

/// `x*exp(x) - 2*x - x^2`.
#[inline(always)]
pub(crate) fn diagonal_8(_: f64, x: f64) -> (f64, f64) {
    let e = exp(x);
    (x * e - 2.0 * x - x * x, (1.0 + x) * (e - 2.0))
}

/// `sum(i=1..n-1: exp(x[i]) - i*x[i]) + 10000*x[n]^2`.
pub(crate) fn diagonal_9(x: &[f64], g: &mut Gradient) -> f64 {
    let last = x.len() - 1;
    let f = coordinates(&x[..last], &mut g.part(0..last), diagonal_1);
    g.set(last, 20_000.0 * x[last]);
    f + 10_000.0 * square(x[last])
}

/// `i*x^2`.
#[inline(always)]
pub(crate) fn sum_squares(i: f64, x: f64) -> (f64, f64) {
    (i * x * x, 2.0 * i * x)
}

/// `(i*x)^2`.
#[inline(always)]
pub(crate) fn power(i: f64, x: f64) -> (f64, f64) {
    (square(i * x), 2.0 * i * i * x)
}

/// `(x - 1)^4`.
#[inline(always)]
pub(crate) fn quartc(_: f64, x: f64) -> (f64, f64) {
    (fourth(x - 1.0), 4.0 * cube(x - 1.0))
}

/// `sum(i=1..n: i*x[i]^2)/2 - x[n]`.
pub(crate) fn quadratic_qf1(x: &[f64], g: &mut Gradient) -> f64 {
    coordinates(x, g, |i, x| (0.5 * i * x * x, i * x)) + minus_last(x, g)
}

/// `sum(i=1..n: i*(x[i]^2 - 1)^2)/2 - x[n]`.
pub(crate) fn quadratic_qf2(x: &[f64], g: &mut Gradient) -> f64 {
    let wells = coordinates(x, g, |i, x| {
        let well = x * x - 1.0;
        (0.5 * i * square(well), 2.0 * i * x * well)
    });
    wells + minus_last(x, g)
}

/// `−xₙ`, adding to the gradient.
fn minus_last(x: &[f64], g: &mut Gradient) -> f64 {
    g.add(x.len() - 1, -1.0);
    -x[x.len() - 1]
}
