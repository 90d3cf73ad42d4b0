//! The loops that test functions share.
//!
//! A shape adds up a *term* over the variables. The term returns its value and its partial derivatives; the
//! shape stores those in the [`Gradient`], or lets the compiler drop them when only the value is wanted.
//! Where a term is given an index i, that is the position of its first variable, counted from 1.
//!
//! Long sums are vectorised, with a fixed order of addition, so that every processor gives the same bits.
//! That needs the term inlined into the loop: mark a named term `#[inline(always)]`.

mod disjoint;
mod gradient;
mod lanes;
mod overlapping;
mod running;

pub use disjoint::{coordinates, pairs, quads, sum};
pub(crate) use disjoint::{coordinates_with_sums, groups};
pub use gradient::Gradient;
pub(crate) use overlapping::{add_lagged, windows_with_sums};
pub use overlapping::{chain, windows};
pub(crate) use running::{prefix_sums, suffix_sums};
