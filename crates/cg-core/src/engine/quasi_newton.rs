//! The next direction of the default method with a memory: `d = −Hg`.
//!
//! This is CG preconditioned by the limited-memory BFGS matrix H. Because `Hy = s`, the preconditioned β of Hager
//! and Zhang (2013) vanishes, and the direction is that of L-BFGS.

use super::advance::Size;
use super::measure::most_sums;
use super::state::Phase;
use super::vectors::Roles;
use super::{Engine, Surroundings};
use crate::kernels::passes::{InferAndRemember, Remember, RememberAndScale};
use crate::kernels::{Combine, Part, Project};
use crate::{Float, Products, Restart};

/// The memory is cleared after this many steps that were no parabolas. Long steps down a curved valley keep the
/// gradient across it large, and a few short ones may show that the floor already meets the tolerance.
const MOST_CURVED: u64 = 400;

impl<F: Float> Engine<F> {
    /// Turns at the trial that was measured, or, after a free step, at a point `free` times as far.
    pub(super) fn turn_with_memory(
        &mut self,
        around: &mut Surroundings<'_, '_, F>,
        p: &Products,
        free: Option<f64>,
    ) {
        // Storing a shorter s with the same y says that f curves more than it did along the step.
        let taken = p.step / self.state.shape(p).stiffening();
        let s_y = taken * p.d_y;
        let is_stale = self.solver.periodic_restart.is_none() && self.state.counts.curved >= MOST_CURVED;
        let restart = if is_stale || self.period_has_passed() { Restart::Periodic } else { Restart::Uphill };
        let usable = s_y > 0.0 && restart != Restart::Periodic;
        let inferred = if usable {
            let inferred = self.remember(around, p, free, taken);
            self.history.first_loop();
            self.project(around);
            inferred
        } else {
            free.map(|t| self.infer(around, t, p.step))
        };
        let (size, count) = (inferred.unwrap_or_default(), if usable { self.history.len() } else { 0 });
        let mut maxima = [size.largest];
        self.sums[0] = size.g_g;
        around.combine(&mut self.sums[..3 + count], &mut maxima);
        if inferred.is_some() {
            self.set_norm(Size { g_g: self.sums[0], largest: maxima[0] });
        }
        let (g_r, scale) = (self.sums[1], s_y / self.sums[2]);
        let slope =
            if usable { -(scale * g_r + self.history.second_loop(scale, &self.sums[3..])) } else { 0.0 };
        if !(slope < 0.0 && slope.is_finite()) {
            return self.descend(around, Some(restart));
        }

        let Self { state, kernels, history, vectors, .. } = self;
        let Roles { points, d, .. } = vectors.roles(around.x);
        (state.phase, state.wants_gradient) = (Phase::Search { begun: false }, true);
        (state.trial, state.slope, state.step) = (state.spare_point(), slope, 1.0);
        let [x, trial] = points.two(state.here.point, state.trial);
        let combine = Combine { s: history.steps(), weights: history.weights(), scale, x };
        kernels.walk(&combine, [d, trial], &mut []);
    }

    /// Stores the pair `(taken · d, y)`, from the sums that measured its trial. After a free step it also writes the
    /// inferred point, and returns this process's part of the size of its gradient.
    fn remember(
        &mut self,
        around: &mut Surroundings<'_, '_, F>,
        p: &Products,
        free: Option<f64>,
        taken: f64,
    ) -> Option<Size> {
        let t = free.unwrap_or(1.0);
        let (along, across) = (1.0 / self.sums[4], 1.0 / (t * t * self.sums[5]));
        let updates = !self.state.setup.preconditioned && along.is_normal() && across.is_normal();
        let inferred = free.filter(|_| !updates).map(|t| self.infer(around, t, p.step));

        let Self { state, kernels, history, vectors, sums, .. } = self;
        let Roles { points, g, g_trial, d, .. } = vectors.roles(around.x);
        let older = sums[most_sums(0)..most_sums(history.len())].as_chunks().0.iter();
        let older = older.map(|&[s_g, s_y]| (s_g + (t - 1.0) * s_y, t * s_y));
        let [s, y, diagonal] = history.push((taken * p.g_d, taken * p.d_y), older);
        if !updates {
            kernels.pass(Remember { taken }, [g, g_trial, d], [s, y]);
        } else if free.is_none() {
            kernels.pass(RememberAndScale { taken, along, across }, [g, g_trial, d], [s, y, diagonal]);
        } else {
            let point = state.spare_point();
            let [x, next] = points.two(state.here.point, point);
            let pass = InferAndRemember { t, taken, along, across };
            let ([g_g], largest) = kernels.pass(pass, [x, d, g_trial], [next, g, s, y, diagonal]);
            state.here.point = point;
            return Some(Size { g_g, largest });
        }
        inferred
    }

    /// Leaves `r`, the gradient after the first loop and the diagonal or the preconditioner, in `d`.
    fn project(&mut self, around: &mut Surroundings<'_, '_, F>) {
        let Self { state, kernels, history, vectors, .. } = self;
        let Roles { points, g, d, z, z_previous, .. } = vectors.roles(around.x);
        let (y, weights, sums) = (history.changes(), history.weights(), &mut self.sums[1..3 + history.len()]);
        let Some(apply) = &mut around.preconditioner else {
            kernels.walk(
                &Project { y, weights, g, part: Part::Whole { diagonal: history.diagonal() } },
                [d],
                sums,
            );
            return;
        };
        let x = points.get(state.here.point);
        kernels.walk(&Project { y, weights, g, part: Part::Before }, [z], &mut []);
        apply(x, z, d);
        apply(x, history.pair(0).1, z_previous);
        kernels.walk(
            &Project { y, weights, g, part: Part::After { preconditioned_y: z_previous } },
            [d],
            sums,
        );
    }
}
