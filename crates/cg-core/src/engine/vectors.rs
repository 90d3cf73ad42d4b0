//! The working vectors. They change roles by name, so nothing is copied.

use super::Setup;
use crate::Float;
use crate::kernels::Slab;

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

/// The three buffers, in the order of [`Point`].
pub(super) struct Points<'a, F>([&'a mut [F]; 3]);

impl<'a, F> Points<'a, F> {
    #[inline(always)]
    pub(super) fn get(&self, point: Point) -> &[F] {
        self.0[point as usize]
    }

    /// Two different points.
    #[inline(always)]
    pub(super) fn two(mut self, a: Point, b: Point) -> [&'a mut [F]; 2] {
        [core::mem::take(&mut self.0[a as usize]), core::mem::take(&mut self.0[b as usize])]
    }
}

/// Every vector that a pass may need, borrowed together.
pub(super) struct Roles<'a, F> {
    pub points: Points<'a, F>,
    /// The gradient at the current point.
    pub g: &'a mut [F],
    /// The gradient at the trial; just after a step, the one before it.
    pub g_trial: &'a mut [F],
    pub d: &'a mut [F],
    /// What the preconditioner gave last, and the time before. Empty if there is none.
    pub z: &'a mut [F],
    pub z_previous: &'a mut [F],
}

/// The slab holds two points, two gradients, the direction, and two vectors for a preconditioner.
#[derive(Default)]
pub(crate) struct Vectors<F> {
    slab: Slab<F>,
    preconditioned: bool,
    gradients_swapped: bool,
    z_swapped: bool,
}

impl<F: Float> Vectors<F> {
    pub(super) fn prepare(&mut self, setup: Setup) {
        self.preconditioned = setup.preconditioned;
        self.slab.prepare(if setup.preconditioned { 7 } else { 5 }, setup.length);
    }

    #[inline(always)]
    pub(super) fn roles<'a>(&'a mut self, x: &'a mut [F]) -> Roles<'a, F> {
        let [first, second, a, b, d, u, v] = if self.preconditioned {
            self.slab.several()
        } else {
            let [first, second, a, b, d] = self.slab.several();
            [first, second, a, b, d, &mut [], &mut []]
        };
        let (g, g_trial) = if self.gradients_swapped { (b, a) } else { (a, b) };
        let (z, z_previous) = if self.z_swapped { (v, u) } else { (u, v) };
        Roles { points: Points([first, second, x]), g, g_trial, d, z, z_previous }
    }

    #[inline(always)]
    pub(super) fn point<'a>(&'a self, x: &'a [F], point: Point) -> &'a [F] {
        if point == Point::Home { x } else { self.slab.get(point as usize) }
    }

    #[inline(always)]
    pub(super) fn g(&self) -> &[F] {
        self.slab.get(2 + usize::from(self.gradients_swapped))
    }

    #[inline(always)]
    pub(super) fn g_trial(&self) -> &[F] {
        self.slab.get(3 - usize::from(self.gradients_swapped))
    }

    #[inline(always)]
    pub(super) fn d(&self) -> &[F] {
        self.slab.get(4)
    }

    #[inline(always)]
    pub(super) fn g_mut(&mut self) -> &mut [F] {
        self.slab.get_mut(2 + usize::from(self.gradients_swapped))
    }

    /// A point, and the place for its gradient.
    #[inline(always)]
    pub(super) fn question<'a>(&'a mut self, x: &'a [F], point: Point) -> (&'a [F], &'a mut [F]) {
        let [first, second, a, b] = self.slab.several();
        ([first, second, x][point as usize], if self.gradients_swapped { a } else { b })
    }

    #[inline(always)]
    pub(super) fn swap_gradients(&mut self) {
        self.gradients_swapped ^= true;
    }

    pub(super) fn swap_preconditioned(&mut self) {
        self.z_swapped ^= true;
    }

    pub(super) fn copy_home(&self, x: &mut [F], point: Point) {
        if point != Point::Home {
            x.copy_from_slice(self.slab.get(point as usize));
        }
    }

    /// Where each role lies in the slab, in the order in which a checkpoint stores them.
    #[cfg(feature = "serde")]
    pub(super) fn stored(&self) -> impl Iterator<Item = &[F]> {
        let (g, z) = (usize::from(self.gradients_swapped), usize::from(self.z_swapped));
        let order = [0, 1, 2 + g, 3 - g, 4, 5 + z, 6 - z];
        order.into_iter().take(if self.preconditioned { 7 } else { 5 }).map(|index| self.slab.get(index))
    }

    /// The vector at this position of [`stored`](Self::stored), in a run that has not yet swapped any.
    #[cfg(feature = "serde")]
    pub(super) fn stored_mut(&mut self, position: usize) -> &mut [F] {
        self.slab.get_mut(position)
    }
}
