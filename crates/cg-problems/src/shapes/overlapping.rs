//! Sums in which a variable belongs to several terms.

use std::array::from_fn;

use super::Gradient;
use super::lanes::{FEW_TERMS, LANES, Lanes, OFFSETS, accumulate, vectorized};

/// `Σ term([a, b])` over (x₁, x₂), (x₂, x₃), …, setting the gradient.
#[inline]
pub fn chain(x: &[f64], g: &mut Gradient, term: impl Fn([f64; 2]) -> (f64, [f64; 2])) -> f64 {
    windows(
        x,
        g,
        #[inline(always)]
        move |_, neighbours| term(neighbours),
    )
}

/// `Σ term(i, [xᵢ, …, xᵢ₊ₖ₋₁])` over every run of `K` ≤ 48 neighbours, setting the gradient.
#[inline]
pub fn windows<const K: usize>(
    x: &[f64],
    g: &mut Gradient,
    term: impl Fn(f64, [f64; K]) -> (f64, [f64; K]),
) -> f64 {
    let [f] = windows_with_sums(
        x,
        g,
        #[inline(always)]
        move |i, window| {
            let (value, derivatives) = term(i, window);
            ([value], derivatives)
        },
    );
    f
}

/// [`windows`] with several sums at once, such as f and its derivative by a variable that all terms share.
#[inline]
pub(crate) fn windows_with_sums<const K: usize, const M: usize>(
    x: &[f64],
    g: &mut Gradient,
    term: impl Fn(f64, [f64; K]) -> ([f64; M], [f64; K]),
) -> [f64; M] {
    const { assert!(0 < K && K <= LANES - FEW_TERMS, "a window holds from 1 to 48 variables") };
    let count = (x.len() + 1).saturating_sub(K);
    if count < FEW_TERMS
        && let Some(g) = g.entries_for(x)
    {
        return few_windows(x, g, term);
    }
    g.clear();
    add_lagged(x, g, 1, count, term)
}

/// Writes each entry once: reading back a gradient that was just cleared stalls for longer than a few terms take.
#[inline(always)]
fn few_windows<const K: usize, const M: usize>(
    x: &[f64],
    g: &mut [f64],
    term: impl Fn(f64, [f64; K]) -> ([f64; M], [f64; K]),
) -> [f64; M] {
    let (mut sums, mut unfinished) = ([0.0; M], [0.0; K]);
    for (index, (entry, offset)) in g.iter_mut().zip(&OFFSETS).enumerate() {
        if let Some(&window) = x[index..].first_chunk() {
            let (values, derivatives) = term(1.0 + offset, window);
            accumulate(&mut sums, values);
            accumulate(&mut unfinished, derivatives);
        }
        *entry = unfinished[0];
        unfinished = from_fn(|k| unfinished.get(k + 1).copied().unwrap_or(0.0));
    }
    sums
}

/// `Σ term(i, [xᵢ, xᵢ₊ₗ, xᵢ₊₂ₗ, …])` with l = `lag`, over i = 1, …, `count`, adding to the gradient.
#[inline(always)]
pub(crate) fn add_lagged<const K: usize, const M: usize>(
    x: &[f64],
    g: &mut Gradient,
    lag: usize,
    count: usize,
    term: impl Fn(f64, [f64; K]) -> ([f64; M], [f64; K]),
) -> [f64; M] {
    match g.entries_for(x) {
        Some(g) => lagged::<K, M, true>(x, g, lag, count, term),
        None => lagged::<K, M, false>(x, &mut [], lag, count, term),
    }
}

#[inline(always)]
fn lagged<const K: usize, const M: usize, const DERIVATIVES: bool>(
    x: &[f64],
    g: &mut [f64],
    lag: usize,
    count: usize,
    term: impl Fn(f64, [f64; K]) -> ([f64; M], [f64; K]),
) -> [f64; M] {
    if count < FEW_TERMS {
        let mut sums = [0.0; M];
        for (index, offset) in OFFSETS[..count].iter().enumerate() {
            let (values, derivatives) = term(1.0 + offset, from_fn(|k| x[index + k * lag]));
            accumulate(&mut sums, values);
            if DERIVATIVES {
                (0..K).for_each(|k| g[index + k * lag] += derivatives[k]);
            }
        }
        return sums;
    }
    vectorized(
        #[inline(always)]
        move || {
            let mut lanes = Lanes::new();
            // Neighbouring terms add to the same entries, so a block's derivatives are set aside first.
            let mut set_aside = [[0.0; LANES]; K];
            for start in (0..count).step_by(LANES) {
                let length = LANES.min(count - start);
                let mut columns = [x; K];
                for (k, column) in columns.iter_mut().enumerate() {
                    *column = &x[start + k * lag..][..length];
                }
                let first = (start + 1) as f64;
                for lane in 0..length {
                    let (values, derivatives) = term(first + OFFSETS[lane], from_fn(|k| columns[k][lane]));
                    lanes.add(lane, values);
                    if DERIVATIVES {
                        (0..K).for_each(|k| set_aside[k][lane] = derivatives[k]);
                    }
                }
                if DERIVATIVES {
                    for (k, derivatives) in set_aside.iter().enumerate() {
                        let entries = &mut g[start + k * lag..][..length];
                        entries
                            .iter_mut()
                            .zip(derivatives)
                            .for_each(|(entry, derivative)| *entry += derivative);
                    }
                }
            }
            lanes.totals()
        },
    )
}
