//! The working vectors. Points change roles by name and gradients by swapping, so nothing is copied.

use super::Setup;
use crate::Float;
use crate::kernels::Vector;

/// One of the three buffers for points: the current one, the trial and the best need no more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Point {
    First,
    Second,
    /// The user's own x.
    #[default]
    Home,
}

impl Point {
    /// A buffer that is neither of two. The user's comes last, as it may not be aligned.
    #[inline]
    pub(super) fn other_than(a: Self, b: Self) -> Self {
        [Self::First, Self::Second].into_iter().find(|&point| point != a && point != b).unwrap_or(Self::Home)
    }
}

#[derive(Default)]
pub(crate) struct Points<F>(pub(super) [Vector<F>; 2]);

impl<F: Float> Points<F> {
    #[inline]
    pub(super) fn get<'a>(&'a self, x: &'a [F], point: Point) -> &'a [F] {
        self.0.get(point as usize).map_or(x, |vector| vector)
    }

    /// Two different points.
    #[inline]
    pub(super) fn two<'a>(&'a mut self, x: &'a mut [F], a: Point, b: Point) -> [&'a mut [F]; 2] {
        let [first, second] = &mut self.0;
        let mut all = [&mut first[..], &mut second[..], x];
        [core::mem::take(&mut all[a as usize]), core::mem::take(&mut all[b as usize])]
    }

    pub(super) fn copy_home(&self, x: &mut [F], point: Point) {
        if let Some(vector) = self.0.get(point as usize) {
            x.copy_from_slice(vector);
        }
    }
}

#[derive(Default)]
pub(crate) struct Vectors<F> {
    pub(super) points: Points<F>,
    /// The gradient at the current point.
    pub(super) g: Vector<F>,
    /// The gradient at the trial; just after a step, the one before it.
    pub(super) g_trial: Vector<F>,
    pub(super) d: Vector<F>,
    /// What the preconditioner gave last, and the time before.
    pub(super) z: Vector<F>,
    pub(super) z_previous: Vector<F>,
}

impl<F: Float> Vectors<F> {
    pub(super) fn prepare(&mut self, setup: Setup) {
        let [plain @ .., z, z_previous] = self.all();
        plain.into_iter().for_each(|vector| vector.prepare(setup.length));
        for vector in [z, z_previous] {
            vector.prepare(if setup.preconditioned { setup.length } else { 0 });
        }
    }

    pub(crate) fn all(&mut self) -> [&mut Vector<F>; 7] {
        let [first, second] = &mut self.points.0;
        [first, second, &mut self.g, &mut self.g_trial, &mut self.d, &mut self.z, &mut self.z_previous]
    }
}
