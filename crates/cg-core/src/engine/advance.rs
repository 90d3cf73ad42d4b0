//! From one iterate to the next.

use super::free_step::{Drift, FreeStep};
use super::measure::{Trial, unit_for};
use super::state::{Iterate, Phase};
use super::vectors::Roles;
use super::{Engine, Event, Surroundings};
use crate::kernels::passes::{Descend, Infer};
use crate::{Direction, FirstStep, Float, Heading, Norm, Period, Products, Restart, Status};

impl<F: Float> Engine<F> {
    pub(super) fn begin(&mut self, around: &mut Surroundings<'_, '_, F>, trial: &Trial) {
        if !trial.is_finite() {
            self.state.best.f = trial.iterate.f;
            return self.stop(Status::InvalidStart);
        }
        self.move_to(trial);
        self.set_goals();
        self.state.reach = first_reach(self.state.reach, trial);
        self.event = Some(Event::default());
        if !self.stops_or_rescales(trial) {
            self.state.g_g = trial.g_g;
            self.descend(around, None);
        }
    }

    /// Steps to the trial point.
    #[inline]
    pub(super) fn advance(&mut self, around: &mut Surroundings<'_, '_, F>, trial: &Trial) {
        let products = self.products(trial);
        self.state.noise.fade::<F>(self.state.here.f);
        self.move_to(trial);
        self.count_step(&products);
        if self.stops_or_rescales(trial) {
            return;
        }
        if self.history.is_used() {
            self.turn_with_memory(around, &products, None);
        } else {
            self.turn(around, products, None);
        }
    }

    /// Steps to the minimiser of the parabola through the trial, without evaluating there.
    #[inline]
    pub(super) fn advance_freely(
        &mut self,
        around: &mut Surroundings<'_, '_, F>,
        trial: &Trial,
        free: FreeStep,
    ) {
        let FreeStep { t, f, error } = free;
        let at_trial = self.products(trial);
        // With y that of the trial, the new gradient is g + (t − 1) y and its change is t y.
        let Products { g_y, y_y, .. } = at_trial;
        let (g_g, g_y) =
            (at_trial.g_g + (t - 1.0) * (2.0 * g_y + (t - 1.0) * y_y), t * (g_y + (t - 1.0) * y_y));
        let products = Products {
            g_g,
            g_gp: g_g - g_y,
            g_y,
            y_y: t * t * y_y,
            g_d: 0.0,
            d_y: -at_trial.gp_d,
            step: t * at_trial.step,
            f: f * self.state.unit,
            ..at_trial
        };
        self.state.noise.fade::<F>(self.state.here.f);
        self.state.here = Iterate { f, inferred: true, ..self.state.here };
        self.count_step(&products);
        self.state.drift.error = error;
        if self.history.is_used() {
            self.turn_with_memory(around, &products, Some(t));
        } else if self.state.setup.preconditioned {
            let size = self.infer(around, t, products.step);
            self.turn(around, products, Some(size));
        } else {
            self.infer_and_turn(around, &products, t);
        }
        if matches!(self.state.phase, Phase::Search { .. }) && self.reason_to_stop().is_some() {
            self.verify(self.state.step);
        }
    }

    /// Writes the inferred point and its gradient. Returns this process's part of the gradient's size.
    pub(super) fn infer(&mut self, around: &mut Surroundings<'_, '_, F>, t: f64, taken: f64) -> Size {
        let Self { state, kernels, vectors, .. } = self;
        let Roles { points, g, g_trial, d, .. } = vectors.roles(around.x);
        let point = state.spare_point();
        let [x, next] = points.two(state.here.point, point);
        let ([g_g], largest) = kernels.pass(Infer { t, taken }, [x, d, g], [next, g_trial]);
        vectors.swap_gradients();
        state.here.point = point;
        Size { g_g, largest }
    }

    /// Takes the norm of an inferred gradient, once its size is that over all processes.
    #[inline]
    pub(super) fn set_norm(&mut self, size: Size) {
        let norm = if self.solver.norm == Norm::Euclidean { libm::sqrt(size.g_g) } else { size.largest };
        self.state.here.norm = norm / self.state.unit;
    }

    #[inline]
    fn products(&self, trial: &Trial) -> Products {
        let state = &self.state;
        Products {
            g_g: trial.g_g,
            g_gp: trial.g_gp,
            gp_gp: state.g_g,
            g_y: trial.g_y,
            y_y: trial.y_y,
            g_d: trial.slope,
            gp_d: state.slope,
            d_y: trial.slope - state.slope,
            d_d: state.d_d,
            step: state.step,
            f: state.unit * trial.iterate.f,
            f_previous: state.unit * state.here.f,
        }
    }

    #[inline]
    fn count_step(&mut self, products: &Products) {
        let state = &mut self.state;
        state.counts.iterations += 1;
        state.counts.curved += u64::from(!state.shape(products).is_parabola());
        state.counts.since_restart += 1;
        state.reach = products.step * libm::sqrt(products.d_d);
        let plain = !self.history.is_used() && !state.setup.preconditioned;
        self.event = Some(Event { step: products.step, products: plain.then_some(*products), heading: None });
    }

    /// Makes the evaluated point the current one.
    #[inline]
    pub(super) fn move_to(&mut self, trial: &Trial) {
        self.vectors.swap_gradients();
        self.state.here = trial.iterate;
        self.state.drift = Drift { error: 0.0, anchor: trial.iterate.f, ..self.state.drift };
    }

    /// At an evaluated iterate: ends the run, or asks for a point to restart from, if either is due.
    #[inline]
    pub(super) fn stops_or_rescales(&mut self, trial: &Trial) -> bool {
        if let Some(status) = self.reason_to_stop() {
            if status == Status::Stalled && self.has_left_a_better_point() {
                self.return_to(self.state.best.point, Restart::Recovery);
            } else {
                self.stop(status);
            }
            return true;
        }
        if self.is_in_range(trial.largest) {
            return false;
        }
        // f is multiplied by the unit too, and must stay finite.
        let unit = unit_for(trial.largest.max(1e-200 * trial.iterate.f.abs()));
        if unit == self.state.unit {
            return false;
        }
        self.set_unit(1.0);
        self.set_unit(unit);
        self.return_to(trial.iterate.point, Restart::Rescaled);
        true
    }

    #[inline]
    pub(super) fn period_has_passed(&self) -> bool {
        self.solver.periodic_restart.is_some_and(|period| {
            let period = match period {
                Period::Iterations(count) => count,
                Period::Dimensions(count) => count.saturating_mul(self.state.setup.variables),
            };
            self.state.counts.since_restart >= period
        })
    }

    /// Forgets the past and searches along −g, preconditioned if there is a preconditioner.
    pub(super) fn descend(&mut self, around: &mut Surroundings<'_, '_, F>, restart: Option<Restart>) {
        let Self { state, kernels, vectors, .. } = self;
        let Roles { points, g, d, z, .. } = vectors.roles(around.x);
        if let Some(apply) = &mut around.preconditioner {
            apply(points.get(state.here.point), g, z);
        }
        let (mut sums, _) =
            kernels.pass(Descend {}, [g, if state.setup.preconditioned { z } else { g }], [d]);
        around.combine(&mut sums, &mut []);
        let [slope] = sums;
        if !(slope < 0.0) && state.here.inferred {
            return self.verify(1.0);
        }
        (state.g_g, state.slope, state.d_d) = (-slope, slope, -slope);
        self.history.forget();
        self.set_heading(Direction::conjugate(0.0), restart);
        let natural = self.state.setup.preconditioned && self.state.counts.iterations == 0;
        let step = if natural || self.solver.first_step == FirstStep::Unit {
            1.0 / self.state.unit
        } else {
            self.state.reach / libm::sqrt(-slope)
        };
        if !(slope < 0.0) {
            return self.stop(if self.state.setup.preconditioned {
                Status::NotDescent
            } else {
                Status::Stalled
            });
        }
        self.place(around, if step > 0.0 && step.is_finite() { step } else { 1.0 });
    }

    /// Records the direction whose slope and length are now in the state, and begins its search.
    #[inline]
    pub(super) fn set_heading(&mut self, direction: Direction, restart: Option<Restart>) {
        let state = &mut self.state;
        (state.phase, state.wants_gradient) = (Phase::Search { begun: false }, true);
        if restart.is_some() {
            state.counts.restarts += 1;
            (state.counts.since_restart, state.counts.curved) = (0, 0);
        }
        if let Some(event) = &mut self.event {
            event.heading = Some(Heading { direction, slope: state.slope, norm_squared: state.d_d, restart });
        }
    }
}

/// `‖g‖²` and the largest component of a gradient.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    pub g_g: f64,
    pub largest: f64,
}

/// The length of the very first trial step, from what the start says of the scale of x: half its own size, and the
/// distance at which f would reach zero on a parabola.
fn first_reach(largest_x: f64, start: &Trial) -> f64 {
    let spread = libm::sqrt(start.g_g) / start.largest;
    let spread = if spread.is_finite() { spread.max(1.0) } else { 1.0 };
    let by_x = 0.5 * largest_x * spread;
    let by_f = 2.0 * start.iterate.f.abs() / (start.largest * spread);
    match (by_x > 0.0, by_f > 0.0 && by_f.is_finite()) {
        (true, true) => by_x.min(by_f.max(1e-3 * by_x)),
        (true, false) => by_x,
        (false, true) => by_f,
        (false, false) => 1.0,
    }
}
