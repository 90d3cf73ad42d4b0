//! Polynomial terms of two or four variables.

use super::elementary::{cube, fourth, square};

/// `100*(b - a^2)^2 + (1 - a)^2`.
#[inline(always)]
pub(crate) fn rosenbrock([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (valley, offset) = (b - a * a, 1.0 - a);
    (100.0 * square(valley) + square(offset), [-400.0 * a * valley - 2.0 * offset, 200.0 * valley])
}

/// `100*(b - a^3)^2 + (1 - a)^2`.
#[inline(always)]
pub(crate) fn white_holst([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (valley, offset) = (b - cube(a), 1.0 - a);
    (100.0 * square(valley) + square(offset), [-600.0 * a * a * valley - 2.0 * offset, 200.0 * valley])
}

/// `(-13 + a + ((5 - b)*b - 2)*b)^2 + (-29 + a + ((b + 1)*b - 14)*b)^2`.
#[inline(always)]
pub(crate) fn freudenstein_roth([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let r = -13.0 + a + ((5.0 - b) * b - 2.0) * b;
    let s = -29.0 + a + ((b + 1.0) * b - 14.0) * b;
    let (r_b, s_b) = ((10.0 - 3.0 * b) * b - 2.0, (3.0 * b + 2.0) * b - 14.0);
    (r * r + s * s, [2.0 * (r + s), 2.0 * (r * r_b + s * s_b)])
}

/// `(1.5 - a*(1 - b))^2 + (2.25 - a*(1 - b^2))^2 + (2.625 - a*(1 - b^3))^2`.
#[inline(always)]
pub(crate) fn beale([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (u, v, w) = (1.0 - b, 1.0 - b * b, 1.0 - cube(b));
    let (r, s, t) = (1.5 - a * u, 2.25 - a * v, 2.625 - a * w);
    (r * r + s * s + t * t, [-2.0 * (r * u + s * v + t * w), 2.0 * a * (r + 2.0 * b * s + 3.0 * b * b * t)])
}

/// `(a^2 + b - 11)^2 + (a + b^2 - 7)^2`.
#[inline(always)]
pub(crate) fn himmelblau([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (r, s) = (a * a + b - 11.0, a + b * b - 7.0);
    (r * r + s * s, [4.0 * a * r + 2.0 * s, 2.0 * r + 4.0 * b * s])
}

/// `(a^2 - b)^2 + (1 - a)^2`.
#[inline(always)]
pub(crate) fn shallow([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (valley, offset) = (a * a - b, 1.0 - a);
    (square(valley) + square(offset), [4.0 * a * valley - 2.0 * offset, -2.0 * valley])
}

/// `(a + b - 3)^2 + (a - b + 1)^4`.
#[inline(always)]
pub(crate) fn tridiagonal_1([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (r, s) = (a + b - 3.0, a - b + 1.0);
    (r * r + fourth(s), [2.0 * r + 4.0 * cube(s), 2.0 * r - 4.0 * cube(s)])
}

/// `a + 100*(a^2 + b^2 - 1)^2`.
#[inline(always)]
pub(crate) fn maratos([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let circle = a * a + b * b - 1.0;
    (a + 100.0 * square(circle), [1.0 + 400.0 * a * circle, 400.0 * b * circle])
}

/// `(a - 2)^2 + (a - 2)^2*b^2 + (b + 1)^2`.
#[inline(always)]
pub(crate) fn denschnb([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (r, s) = (a - 2.0, b + 1.0);
    (r * r + square(r * b) + s * s, [2.0 * r * (1.0 + b * b), 2.0 * (r * r * b + s)])
}

/// `(2*(a + b)^2 + (a - b)^2 - 8)^2 + (5*a^2 + (b - 3)^2 - 9)^2`.
#[inline(always)]
pub(crate) fn denschnf([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let r = 2.0 * square(a + b) + square(a - b) - 8.0;
    let s = 5.0 * a * a + square(b - 3.0) - 9.0;
    (r * r + s * s, [4.0 * r * (3.0 * a + b) + 20.0 * s * a, 4.0 * r * (a + 3.0 * b) + 4.0 * s * (b - 3.0)])
}

/// `-3*a - 2*b + 2 + a^3 + b^2`.
#[inline(always)]
pub(crate) fn himmelbh([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    (-3.0 * a - 2.0 * b + 2.0 + cube(a) + b * b, [3.0 * a * a - 3.0, 2.0 * b - 2.0])
}

/// `(a^2 + 100*b^2)/2`.
#[inline(always)]
pub(crate) fn diagonal_4([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    (0.5 * (a * a + 100.0 * b * b), [a, 100.0 * b])
}

/// `(4 - 2.1*a^2 + a^4/3)*a^2 + a*b + (4*b^2 - 4)*b^2`.
#[inline(always)]
pub(crate) fn six_hump([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (aa, bb) = (a * a, b * b);
    let value = (4.0 - 2.1 * aa + aa * aa / 3.0) * aa + a * b + (4.0 * bb - 4.0) * bb;
    (value, [(8.0 - 8.4 * aa + 2.0 * aa * aa) * a + b, a + (16.0 * bb - 8.0) * b])
}

/// `2*a^2 - 1.05*a^4 + a^6/6 + a*b + b^2`.
#[inline(always)]
pub(crate) fn three_hump([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let aa = a * a;
    let value = (2.0 - 1.05 * aa + aa * aa / 6.0) * aa + a * b + b * b;
    (value, [(4.0 - 4.2 * aa + aa * aa) * a + b, a + 2.0 * b])
}

/// `(a + 2*b - 7)^2 + (2*a + b - 5)^2`.
#[inline(always)]
pub(crate) fn booth([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (r, s) = (a + 2.0 * b - 7.0, 2.0 * a + b - 5.0);
    (r * r + s * s, [2.0 * r + 4.0 * s, 4.0 * r + 2.0 * s])
}

/// `(a - 10)^2 + (a*b - 50000)^2`.
#[inline(always)]
pub(crate) fn hiebert([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (r, s) = (a - 10.0, a * b - 50_000.0);
    (r * r + s * s, [2.0 * (r + s * b), 2.0 * s * a])
}

/// `100*(a^2 - b)^2 + (a - 1)^2 + 90*(c^2 - d)^2 + (1 - c)^2 + 10.1*((b - 1)^2 + (d - 1)^2) + 19.8*(b -
/// 1)*(d - 1)`.
#[inline(always)]
pub(crate) fn wood([a, b, c, d]: [f64; 4]) -> (f64, [f64; 4]) {
    let (r, s) = (a * a - b, c * c - d);
    let (u, v) = (b - 1.0, d - 1.0);
    let valleys = 100.0 * r * r + square(a - 1.0) + 90.0 * s * s + square(1.0 - c);
    let derivatives = [
        400.0 * a * r + 2.0 * (a - 1.0),
        -200.0 * r + 20.2 * u + 19.8 * v,
        360.0 * c * s + 2.0 * (c - 1.0),
        -180.0 * s + 20.2 * v + 19.8 * u,
    ];
    (valleys + 10.1 * (u * u + v * v) + 19.8 * u * v, derivatives)
}

/// `(a + 10*b)^2 + 5*(c - d)^2 + (b - 2*c)^4 + 10*(a - d)^4`.
#[inline(always)]
pub(crate) fn powell([a, b, c, d]: [f64; 4]) -> (f64, [f64; 4]) {
    let (r, s, t, u) = (a + 10.0 * b, c - d, b - 2.0 * c, a - d);
    let derivatives = [
        2.0 * r + 40.0 * cube(u),
        20.0 * r + 4.0 * cube(t),
        10.0 * s - 8.0 * cube(t),
        -10.0 * s - 40.0 * cube(u),
    ];
    (r * r + 5.0 * s * s + fourth(t) + 10.0 * fourth(u), derivatives)
}
