//! Functions whose terms all share the first or the last variable.
//!
//! Each sums the derivative by the shared variable in the same pass as f.

use super::chained::anchor;
use super::elementary::{cosine, cube, fourth, sine, square};
use super::separable::sum_squares;
use crate::shapes::{Gradient, coordinates, coordinates_with_sums, windows_with_sums};

/// `(x[1] - 1)^2 + sum(i=2..n: 100*(x[1] - x[i-1]^2)^2)`.
pub(crate) fn nondia(x: &[f64], g: &mut Gradient) -> f64 {
    let (first, last) = (x[0], x.len() - 1);
    let [f, by_first] = coordinates_with_sums(&x[..last], &mut g.part(0..last), move |_, x| {
        let r = first - x * x;
        ([100.0 * r * r, 200.0 * r], -400.0 * x * r)
    });
    g.set(last, 0.0);
    g.add(0, by_first);
    f + anchor(x, g, 0)
}

/// `sum(i=1..n: 4*(x[i]^2 - x[1])^2 + (x[i] - 1)^2)`.
pub(crate) fn liarwhd(x: &[f64], g: &mut Gradient) -> f64 {
    let first = x[0];
    let [f, by_first] = coordinates_with_sums(x, g, move |_, x| {
        let r = x * x - first;
        ([4.0 * r * r + square(x - 1.0), -8.0 * r], 16.0 * x * r + 2.0 * (x - 1.0))
    });
    g.add(0, by_first);
    f
}

/// `sum(i=1..n-1: 3 - 4*x[i] + (x[i]^2 + x[n]^2)^2)`.
pub(crate) fn arwhead(x: &[f64], g: &mut Gradient) -> f64 {
    let last = x.len() - 1;
    let shared = square(x[last]);
    let [f, by_shared] = coordinates_with_sums(&x[..last], &mut g.part(0..last), move |_, x| {
        let q = x * x + shared;
        ([3.0 - 4.0 * x + q * q, 2.0 * q], 4.0 * x * q - 4.0)
    });
    g.set(last, 2.0 * x[last] * by_shared);
    f
}

/// `sum(i=1..n: i*x[i]^2) + (x[1] + x[n])^2/100`.
pub(crate) fn almost_perturbed_quadratic(x: &[f64], g: &mut Gradient) -> f64 {
    let last = x.len() - 1;
    let (f, ends) = (coordinates(x, g, sum_squares), x[0] + x[last]);
    g.add(0, ends / 50.0);
    g.add(last, ends / 50.0);
    f + square(ends) / 100.0
}

/// `sum(i=1..n-4: (3 - 4*x[i])^2 + (x[i]^2 + 2*x[i+1]^2 + 3*x[i+2]^2 + 4*x[i+3]^2 + 5*x[n]^2)^2)`.
pub(crate) fn bdqrtic(x: &[f64], g: &mut Gradient) -> f64 {
    let last = x.len() - 1;
    let shared = 5.0 * square(x[last]);
    let [f, by_shared] = windows_with_sums(&x[..last], &mut g.part(0..last), move |_, [a, b, c, d]| {
        let (r, q) = (3.0 - 4.0 * a, a * a + 2.0 * b * b + 3.0 * c * c + 4.0 * d * d + shared);
        ([r * r + q * q, 2.0 * q], [4.0 * a * q - 8.0 * r, 8.0 * b * q, 12.0 * c * q, 16.0 * d * q])
    });
    g.set(last, 10.0 * x[last] * by_shared);
    f
}

/// `(x[1] - x[2])^2 + sum(i=1..n-2: (x[i] + x[i+1] + x[n])^4) + (x[n-1] + x[n])^2`.
pub(crate) fn nondquar(x: &[f64], g: &mut Gradient) -> f64 {
    let last = x.len() - 1;
    let shared = x[last];
    let [f, by_shared] = windows_with_sums(&x[..last], &mut g.part(0..last), move |_, [a, b]| {
        let r = a + b + shared;
        let slope = 4.0 * cube(r);
        ([fourth(r), slope], [slope, slope])
    });
    let (head, tail) = (x[0] - x[1], x[last - 1] + shared);
    g.add(0, 2.0 * head);
    g.add(1, -2.0 * head);
    g.add(last - 1, 2.0 * tail);
    g.set(last, 2.0 * tail + by_shared);
    square(head) + f + square(tail)
}

/// `sum(i=1..n-1: sin(x[1] + x[i]^2 - 1)) + sin(x[n]^2)/2`.
pub(crate) fn eg2(x: &[f64], g: &mut Gradient) -> f64 {
    let (first, last, with_slope) = (x[0], x.len() - 1, g.is_wanted());
    let [f, by_first] = coordinates_with_sums(&x[..last], &mut g.part(0..last), move |_, x| {
        let (sin, slope) = sine(first + x * x - 1.0, with_slope);
        ([sin, slope], 2.0 * x * slope)
    });
    let (sin, slope) = sine(square(x[last]), with_slope);
    g.add(0, by_first);
    g.set(last, x[last] * slope);
    f + 0.5 * sin
}

/// `sum(i=1..n: x[i]) + sum(i=2..n-1: cos(2*x[i] - x[n] - x[1]))/2`.
pub(crate) fn indef(x: &[f64], g: &mut Gradient) -> f64 {
    let (last, with_slope) = (x.len() - 1, g.is_wanted());
    let ends = x[0] + x[last];
    let [f, by_ends] = coordinates_with_sums(&x[1..last], &mut g.part(1..last), move |_, x| {
        let (cos, slope) = cosine(2.0 * x - ends, with_slope);
        ([x + 0.5 * cos, -0.5 * slope], 1.0 + slope)
    });
    g.set(0, 1.0 + by_ends);
    g.set(last, 1.0 + by_ends);
    f + ends
}

/// `(x[1] - 1)^4 + sum(i=2..n-1: (sin(x[i] - x[n]) - x[1]^2 + x[i]^2)^2) + (x[n]^2 - x[1]^2)^2`.
pub(crate) fn sinquad(x: &[f64], g: &mut Gradient) -> f64 {
    let (last, with_slope) = (x.len() - 1, g.is_wanted());
    let (head, tail) = (x[0], x[last]);
    let [f, residuals, by_tail] = coordinates_with_sums(&x[1..last], &mut g.part(1..last), move |_, x| {
        let (sin, slope) = sine(x - tail, with_slope);
        let r = sin - head * head + x * x;
        ([r * r, r, -2.0 * r * slope], 2.0 * r * (slope + 2.0 * x))
    });
    let gap = tail * tail - head * head;
    g.set(0, 4.0 * cube(head - 1.0) - 4.0 * head * (residuals + gap));
    g.set(last, by_tail + 4.0 * tail * gap);
    fourth(head - 1.0) + f + square(gap)
}
