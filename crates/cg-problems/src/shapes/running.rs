//! Sums whose terms depend on running totals of the variables. Their Hessians are dense, yet they cost O(n).

use super::Gradient;

/// `Σ term(i, x₁ + … + xᵢ)`, setting the gradient.
#[inline]
pub(crate) fn prefix_sums(x: &[f64], g: &mut Gradient, term: impl FnMut(f64, f64) -> (f64, f64)) -> f64 {
    running(x, g, 0..x.len(), term)
}

/// `Σ term(i, xᵢ + … + xₙ)`, setting the gradient.
#[inline]
pub(crate) fn suffix_sums(x: &[f64], g: &mut Gradient, term: impl FnMut(f64, f64) -> (f64, f64)) -> f64 {
    running(x, g, (0..x.len()).rev(), term)
}

#[inline]
fn running(
    x: &[f64],
    g: &mut Gradient,
    order: impl DoubleEndedIterator<Item = usize> + Clone,
    mut term: impl FnMut(f64, f64) -> (f64, f64),
) -> f64 {
    let mut g = g.entries_for(x);
    let (mut f, mut total) = (0.0, 0.0);
    for index in order.clone() {
        total += x[index];
        let (value, derivative) = term((index + 1) as f64, total);
        f += value;
        if let Some(g) = &mut g {
            g[index] = derivative;
        }
    }
    if let Some(g) = g {
        // A variable is in its own total and in every later one.
        let mut later = 0.0;
        for index in order.rev() {
            later += g[index];
            g[index] = later;
        }
    }
    f
}
