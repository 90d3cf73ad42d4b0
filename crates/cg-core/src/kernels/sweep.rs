//! One pass over one block.

// Plain index loops over constant ranges unroll; closures would be compiled without the caller's instruction set.
#![allow(clippy::needless_range_loop)]

use core::ops::Range;

use super::lanes::{LANES, Lanes, Number, fold};
use crate::Float;

/// What happens to one coordinate of `R` vectors that are read and `W` that are written.
pub(crate) trait Pass<const R: usize, const W: usize, const S: usize>: Copy + Sync {
    /// Returns the coordinate's terms of `S` sums, and of one maximum.
    fn at<V: Number>(self, read: [V; R], write: &mut [V; W]) -> ([V; S], V);
}

/// Runs `pass` over slices of one length: whole groups in lanes, then the rest one by one.
#[inline(always)]
pub(super) fn sweep<V: Lanes, F: Float, const R: usize, const W: usize, const S: usize>(
    pass: impl Pass<R, W, S>,
    mut reads: [&[F]; R],
    mut writes: [&mut [F]; W],
) -> ([f64; S], f64) {
    let length = if R > 0 { reads[0].len() } else { writes[0].len() };
    for read in &mut reads {
        *read = &read[..length];
    }
    for write in &mut writes {
        *write = &mut core::mem::take(write)[..length];
    }
    let (mut sums, mut max) = ([0.0; S], 0.0);
    let groups = length / LANES;
    if groups > 0 {
        let zero = V::splat(0.0);
        let (mut lane_sums, mut lane_max) = ([zero; S], zero);
        for group in 0..groups {
            let (mut read, mut write) = ([zero; R], [zero; W]);
            for k in 0..R {
                read[k] = F::load(&reads[k].as_chunks().0[group]);
            }
            for k in 0..W {
                write[k] = F::load(&writes[k].as_chunks().0[group]);
            }
            let (terms, size) = pass.at(read, &mut write);
            for k in 0..W {
                F::store(write[k], &mut writes[k].as_chunks_mut().0[group]);
            }
            for k in 0..S {
                lane_sums[k] = lane_sums[k] + terms[k];
            }
            lane_max = size.max(lane_max);
        }
        for k in 0..S {
            sums[k] = fold(lane_sums[k], |a, b| a + b);
        }
        max = fold(lane_max, Number::max);
    }
    one_by_one(pass, reads, writes, groups * LANES..length, (sums, max))
}

/// Runs `pass` over a few coordinates, going on from the sums and the maximum so far.
#[inline(always)]
pub(super) fn one_by_one<F: Float, const R: usize, const W: usize, const S: usize>(
    pass: impl Pass<R, W, S>,
    reads: [&[F]; R],
    writes: [&mut [F]; W],
    indices: Range<usize>,
    (mut sums, mut max): ([f64; S], f64),
) -> ([f64; S], f64) {
    for index in indices {
        let (mut read, mut write) = ([0.0; R], [0.0; W]);
        for k in 0..R {
            read[k] = reads[k][index].into();
        }
        for k in 0..W {
            write[k] = writes[k][index].into();
        }
        let (terms, size) = pass.at(read, &mut write);
        for k in 0..W {
            writes[k][index] = F::narrow(write[k]);
        }
        for k in 0..S {
            sums[k] += terms[k];
        }
        max = Number::max(size, max);
    }
    (sums, max)
}
