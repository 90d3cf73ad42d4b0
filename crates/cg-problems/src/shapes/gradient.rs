//! Where a function writes its derivatives.

use std::ops::Range;

use super::lanes::{LANES, OFFSETS};

/// Where a function writes its derivatives. When only the value is wanted, writing does nothing.
///
/// The shapes expect it to be as long as the `x` that they are given, and panic with both lengths otherwise.
#[derive(Debug)]
pub struct Gradient<'a>(Option<&'a mut [f64]>);

impl<'a> Gradient<'a> {
    #[inline]
    pub(crate) fn new(entries: Option<&'a mut [f64]>) -> Self {
        Self(entries)
    }

    /// The entries, unless only the value is wanted.
    #[inline]
    pub fn entries(&mut self) -> Option<&mut [f64]> {
        self.0.as_deref_mut()
    }

    /// The entries for `x`, unless only the value is wanted.
    #[inline]
    pub(crate) fn entries_for(&mut self, x: &[f64]) -> Option<&mut [f64]> {
        let entries = self.entries()?;
        assert_eq!(entries.len(), x.len(), "a shape needs one gradient entry for each variable");
        Some(entries)
    }

    /// Adds `derivative` to the entry at `index`, counted from 0.
    ///
    /// # Panics
    /// If there is no such entry.
    #[inline]
    pub fn add(&mut self, index: usize, derivative: f64) {
        if let Some(entries) = self.entries() {
            entries[index] += derivative;
        }
    }

    #[inline]
    pub(crate) fn is_wanted(&self) -> bool {
        self.0.is_some()
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        if let Some(entries) = self.entries() {
            entries.fill(0.0);
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, derivative: f64) {
        if let Some(entries) = self.entries() {
            entries[index] = derivative;
        }
    }

    /// The entries in `range`, for a sum that leaves some variables out.
    #[inline]
    pub(crate) fn part(&mut self, range: Range<usize>) -> Gradient<'_> {
        Gradient(self.entries().map(|entries| &mut entries[range]))
    }

    /// Replaces each entry by `entry(i, xᵢ, gᵢ)`, with i counted from 1.
    #[inline]
    pub(crate) fn update(&mut self, x: &[f64], entry: impl Fn(f64, f64, f64) -> f64) {
        let Some(entries) = self.entries_for(x) else { return };
        for (block, (x, g)) in x.chunks(LANES).zip(entries.chunks_mut(LANES)).enumerate() {
            let first = (block * LANES + 1) as f64;
            for ((g, &x), offset) in g.iter_mut().zip(x).zip(&OFFSETS) {
                *g = entry(first + offset, x, *g);
            }
        }
    }
}
