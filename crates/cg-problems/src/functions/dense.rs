//! Functions in which every variable is coupled with every other, through a sum over all of them.

use libm::tan;

use super::branchless::{LARGEST_ANGLE, sin_cos};
use super::elementary::{cube, fourth, square};
use super::separable::{diagonal_8, sum_squares};
use crate::shapes::{Gradient, coordinates, coordinates_with_sums, prefix_sums, suffix_sums, sum};

/// `sum(i=1..n: (sum(j=1..n: 1 - cos(x[j])) + i*(1 - cos(x[i])) - sin(x[i]))^2)`.
pub(crate) fn trigonometric(x: &[f64], g: &mut Gradient) -> f64 {
    // t = tan(x/2) gives both sin x and 1 − cos x, the latter without cancellation.
    let sine_and_versine = |t: f64| {
        let sin = 2.0 * t / (1.0 + t * t);
        (sin, t * sin)
    };
    let own_part = |i: f64, (sin, versine): (f64, f64)| i * versine - sin;
    // Residuals are summed as differences from the first, which do not need Σ (1 − cos), so one pass gives f.
    // The gradient holds t until the sums are known.
    let first_part = own_part(1.0, sine_and_versine(tan(0.5 * x[0])));
    let [shared, differences, squares] = coordinates_with_sums(x, g, move |i, x| {
        let t = tan(0.5 * x);
        let difference = own_part(i, sine_and_versine(t)) - first_part;
        ([sine_and_versine(t).1, difference, square(difference)], t)
    });
    let first = shared + first_part;
    let residuals = x.len() as f64 * first + differences;
    g.update(x, move |i, _, t| {
        let (sin, versine) = sine_and_versine(t);
        2.0 * (residuals * sin + (shared + own_part(i, (sin, versine))) * (i * sin + versine - 1.0))
    });
    squares + first * (differences + residuals)
}

/// `sum(i=1..n-1: (x[i] - 1)^2) + (sum(j=1..n: x[j]^2) - 0.25)^2`.
pub(crate) fn penalty(x: &[f64], g: &mut Gradient) -> f64 {
    sphere_penalty(x, g, sum(x, |_, x| x * x) - 0.25, |x| (x - 1.0, 1.0))
}

/// `sum(i=1..n-1: (x[i]^2 - 2)^2) + (sum(j=1..n: x[j]^2) - 0.5)^2`.
pub(crate) fn penalty_qp1(x: &[f64], g: &mut Gradient) -> f64 {
    sphere_penalty(x, g, sum(x, |_, x| x * x) - 0.5, |x| (x * x - 2.0, 2.0 * x))
}

/// `sum(i=1..n-1: (x[i]^2 - sin(x[i]))^2) + (sum(j=1..n: x[j]^2) - 100)^2`.
pub(crate) fn penalty_qp2(x: &[f64], g: &mut Gradient) -> f64 {
    let residual = |x: f64, (sin, cos): (f64, f64)| (x * x - sin, 2.0 * x - cos);
    let excess = sum(x, |_, x| x * x) - 100.0;
    if excess < square(LARGEST_ANGLE) - 100.0 {
        sphere_penalty(
            x,
            g,
            excess,
            #[inline(always)]
            move |x| residual(x, sin_cos(x)),
        )
    } else {
        sphere_penalty(x, g, excess, move |x| residual(x, libm::sincos(x)))
    }
}

/// `Σ residual(xᵢ)²` over all but the last variable, plus the square of `excess`, which is ‖x‖² less a constant.
fn sphere_penalty(x: &[f64], g: &mut Gradient, excess: f64, residual: impl Fn(f64) -> (f64, f64)) -> f64 {
    let last = x.len() - 1;
    let f = coordinates(
        &x[..last],
        &mut g.part(0..last),
        #[inline(always)]
        move |_, x| {
            let (r, slope) = residual(x);
            (r * r, 2.0 * r * slope + 4.0 * excess * x)
        },
    );
    g.set(last, 4.0 * excess * x[last]);
    f + square(excess)
}

/// `sum(i=1..n: i*x[i]^2) + sum(i=1..n: x[i])^2/100`.
pub(crate) fn perturbed_quadratic(x: &[f64], g: &mut Gradient) -> f64 {
    plus_squared_total(x, g, 0.01, sum_squares)
}

/// `sum(i=1..n: x[i])^2 + sum(i=1..n: (i/100)*x[i]^2)`.
pub(crate) fn perturbed_quadratic_diagonal(x: &[f64], g: &mut Gradient) -> f64 {
    plus_squared_total(x, g, 1.0, |i, x| sum_squares(0.01 * i, x))
}

/// `sum(i=1..n: x[i])^2 + sum(i=1..n: x[i]*exp(x[i]) - 2*x[i] - x[i]^2)`.
pub(crate) fn full_hessian_fh3(x: &[f64], g: &mut Gradient) -> f64 {
    plus_squared_total(x, g, 1.0, diagonal_8)
}

/// `Σ term(i, xᵢ) + weight · (Σ xᵢ)²`.
fn plus_squared_total(
    x: &[f64],
    g: &mut Gradient,
    weight: f64,
    term: impl Fn(f64, f64) -> (f64, f64),
) -> f64 {
    let total = sum(x, |_, x| x);
    let f = coordinates(x, g, move |i, x| {
        let (value, slope) = term(i, x);
        (value, slope + 2.0 * weight * total)
    });
    f + weight * square(total)
}

/// `sum(i=1..n: (x[i] - 1)^2) + t^2 + t^4 with t = sum(i=1..n: i*(x[i] - 1))`.
pub(crate) fn vardim(x: &[f64], g: &mut Gradient) -> f64 {
    let t = sum(x, |i, x| i * (x - 1.0));
    let by_t = 2.0 * t + 4.0 * cube(t);
    coordinates(x, g, move |i, x| (square(x - 1.0), 2.0 * (x - 1.0) + i * by_t)) + t * t + fourth(t)
}

/// `Σ (i t − 1)²` over i = 1, …, `rows`, with `t = Σ j xⱼ`.
pub(crate) fn arglinb(x: &[f64], g: &mut Gradient, rows: usize) -> f64 {
    let (f, by_t) = rank_one_residuals(rows, sum(x, |j, x| j * x));
    g.update(x, move |j, _, _| j * by_t);
    f
}

/// `2 + sum(i=2..n-1: ((i - 1)*sum(j=2..n-1: j*x[j]) - 1)^2)`.
pub(crate) fn arglinc(x: &[f64], g: &mut Gradient) -> f64 {
    let last = x.len() - 1;
    let (f, by_t) = rank_one_residuals(last - 1, sum(&x[1..last], |j, x| (j + 1.0) * x));
    g.part(1..last).update(&x[1..last], move |j, _, _| (j + 1.0) * by_t);
    g.set(0, 0.0);
    g.set(last, 0.0);
    2.0 + f
}

/// `Σ (i t − 1)²` over i = 1, …, m and its derivative, as a parabola about its vertex.
fn rank_one_residuals(m: usize, t: f64) -> (f64, f64) {
    let m = m as f64;
    let (curvature, offset) = (m * (m + 1.0) * (2.0 * m + 1.0) / 6.0, t - 3.0 / (2.0 * m + 1.0));
    (curvature * square(offset) + m * (m - 1.0) / (4.0 * m + 2.0), 2.0 * curvature * offset)
}

/// `(x[1] - 3)^2 + sum(i=2..n: (x[1] - 3 - 2*sum(j=1..i: x[j])^2)^2)`.
pub(crate) fn full_hessian_fh1(x: &[f64], g: &mut Gradient) -> f64 {
    let (offset, mut by_offset) = (x[0] - 3.0, 0.0);
    let f = prefix_sums(x, g, |i, total| {
        let r = if i == 1.0 { offset } else { offset - 2.0 * total * total };
        by_offset += 2.0 * r;
        (r * r, if i == 1.0 { 0.0 } else { -8.0 * r * total })
    });
    g.add(0, by_offset);
    f
}

/// `(x[1] - 5)^2 + sum(i=2..n: (sum(j=1..i: x[j]) - 1)^2)`.
pub(crate) fn full_hessian_fh2(x: &[f64], g: &mut Gradient) -> f64 {
    staircase(x, g, |i| if i == 1.0 { 5.0 } else { 1.0 })
}

/// `Σ (x₁ + … + xᵢ − height(i))²`.
pub(crate) fn staircase(x: &[f64], g: &mut Gradient, height: impl Fn(f64) -> f64) -> f64 {
    prefix_sums(x, g, |i, total| (square(total - height(i)), 2.0 * (total - height(i))))
}

/// `x[1]^2 + sum(i=1..n: i*x[i]^2 + sum(j=1..i: x[j])^2/100)`.
pub(crate) fn partial_perturbed_quadratic(x: &[f64], g: &mut Gradient) -> f64 {
    let stairs = staircase(x, g, |_| 0.0);
    g.update(x, |i, x, entry| 0.01 * entry + 2.0 * i * x);
    g.add(0, 2.0 * x[0]);
    square(x[0]) + sum(x, |i, x| i * x * x) + 0.01 * stairs
}

/// `sum(i=1..n: x[i])^2 - sum(i=1..n: x[i] + x[i]^2/2) + 2*sum(j=2..n: sum(i=j..n: x[i])^2)`.
pub(crate) fn harkerp2(x: &[f64], g: &mut Gradient) -> f64 {
    let tails = suffix_sums(x, g, |i, total| {
        let weight = if i == 1.0 { 1.0 } else { 2.0 };
        (weight * total * total, 2.0 * weight * total)
    });
    g.update(x, |_, x, entry| entry - 1.0 - x);
    tails - sum(x, |_, x| x + 0.5 * x * x)
}
