//! The family of Dixon and Maany (1988).

use super::elementary::{cube, fourth, square};
use crate::shapes::{Gradient, add_lagged, coordinates};

/// With `wᵢ = (i/n)^K` and `m = ⌊n/3⌋`:
/// `1 + Σ wᵢ xᵢ² + near · Σ xᵢ² (xᵢ₊₁ + xᵢ₊₁²)² + far · Σ₁²ᵐ xᵢ² xᵢ₊ₘ⁴ + far · Σ₁ᵐ wᵢ xᵢ xᵢ₊₂ₘ`.
pub(crate) fn dixmaan<const K: usize>(x: &[f64], g: &mut Gradient, near: f64, far: f64) -> f64 {
    let (m, spacing) = (x.len() / 3, 1.0 / x.len() as f64);
    let weight = move |i: f64| (0..K).fold(1.0, |weight, _| weight * (i * spacing));
    let squares = coordinates(x, g, move |i, x| (weight(i) * x * x, 2.0 * weight(i) * x));
    let neighbours = if near == 0.0 { 0.0 } else { neighbours(x, g, near) };
    let [thirds] = add_lagged(x, g, m, m, move |i, [a, b, c]| {
        let value = a * a * fourth(b) + b * b * fourth(c) + weight(i) * a * c;
        let by_a = 2.0 * a * fourth(b) + weight(i) * c;
        let by_b = 4.0 * a * a * cube(b) + 2.0 * b * fourth(c);
        let by_c = 4.0 * b * b * cube(c) + weight(i) * a;
        ([value], [far * by_a, far * by_b, far * by_c])
    });
    1.0 + (squares + neighbours + far * thirds)
}

/// `weight · Σ a² (b + b²)²` over neighbours, adding to the gradient.
fn neighbours(x: &[f64], g: &mut Gradient, weight: f64) -> f64 {
    let [total] = add_lagged(x, g, 1, x.len() - 1, move |_, [a, b]| {
        let q = b + b * b;
        let by_product = 2.0 * weight * a * q;
        ([square(a * q)], [by_product * q, by_product * a * (1.0 + 2.0 * b)])
    });
    weight * total
}
