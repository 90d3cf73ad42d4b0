//! The stored pairs `(s, y)`, and the two-loop recursion on their inner products.

use alloc::vec::Vec;

use super::Setup;
use crate::Float;
use crate::kernels::{Pairs, Slab};

/// Pairs are named by age, 0 the newest.
#[derive(Default)]
pub(crate) struct History<F> {
    /// The diagonal that the BFGS updates start from, up to a factor; then `s` and `y` for each slot.
    slab: Slab<F>,
    has_diagonal: bool,
    /// The slot of each pair, by age.
    slots: Vec<usize>,
    /// A row for each slot: the products of its `y` with its own `s` and then each older one.
    gram: Vec<f64>,
    /// The recursion's coefficients, by age.
    weights: Vec<f64>,
    capacity: usize,
}

impl<F: Float> History<F> {
    pub(super) fn prepare(&mut self, setup: Setup, capacity: usize) {
        (self.capacity, self.has_diagonal) = (capacity, capacity > 0 && !setup.preconditioned);
        self.slab.prepare(if capacity == 0 { 0 } else { 1 + 2 * capacity }, setup.length);
        self.slots.clear();
        self.slots.reserve(capacity);
        self.gram.resize(capacity * capacity, 0.0);
        self.weights.resize(capacity, 0.0);
    }

    #[inline]
    pub(super) fn is_used(&self) -> bool {
        self.capacity > 0
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn forget(&mut self) {
        self.slots.clear();
        self.diagonal_mut().fill(F::narrow(1.0));
    }

    #[inline]
    pub(super) fn diagonal(&self) -> &[F] {
        if self.has_diagonal { self.slab.get(0) } else { &[] }
    }

    #[inline]
    pub(super) fn diagonal_mut(&mut self) -> &mut [F] {
        if self.has_diagonal { self.slab.get_mut(0) } else { &mut [] }
    }

    #[inline]
    pub(super) fn steps(&self) -> Pairs<'_, F> {
        let (storage, stride) = self.slab.alternate(1);
        Pairs { storage, stride, slots: &self.slots }
    }

    #[inline]
    pub(super) fn changes(&self) -> Pairs<'_, F> {
        let (storage, stride) = self.slab.alternate(2);
        Pairs { storage, stride, slots: &self.slots }
    }

    #[inline]
    pub(super) fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// `s`, `y` and their row of products.
    pub(super) fn pair(&self, age: usize) -> (&[F], &[F], &[f64]) {
        let slot = self.slots[age];
        let row = &self.gram[slot * self.capacity..][..self.len() - age];
        (self.slab.get(1 + 2 * slot), self.slab.get(2 + 2 * slot), row)
    }

    /// Makes room for a new pair, dropping the oldest if need be. `products` gives `(sᵀg, sᵀy)` with the new `g` and
    /// `y`, for the new `s` and then each older one. Returns the new `s` and `y` to be written, and the diagonal.
    #[inline]
    pub(super) fn push(&mut self, products: impl Iterator<Item = (f64, f64)>) -> [&mut [F]; 3] {
        let slot = if self.len() < self.capacity { self.len() } else { self.slots.pop().unwrap_or(0) };
        self.slots.insert(0, slot);
        let row = &mut self.gram[slot * self.capacity..][..self.slots.len()];
        for ((s_y, s_g), product) in row.iter_mut().zip(&mut self.weights).zip(products) {
            (*s_g, *s_y) = product;
        }
        let [diagonal, s, y] = self.slab.first_and_two(1 + 2 * slot);
        [s, y, diagonal]
    }

    /// The first loop: turns each `sᵀg` into the weight α of its `y` in `q = g − Σ α y`.
    #[inline]
    pub(super) fn first_loop(&mut self) {
        let count = self.len();
        for (age, &slot) in self.slots.iter().enumerate() {
            let row = &self.gram[slot * self.capacity..][..count - age];
            let weights = &mut self.weights[age..count];
            let alpha = weights[0] / row[0];
            weights[0] = alpha;
            weights[1..].iter_mut().zip(&row[1..]).for_each(|(weight, s_y)| *weight -= alpha * s_y);
        }
    }

    /// The second loop: given each `yᵀr` with `scale · r = H₀q`, turns the weights into those of each `s` in
    /// `Hg = scale · r + Σ weight · s`. Returns `gᵀHg − scale · gᵀr`.
    #[inline]
    pub(super) fn second_loop(&mut self, scale: f64, y_r: &[f64]) -> f64 {
        let (count, mut rest) = (self.len(), 0.0);
        for (age, &slot) in self.slots.iter().enumerate().rev() {
            let row = &self.gram[slot * self.capacity..][..count - age];
            let weights = &mut self.weights[age..count];
            let older: f64 = weights[1..].iter().zip(&row[1..]).rev().map(|(weight, s_y)| weight * s_y).sum();
            let alpha = weights[0];
            weights[0] = alpha - (scale * y_r[age] + older) / row[0];
            // gᵀHg = qᵀH₀q + Σ α² sᵀy, and qᵀr = gᵀr − Σ α yᵀr.
            rest += alpha * (alpha * row[0] - scale * y_r[age]);
        }
        rest
    }
}
