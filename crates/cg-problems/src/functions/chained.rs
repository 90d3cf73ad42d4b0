//! Functions that couple each variable with the next.

use libm::exp;

use super::elementary::{cosine, cube, fourth, sine, square};
use crate::shapes::{Gradient, chain, sum, windows};

/// `(a*b - 1)^2 + 0.1*(a + 1)*(b + 1)`.
#[inline(always)]
pub(crate) fn tridiagonal_2([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let r = a * b - 1.0;
    (r * r + 0.1 * (a + 1.0) * (b + 1.0), [2.0 * r * b + 0.1 * (b + 1.0), 2.0 * r * a + 0.1 * (a + 1.0)])
}

/// `(a^2 + b^2 + a*b)^2 + sin(a)^2 + cos(a)^2`.
#[inline(always)]
pub(crate) fn psc1([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    // The sine and the cosine have the same argument, so their squares add to 1.
    let q = a * a + b * b + a * b;
    (q * q + 1.0, [2.0 * q * (2.0 * a + b), 2.0 * q * (2.0 * b + a)])
}

/// `a^2 + (b + a^2)^2`.
#[inline(always)]
pub(crate) fn quartic([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let r = b + a * a;
    (a * a + r * r, [2.0 * a + 4.0 * a * r, 2.0 * r])
}

/// `100*(b - a + 1 - a^2)^2`.
#[inline(always)]
pub(crate) fn fletchcr([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let r = b - a + 1.0 - a * a;
    (100.0 * r * r, [-200.0 * r * (1.0 + 2.0 * a), 200.0 * r])
}

/// `(a^2 + b^2)^2 - 4*a + 3`.
#[inline(always)]
pub(crate) fn engval1([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let q = a * a + b * b;
    (q * q - 4.0 * a + 3.0, [4.0 * a * q - 4.0, 4.0 * b * q])
}

/// `16 + chain((a - 2)^4 + (a*b - 2*b)^2 + (b + 1)^2)`.
pub(crate) fn edensch(x: &[f64], g: &mut Gradient) -> f64 {
    16.0 + chain(x, g, |[a, b]| {
        let (r, s) = (a - 2.0, b + 1.0);
        (fourth(r) + square(r * b) + s * s, [4.0 * cube(r) + 2.0 * r * b * b, 2.0 * (r * r * b + s)])
    })
}

/// `(x[1]^2 - 1)^2 + sum(i=2..n: (x[i]^2 - x[i-1] - 2)^2)`.
pub(crate) fn quartic_gq2(x: &[f64], g: &mut Gradient) -> f64 {
    let links = chain(x, g, |[a, b]| {
        let r = b * b - a - 2.0;
        (r * r, [-2.0 * r, 4.0 * b * r])
    });
    let well = square(x[0]) - 1.0;
    g.add(0, 4.0 * x[0] * well);
    links + square(well)
}

/// `(x[1] - 1)^2 + sum(i=2..n: i*(2*x[i]^2 - x[i-1])^2)`.
pub(crate) fn dixon_price(x: &[f64], g: &mut Gradient) -> f64 {
    let links = windows(x, g, |i, [a, b]| {
        let (weight, r) = (i + 1.0, 2.0 * b * b - a);
        (weight * r * r, [-2.0 * weight * r, 8.0 * weight * r * b])
    });
    links + anchor(x, g, 0)
}

/// `(x[1] - 1)^2 + sum(i=2..n: 4*(x[i] - x[i-1]^2)^2)`.
pub(crate) fn nonscomp(x: &[f64], g: &mut Gradient) -> f64 {
    let links = chain(x, g, |[a, b]| {
        let r = b - a * a;
        (4.0 * r * r, [-16.0 * a * r, 8.0 * r])
    });
    links + anchor(x, g, 0)
}

/// `(x[1] - 1)^2 + sum(i=2..n: i*(2*x[i] - x[i-1])^2)`.
pub(crate) fn tridia(x: &[f64], g: &mut Gradient) -> f64 {
    let links = windows(x, g, |i, [a, b]| {
        let (weight, r) = (i + 1.0, 2.0 * b - a);
        (weight * r * r, [-2.0 * weight * r, 4.0 * weight * r])
    });
    links + anchor(x, g, 0)
}

/// `(x[1] - 1)^2 + sum(i=2..n: 100*(x[i] - x[i-1]^3)^2)`.
pub(crate) fn cubic_valley(x: &[f64], g: &mut Gradient) -> f64 {
    let links = chain(x, g, |[a, b]| {
        let r = b - cube(a);
        (100.0 * r * r, [-600.0 * a * a * r, 200.0 * r])
    });
    links + anchor(x, g, 0)
}

/// `(x[1] - 1)^2 + chain((a - b)^2) + (x[n] - 1)^2`.
pub(crate) fn dixon3dq(x: &[f64], g: &mut Gradient) -> f64 {
    let links = chain(x, g, |[a, b]| (square(a - b), [2.0 * (a - b), 2.0 * (b - a)]));
    links + anchor(x, g, 0) + anchor(x, g, x.len() - 1)
}

/// `(x[index] − 1)²`, adding to the gradient.
pub(super) fn anchor(x: &[f64], g: &mut Gradient, index: usize) -> f64 {
    g.add(index, 2.0 * (x[index] - 1.0));
    square(x[index] - 1.0)
}

/// `chain(cos(a^2 - b/2))`.
pub(crate) fn cosines(x: &[f64], g: &mut Gradient) -> f64 {
    waves(x, g, cosine)
}

/// `chain(sin(a^2 - b/2))`.
pub(crate) fn sines(x: &[f64], g: &mut Gradient) -> f64 {
    waves(x, g, sine)
}

/// `Σ wave(a² − b/2)` over neighbours.
fn waves(x: &[f64], g: &mut Gradient, wave: impl Fn(f64, bool) -> (f64, f64)) -> f64 {
    let with_slope = g.is_wanted();
    chain(x, g, move |[a, b]| {
        let (value, slope) = wave(a * a - 0.5 * b, with_slope);
        (value, [2.0 * a * slope, -0.5 * slope])
    })
}

/// `chain(sin(2*a)^2*sin(2*b)^2 + 0.05*(a^2 + b^2))`.
pub(crate) fn genhumps(x: &[f64], g: &mut Gradient) -> f64 {
    // Two terms share each hump, so it is carried from one to the next.
    let with_slope = g.is_wanted();
    let hump = |t: f64| {
        let (sin, slope) = sine(2.0 * t, with_slope);
        (sin * sin, 4.0 * sin * slope)
    };
    g.clear();
    let (mut f, mut left) = (0.0, hump(x[0]));
    for (index, &[a, b]) in x.array_windows().enumerate() {
        let right = hump(b);
        f += left.0 * right.0 + 0.05 * (a * a + b * b);
        g.add(index, left.1 * right.0 + 0.1 * a);
        g.add(index + 1, left.0 * right.1 + 0.1 * b);
        left = right;
    }
    f
}

/// `chain(-1.5*a + 2.5*b + 1 + (a - b)^2 + sin(a + b))`.
pub(crate) fn mccormck(x: &[f64], g: &mut Gradient) -> f64 {
    let with_slope = g.is_wanted();
    chain(x, g, move |[a, b]| {
        let (r, (sin, slope)) = (a - b, sine(a + b, with_slope));
        (-1.5 * a + 2.5 * b + 1.0 + r * r + sin, [-1.5 + 2.0 * r + slope, 2.5 - 2.0 * r + slope])
    })
}

/// `1e-8*((x[1]^2 + x[n]^2 + chain((a - b)^2))/2 - sum(i=1..n: (1 + 2*(n+1)^2)*x[i] + (n+1)^2*cos(x[i])))`.
pub(crate) fn fletcbv3(x: &[f64], g: &mut Gradient) -> f64 {
    const SCALE: f64 = 1e-8;
    let (last, with_slope) = (x.len() - 1, g.is_wanted());
    let mesh = square(x.len() as f64 + 1.0);
    let load = move |t: f64| {
        let (cos, slope) = cosine(t, with_slope);
        ((1.0 + 2.0 * mesh) * t + mesh * cos, 1.0 + 2.0 * mesh + mesh * slope)
    };
    let links = chain(x, g, move |[a, b]| {
        let (value, slope) = load(a);
        (0.5 * square(a - b) - value, [SCALE * (a - b - slope), SCALE * (b - a)])
    });
    let (value, slope) = load(x[last]);
    g.add(0, SCALE * x[0]);
    g.add(last, SCALE * (x[last] - slope));
    SCALE * (links + 0.5 * (square(x[0]) + square(x[last])) - value)
}

/// `chain(exp(0.1*a*b)) - 10*sum(i=1..n: i*x[i])`.
pub(crate) fn explin1(x: &[f64], g: &mut Gradient) -> f64 {
    explin(x, g, |_| 0.1)
}

/// `sum(i=1..n-1: exp(i*x[i]*x[i+1]/(10*(n-1)))) - 10*sum(i=1..n: i*x[i])`.
pub(crate) fn explin2(x: &[f64], g: &mut Gradient) -> f64 {
    let divisor = 10.0 * (x.len() - 1) as f64;
    explin(x, g, move |i| i / divisor)
}

/// `Σ exp(rate(i) · a · b) − 10 Σ i xᵢ`.
fn explin(x: &[f64], g: &mut Gradient, rate: impl Fn(f64) -> f64) -> f64 {
    let links = windows(x, g, move |i, [a, b]| {
        let e = exp(rate(i) * a * b);
        (e, [rate(i) * b * e, rate(i) * a * e])
    });
    g.update(x, |i, _, entry| entry - 10.0 * i);
    links - 10.0 * sum(x, |i, x| i * x)
}
