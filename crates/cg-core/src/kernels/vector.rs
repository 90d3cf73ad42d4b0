//! Storage that starts on a cache line.

use alloc::{vec, vec::Vec};
use core::ops::{Deref, DerefMut};

use crate::Float;

const CACHE_LINE: usize = 64;

/// A slice of which no group of lanes straddles two cache lines.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vector<F> {
    buffer: Vec<F>,
    start: usize,
}

impl<F: Float> Vector<F> {
    /// Gives it `length` coordinates of no particular value. Allocates only to grow.
    pub(crate) fn prepare(&mut self, length: usize) {
        if self.start + length <= self.buffer.capacity() {
            return self.buffer.resize(self.start + length, F::default());
        }
        // Free the old storage before asking for the new.
        self.buffer = Vec::new();
        let slack = CACHE_LINE / size_of::<F>();
        self.buffer = vec![F::default(); length + slack];
        self.start = self.buffer.as_ptr().align_offset(CACHE_LINE).min(slack);
        self.buffer.truncate(self.start + length);
    }
}

impl<F> Deref for Vector<F> {
    type Target = [F];

    #[inline(always)]
    fn deref(&self) -> &[F] {
        &self.buffer[self.start..]
    }
}

impl<F> DerefMut for Vector<F> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [F] {
        &mut self.buffer[self.start..]
    }
}
