//! Functions that couple three or more neighbouring variables.

use libm::{exp, tan};

use super::elementary::{cube, fourth, square};
use crate::shapes::{Gradient, sum, windows};

/// `sum(i=1..n-2: x[i]^2 + 100*x[i+1]^2 + 100*x[i+2]^2)`.
pub(crate) fn dqdrtic(x: &[f64], g: &mut Gradient) -> f64 {
    windows(x, g, |_, [a, b, c]| (a * a + 100.0 * (b * b + c * c), [2.0 * a, 200.0 * b, 200.0 * c]))
}

/// `sum(i=1..n: ((5 - 3*x[i] - x[i]^2)*x[i] - x[i-1] - 3*x[i+1] + 1)^2) with x[0] = x[n+1] = 0`.
pub(crate) fn tridiagonal_2(x: &[f64], g: &mut Gradient) -> f64 {
    let term = |[a, b, c]: [f64; 3]| {
        let r = (5.0 - 3.0 * b - b * b) * b - a - 3.0 * c + 1.0;
        (r * r, [-2.0 * r, 2.0 * r * (5.0 - 6.0 * b - 3.0 * b * b), -6.0 * r])
    };
    let inner = windows(x, g, move |_, window| term(window));
    let (first, [_, by_first, by_second]) = term([0.0, x[0], x[1]]);
    g.add(0, by_first);
    g.add(1, by_second);
    first + inner + last_row(x, g, term)
}

/// `(3*x[1] - 2*x[1]^2)^2 + sum(i=2..n: (3*x[i] - 2*x[i]^2 - x[i-1] - 2*x[i+1] + 1)^2) with x[n+1] = 0`.
pub(crate) fn broyden_tridiagonal(x: &[f64], g: &mut Gradient) -> f64 {
    let term = |[a, b, c]: [f64; 3]| {
        let r = (3.0 - 2.0 * b) * b - a - 2.0 * c + 1.0;
        (r * r, [-2.0 * r, 2.0 * r * (3.0 - 4.0 * b), -4.0 * r])
    };
    let inner = windows(x, g, move |_, window| term(window));
    let first = (3.0 - 2.0 * x[0]) * x[0];
    g.add(0, 2.0 * first * (3.0 - 4.0 * x[0]));
    square(first) + inner + last_row(x, g, term)
}

/// `term([xₙ₋₁, xₙ, 0])`, adding to the gradient.
fn last_row(x: &[f64], g: &mut Gradient, term: impl Fn([f64; 3]) -> (f64, [f64; 3])) -> f64 {
    let last = x.len() - 1;
    let (value, [by_previous, by_last, _]) = term([x[last - 1], x[last], 0.0]);
    g.add(last - 1, by_previous);
    g.add(last, by_last);
    value
}

/// `x[1]^2 + sum(i=2..n-1: i*x[i]^2 + (x[i-1] + x[i] + x[i+1])^2)`.
pub(crate) fn perturbed_tridiagonal_quadratic(x: &[f64], g: &mut Gradient) -> f64 {
    let inner = windows(x, g, |i, [a, b, c]| {
        let (weight, r) = (i + 1.0, a + b + c);
        (weight * b * b + r * r, [2.0 * r, 2.0 * (weight * b + r), 2.0 * r])
    });
    g.add(0, 2.0 * x[0]);
    square(x[0]) + inner
}

/// `sum(i=1..n-2: (x[i] + x[i+1])*exp(-x[i+2]*(x[i] + x[i+1])))`.
pub(crate) fn bdexp(x: &[f64], g: &mut Gradient) -> f64 {
    windows(x, g, |_, [a, b, c]| {
        let s = a + b;
        let e = exp(-c * s);
        let slope = (1.0 - c * s) * e;
        (s * e, [slope, slope, -s * s * e])
    })
}

/// `sum(i=1..n: q^4 - 20*q^2 - 0.1*q with q = sum(j=i..min(i+20, n): x[j]))`.
pub(crate) fn curly20(x: &[f64], g: &mut Gradient) -> f64 {
    const REACH: usize = 20;
    const BLOCK: usize = 128;
    g.clear();
    let mut f = 0.0;
    // A window this wide is too much for `windows` to keep in registers, so a block of q is built shift by shift.
    for start in (0..x.len()).step_by(BLOCK) {
        let mut q = [0.0; BLOCK];
        let q = &mut q[..BLOCK.min(x.len() - start)];
        let shifts = start..x.len().min(start + REACH + 1);
        for first in shifts.clone() {
            q.iter_mut().zip(&x[first..]).for_each(|(q, x)| *q += x);
        }
        f += sum(q, |_, q| ((q * q - 20.0) * q - 0.1) * q);
        if let Some(g) = g.entries() {
            q.iter_mut().for_each(|q| *q = (4.0 * square(*q) - 40.0) * *q - 0.1);
            for first in shifts {
                g[first..].iter_mut().zip(&*q).for_each(|(entry, slope)| *entry += slope);
            }
        }
    }
    f
}

/// `sum(i=1..n/2-1: (exp(x[2*i-1]) - x[2*i])^4 + 100*(x[2*i] - x[2*i+1])^6 + (tan(x[2*i+1] - x[2*i+2]) +
/// x[2*i+1] - x[2*i+2])^4 + x[2*i-1]^8 + (x[2*i+2] - 1)^2)`.
pub(crate) fn cragglvy(x: &[f64], g: &mut Gradient) -> f64 {
    g.clear();
    let mut f = 0.0;
    for (index, &[a, b, c, d]) in x.array_windows().enumerate().step_by(2) {
        let (e, tangent) = (exp(a), tan(c - d));
        let (r, s, t) = (e - b, b - c, tangent + c - d);
        f += fourth(r) + 100.0 * square(cube(s)) + fourth(t) + square(fourth(a)) + square(d - 1.0);
        let (by_r, by_s) = (4.0 * cube(r), 600.0 * fourth(s) * s);
        let by_t = 4.0 * cube(t) * (2.0 + square(tangent));
        g.add(index, by_r * e + 8.0 * fourth(a) * cube(a));
        g.add(index + 1, by_s - by_r);
        g.add(index + 2, by_t - by_s);
        g.add(index + 3, 2.0 * (d - 1.0) - by_t);
    }
    f
}
