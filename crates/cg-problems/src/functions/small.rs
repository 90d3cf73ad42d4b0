//! Functions of two or three variables.

use super::elementary::{cube, square};

/// `a^4 + 4*a^3 + 4*a^2 + b^2`.
#[inline(always)]
pub(crate) fn treccani([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    (square(a * (a + 2.0)) + b * b, [4.0 * cube(a) + 12.0 * a * a + 8.0 * a, 2.0 * b])
}

/// `(a^2 + b^2 - 2*a)^2 + a/4`.
#[inline(always)]
pub(crate) fn zettl([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let r = a * a + b * b - 2.0 * a;
    (r * r + 0.25 * a, [4.0 * r * (a - 1.0) + 0.25, 4.0 * r * b])
}

/// `0.26*(a^2 + b^2) - 0.48*a*b`.
#[inline(always)]
pub(crate) fn matyas([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    (0.26 * (a * a + b * b) - 0.48 * a * b, [0.52 * a - 0.48 * b, 0.52 * b - 0.48 * a])
}

/// `4*(a - 5)^2 + (b - 6)^2`.
#[inline(always)]
pub(crate) fn s201([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    (4.0 * square(a - 5.0) + square(b - 6.0), [8.0 * (a - 5.0), 2.0 * (b - 6.0)])
}

/// `(a − b + c)² + (−a + b + c)² + (a + b − c)²`.
#[inline(always)]
pub(crate) fn s240([a, b, c]: [f64; 3]) -> (f64, [f64; 3]) {
    let (r, s, t) = (a - b + c, -a + b + c, a + b - c);
    (r * r + s * s + t * t, [2.0 * (r - s + t), 2.0 * (s - r + t), 2.0 * (r + s - t)])
}

/// `(a − 2)² + (b − 1)² + weight / (1 − a²/4 − b²) + 5 (a − 2b + 1)²`.
#[inline(always)]
pub(crate) fn s314(weight: f64, [a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let (ellipse, line) = (1.0 - 0.25 * a * a - b * b, a - 2.0 * b + 1.0);
    let pole = weight / ellipse;
    let derivatives = [
        2.0 * (a - 2.0) + 0.5 * a * pole / ellipse + 10.0 * line,
        2.0 * (b - 1.0) + 2.0 * b * pole / ellipse - 20.0 * line,
    ];
    (square(a - 2.0) + square(b - 1.0) + pole + 5.0 * square(line), derivatives)
}
