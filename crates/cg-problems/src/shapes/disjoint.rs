//! Sums in which each variable belongs to one term.

use super::Gradient;
use super::lanes::{FEW_TERMS, LANES, Lanes, OFFSETS, accumulate, vectorized};

/// `Σ term(i, xᵢ)`, setting the gradient.
#[inline]
pub fn coordinates(x: &[f64], g: &mut Gradient, term: impl Fn(f64, f64) -> (f64, f64)) -> f64 {
    let [f] = coordinates_with_sums(
        x,
        g,
        #[inline(always)]
        move |i, x| {
            let (value, derivative) = term(i, x);
            ([value], derivative)
        },
    );
    f
}

/// `Σ term([a, b])` over (x₁, x₂), (x₃, x₄), …, setting the gradient. A variable left over has no effect.
#[inline]
pub fn pairs(x: &[f64], g: &mut Gradient, term: impl Fn([f64; 2]) -> (f64, [f64; 2])) -> f64 {
    groups(x, g, term)
}

/// `Σ term([a, b, c, d])` over groups of four, setting the gradient. Variables left over have no effect.
#[inline]
pub fn quads(x: &[f64], g: &mut Gradient, term: impl Fn([f64; 4]) -> (f64, [f64; 4])) -> f64 {
    groups(x, g, term)
}

/// `Σ term(i, xᵢ)` with no derivatives: an inner sum on which other terms depend.
#[inline]
pub fn sum(x: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let [total] = values(
        x.as_chunks().0,
        #[inline(always)]
        move |i, [x]| ([term(i, x)], [0.0]),
    );
    total
}

/// [`coordinates`] with several sums at once, such as f and its derivative by a variable that all terms share.
#[inline]
pub(crate) fn coordinates_with_sums<const M: usize>(
    x: &[f64],
    g: &mut Gradient,
    term: impl Fn(f64, f64) -> ([f64; M], f64),
) -> [f64; M] {
    disjoint(
        x,
        g,
        #[inline(always)]
        move |i, [x]| {
            let (values, derivative) = term(i, x);
            (values, [derivative])
        },
    )
}

/// `Σ term` over consecutive groups of `K` variables, setting the gradient.
#[inline]
pub(crate) fn groups<const K: usize>(
    x: &[f64],
    g: &mut Gradient,
    term: impl Fn([f64; K]) -> (f64, [f64; K]),
) -> f64 {
    let [f] = disjoint(
        x,
        g,
        #[inline(always)]
        move |_, group| {
            let (value, derivatives) = term(group);
            ([value], derivatives)
        },
    );
    f
}

#[inline]
fn disjoint<const K: usize, const M: usize>(
    x: &[f64],
    g: &mut Gradient,
    term: impl Fn(f64, [f64; K]) -> ([f64; M], [f64; K]),
) -> [f64; M] {
    let Some(g) = g.entries_for(x) else { return values(x.as_chunks().0, term) };
    let (g, left_over) = g.as_chunks_mut();
    left_over.iter_mut().for_each(|entry| *entry = 0.0);
    values_and_derivatives(x.as_chunks().0, g, term)
}

#[inline]
fn values<const K: usize, const M: usize>(
    x: &[[f64; K]],
    term: impl Fn(f64, [f64; K]) -> ([f64; M], [f64; K]),
) -> [f64; M] {
    if x.len() < FEW_TERMS {
        let mut sums = [0.0; M];
        for (&x, offset) in x.iter().zip(&OFFSETS) {
            accumulate(&mut sums, term(1.0 + offset, x).0);
        }
        return sums;
    }
    vectorized(
        #[inline(always)]
        move || {
            let mut lanes = Lanes::new();
            for (block, x) in x.chunks(LANES).enumerate() {
                let first = (block * LANES + 1) as f64;
                for lane in 0..x.len().min(LANES) {
                    lanes.add(lane, term(first + OFFSETS[lane], x[lane]).0);
                }
            }
            lanes.totals()
        },
    )
}

#[inline]
fn values_and_derivatives<const K: usize, const M: usize>(
    x: &[[f64; K]],
    g: &mut [[f64; K]],
    term: impl Fn(f64, [f64; K]) -> ([f64; M], [f64; K]),
) -> [f64; M] {
    if x.len() < FEW_TERMS {
        let mut sums = [0.0; M];
        for ((&x, g), offset) in x.iter().zip(g).zip(&OFFSETS) {
            let values;
            (values, *g) = term(1.0 + offset, x);
            accumulate(&mut sums, values);
        }
        return sums;
    }
    vectorized(
        #[inline(always)]
        move || {
            let mut lanes = Lanes::new();
            for (block, (x, g)) in x.chunks(LANES).zip(g.chunks_mut(LANES)).enumerate() {
                let first = (block * LANES + 1) as f64;
                for lane in 0..x.len().min(g.len()).min(LANES) {
                    let values;
                    (values, g[lane]) = term(first + OFFSETS[lane], x[lane]);
                    lanes.add(lane, values);
                }
            }
            lanes.totals()
        },
    )
}
