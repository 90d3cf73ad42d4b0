//! The sweeps over the stored pairs `(s, y)`.
//!
//! The two-loop recursion is done on inner products alone, so a trial point and the direction after it read each
//! `s` twice and each `y` once; the second use of a block of `y` finds it in the cache.

use core::ops::Range;

use super::blocks::Job;
use super::lanes::{Lanes, Number};
use super::passes::{Place, pass};
use super::sweep::{Pass, sweep};
use crate::Float;

/// One half of the stored pairs: vectors that lie `stride` apart, and the order of their slots, newest first.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<'a, F> {
    pub storage: &'a [F],
    pub stride: usize,
    pub slots: &'a [usize],
}

pass! {
    MeasureScaled {} reads [g, gp, d, b] writes [] { let y = g - gp; }
    sums [g * g, g * d, d * d, d * b * d, y * y / b] max g.abs()
}

pass! {
    Assign {} reads [from] writes [to] { *to = from; }
    sums []
}

pass! {
    Times { factor } reads [] writes [v] { *v = factor * *v; }
    sums []
}

pass! {
    Divide {} reads [g, y, b] writes [r] {
        let inverse = V::splat(1.0) / b;
        *r = *r * inverse;
    }
    sums [g * *r, y * y * inverse]
}

pass! {
    Dot {} reads [u, v] writes []
    sums [u * v]
}

pass! {
    DotFour {} reads [u0, u1, u2, u3, v] writes []
    sums [u0 * v, u1 * v, u2 * v, u3 * v]
}

pass! {
    DotBoth {} reads [s, g, gp] writes []
    sums [s * g, s * (g - gp)]
}

pass! {
    DotBothFour {} reads [s0, s1, s2, s3, g, gp] writes [] { let y = g - gp; }
    sums [s0 * g, s0 * y, s1 * g, s1 * y, s2 * g, s2 * y, s3 * g, s3 * y]
}

pass! {
    Subtract { c } reads [u] writes [v] { *v = *v - c * u; }
    sums []
}

pass! {
    SubtractFour { c0, c1, c2, c3 } reads [u0, u1, u2, u3] writes [v] {
        *v = *v - ((c0 * u0 + c1 * u1) + (c2 * u2 + c3 * u3));
    }
    sums []
}

impl<'a, F: Float> Pairs<'a, F> {
    #[inline(always)]
    fn part(&self, slot: usize, block: &Range<usize>) -> &'a [F] {
        &self.storage[slot * self.stride + block.start..][..block.len()]
    }

    #[inline(always)]
    fn four(&self, [a, b, c, d]: [usize; 4], block: &Range<usize>) -> [&'a [F]; 4] {
        [self.part(a, block), self.part(b, block), self.part(c, block), self.part(d, block)]
    }

    /// `v −= Σ weights[i] · uᵢ`.
    #[inline(always)]
    fn subtract<V: Lanes>(&self, weights: &[f64], block: &Range<usize>, v: &mut [F]) {
        let (fours, rest) = self.slots.as_chunks();
        let (weight_fours, weight_rest) = weights[..self.slots.len()].as_chunks();
        for (&slots, &[c0, c1, c2, c3]) in fours.iter().zip(weight_fours) {
            sweep::<V, _, _, _, _>(SubtractFour { c0, c1, c2, c3 }, self.four(slots, block), [v]);
        }
        for (&slot, &c) in rest.iter().zip(weight_rest) {
            sweep::<V, _, _, _, _>(Subtract { c }, [self.part(slot, block)], [v]);
        }
    }

    /// `sums[i] = uᵢᵀv`.
    #[inline(always)]
    fn dots<V: Lanes>(&self, block: &Range<usize>, v: &[F], sums: &mut [f64]) {
        let (fours, rest) = self.slots.as_chunks();
        let (sum_fours, sum_rest) = sums.as_chunks_mut();
        for (&slots, sums) in fours.iter().zip(sum_fours) {
            let [u0, u1, u2, u3] = self.four(slots, block);
            *sums = sweep::<V, _, _, _, _>(DotFour {}, [u0, u1, u2, u3, v], []).0;
        }
        for (&slot, sum) in rest.iter().zip(sum_rest) {
            [*sum] = sweep::<V, _, _, _, _>(Dot {}, [self.part(slot, block), v], []).0;
        }
    }
}

/// Measures a trial point. The sums are `gᵀg, gᵀd, dᵀd, dᵀBd, yᵀB⁻¹y`, then `sᵀg, sᵀy` for each stored `s`.
pub(crate) struct Correlate<'a, F> {
    pub s: Pairs<'a, F>,
    /// The trial's gradient, the current one, the direction and the diagonal.
    pub vectors: [&'a [F]; 4],
}

/// The number of its sums before those of the pairs.
pub(crate) const CORRELATIONS: usize = 5;

impl<F: Float> Job<F, 0> for Correlate<'_, F> {
    #[inline(always)]
    fn run<V: Lanes>(&self, block: Range<usize>, []: [&mut [F]; 0], sums: &mut [f64]) -> f64 {
        let [g, gp, d, b] = self.vectors;
        let (g, gp) = (&g[block.clone()], &gp[block.clone()]);
        let (totals, max) =
            sweep::<V, _, _, _, _>(MeasureScaled {}, [g, gp, &d[block.clone()], &b[block.clone()]], []);
        let (leading, sums) = sums.split_at_mut(CORRELATIONS);
        leading.copy_from_slice(&totals);
        let (fours, rest) = self.s.slots.as_chunks();
        let (sum_fours, sum_rest) = sums.as_chunks_mut();
        for (&slots, sums) in fours.iter().zip(sum_fours) {
            let [s0, s1, s2, s3] = self.s.four(slots, &block);
            *sums = sweep::<V, _, _, _, _>(DotBothFour {}, [s0, s1, s2, s3, g, gp], []).0;
        }
        for (&slot, sums) in rest.iter().zip(sum_rest.as_chunks_mut().0) {
            *sums = sweep::<V, _, _, _, _>(DotBoth {}, [self.s.part(slot, &block), g, gp], []).0;
        }
        max
    }
}

/// Writes `r = B⁻¹(g − Σ weights[i] · yᵢ)`. The sums are `gᵀr`, `yᵀB⁻¹y` for the newest `y`, then each `yᵢᵀr`.
///
/// A user's preconditioner stands in for `B⁻¹`, so the job is then run in its two halves, one on each side of it.
pub(crate) enum Project<'a, F> {
    Whole { y: Pairs<'a, F>, weights: &'a [f64], g: &'a [F], diagonal: &'a [F] },
    Before { y: Pairs<'a, F>, weights: &'a [f64], g: &'a [F] },
    After { y: Pairs<'a, F>, g: &'a [F], preconditioned_y: &'a [F] },
}

impl<F: Float> Job<F, 1> for Project<'_, F> {
    #[inline(always)]
    fn run<V: Lanes>(&self, block: Range<usize>, [r]: [&mut [F]; 1], sums: &mut [f64]) -> f64 {
        let (Self::Whole { y, g, .. } | Self::Before { y, g, .. } | Self::After { y, g, .. }) = self;
        let (g, newest) = (&g[block.clone()], y.part(y.slots[0], &block));
        if let Self::Whole { weights, .. } | Self::Before { weights, .. } = self {
            sweep::<V, _, _, _, _>(Assign {}, [g], [r]);
            y.subtract::<V>(weights, &block, r);
        }
        let leading = match self {
            Self::Before { .. } => return 0.0,
            Self::Whole { diagonal, .. } => {
                sweep::<V, _, _, _, _>(Divide {}, [g, newest, &diagonal[block.clone()]], [r]).0
            }
            Self::After { preconditioned_y, .. } => [
                sweep::<V, _, _, _, _>(Dot {}, [g, r], []).0[0],
                sweep::<V, _, _, _, _>(Dot {}, [newest, &preconditioned_y[block.clone()]], []).0[0],
            ],
        };
        sums[..2].copy_from_slice(&leading);
        y.dots::<V>(&block, r, &mut sums[2..]);
        0.0
    }
}

/// Turns `r` into the direction `−(scale · r + Σ weights[i] · sᵢ)`, and writes the trial point `x + step · d`.
pub(crate) struct Combine<'a, F> {
    pub s: Pairs<'a, F>,
    pub weights: &'a [f64],
    pub scale: f64,
    pub step: f64,
    pub x: &'a [F],
}

impl<F: Float> Job<F, 2> for Combine<'_, F> {
    #[inline(always)]
    fn run<V: Lanes>(&self, block: Range<usize>, [d, trial]: [&mut [F]; 2], _: &mut [f64]) -> f64 {
        sweep::<V, _, _, _, _>(Times { factor: -self.scale }, [], [d]);
        self.s.subtract::<V>(self.weights, &block, d);
        sweep::<V, _, _, _, _>(Place { step: self.step }, [&self.x[block], d], [trial]);
        0.0
    }
}
