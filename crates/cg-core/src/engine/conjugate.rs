//! The next direction of a method with no memory.

use cg_linesearch::{LastStep, Line};

use super::advance::Size;
use super::vectors::{Point, Roles};
use super::{Engine, State, Surroundings};
use crate::kernels::passes::{InferAndTurn, MeasurePreconditioned, Turn, TurnThreeTerm};
use crate::{Direction, FirstStep, Float, Products, Restart, Status};

/// The default method restarts when `|gᵀg₋|` reaches this times `‖g‖²`, or after this many times n iterations.
/// Together they save a tenth of its evaluations; Powell's own 0.2 saves less.
const POWELL: f64 = 1.0;
const ROUNDS: u64 = 4;

/// A direction, and its first trial step, before any vector is touched.
#[derive(Clone, Copy)]
struct Plan {
    direction: Direction,
    restart: Option<Restart>,
    step: f64,
}

impl<F: Float> Engine<F> {
    /// The restart that the options call for. Unless they set its rule, the default method has its own.
    #[inline]
    fn restart_due(&self, p: &Products) -> Option<Restart> {
        let State { counts, setup, .. } = &self.state;
        let own_rules = self.solver.method.is_default;
        let threshold = self.solver.powell_restart.or(own_rules.then_some(POWELL));
        if threshold.is_some_and(|threshold| p.g_gp.abs() >= threshold * p.g_g) {
            return Some(Restart::Powell);
        }
        // On a quadratic a restart only loses ground.
        let is_stale = own_rules
            && self.solver.periodic_restart.is_none()
            && counts.curved > 0
            && counts.since_restart >= ROUNDS * setup.variables;
        (is_stale || self.period_has_passed()).then_some(Restart::Periodic)
    }

    /// The method's direction, or −g if a restart is due.
    #[inline]
    fn plan(&self, p: &Products) -> Plan {
        let own = self.solver.method.direction(p);
        let downhill = own.slope(p) < 0.0 && own.slope(p).is_finite();
        let restart =
            self.restart_due(p).or((!downhill && self.solver.uphill_restart).then_some(Restart::Uphill));
        let direction = if restart.is_some() { Direction::conjugate(0.0) } else { own };

        let (mut next, mut last) = (Line::new(p.f, direction.slope(p)), Line::new(p.f_previous, p.gp_d));
        (next.direction_norm_squared, last.direction_norm_squared) = (direction.norm_squared(p), p.d_d);
        let mut step =
            self.solver.first_step.guess(&next, &LastStep { line: last, step: p.step, slope: p.g_d });
        if self.solver.method.is_default && self.solver.first_step == FirstStep::Curvature {
            // f curves more along −g than along the last direction: take the shorter step of Barzilai and Borwein.
            step = if restart.is_some() { p.step * p.d_y / p.y_y } else { step }
                / self.state.shape(p).stiffening();
        }
        Plan { direction, restart, step: if step > 0.0 && step.is_finite() { step } else { p.step } }
    }

    /// Turns at a point whose gradient is in place. `inferred` is its size if it has yet to be combined.
    #[inline]
    pub(super) fn turn(
        &mut self,
        around: &mut Surroundings<'_, '_, F>,
        mut p: Products,
        inferred: Option<Size>,
    ) {
        let preconditioned = self.state.setup.preconditioned;
        if preconditioned {
            self.precondition(around, &mut p, inferred);
        }
        let plan = self.plan(&p);
        let Plan { direction: Direction { g: a, d: b, y: c }, step, .. } = plan;
        let Self { state, kernels, vectors, .. } = self;
        let Roles { points, g, g_trial, d, z, z_previous } = vectors.roles(around.x);
        let (g, gp) = if preconditioned { (z, z_previous) } else { (g, g_trial) };
        state.trial = state.spare_point();
        let [x, trial] = points.two(state.here.point, state.trial);
        let (mut sums, _) = if c == 0.0 {
            kernels.pass(Turn { a, b, step }, [g, x], [d, trial])
        } else {
            kernels.pass(TurnThreeTerm { a, b, c, step }, [g, gp, x], [d, trial])
        };
        if preconditioned {
            sums = [plan.direction.slope(&p), plan.direction.norm_squared(&p)];
        } else {
            around.combine(&mut sums, &mut []);
        }
        self.follow(around, plan, [sums[0], sums[1], p.g_g]);
    }

    /// Takes a free step and turns, in one pass.
    #[inline]
    pub(super) fn infer_and_turn(&mut self, around: &mut Surroundings<'_, '_, F>, p: &Products, t: f64) {
        let plan = self.plan(p);
        let Self { state, kernels, vectors, .. } = self;
        if state.best.point == state.here.point {
            state.best.point = Point::other_than(state.here.point, state.here.point);
            let [x, kept] = vectors.roles(around.x).points.two(state.here.point, state.best.point);
            kept.copy_from_slice(x);
        }
        let Roles { points, g, g_trial, d, .. } = vectors.roles(around.x);
        state.trial = state.spare_point();
        let [x, trial] = points.two(state.here.point, state.trial);
        let pass =
            InferAndTurn { t, taken: p.step, a: plan.direction.g, b: plan.direction.d, step: plan.step };
        let (mut sums, largest) = kernels.pass(pass, [g_trial], [x, g, d, trial]);
        let mut maxima = [largest];
        around.combine(&mut sums, &mut maxima);
        self.set_norm(Size { g_g: sums[2], largest: maxima[0] });
        self.follow(around, plan, sums);
    }

    /// Applies the preconditioner to the gradient, and puts the products in its metric.
    fn precondition(
        &mut self,
        around: &mut Surroundings<'_, '_, F>,
        p: &mut Products,
        inferred: Option<Size>,
    ) {
        let Self { state, kernels, vectors, .. } = self;
        vectors.swap_preconditioned();
        let Roles { points, g, g_trial, z, z_previous, .. } = vectors.roles(around.x);
        if let Some(apply) = &mut around.preconditioner {
            apply(points.get(state.here.point), g, z);
        }
        let ([g_g, g_y, y_y, g_gp], _) =
            kernels.pass(MeasurePreconditioned {}, [g, g_trial, z, z_previous], []);
        let size = inferred.unwrap_or_default();
        let (mut sums, mut maxima) = ([g_g, g_y, y_y, g_gp, size.g_g], [size.largest]);
        around.combine(&mut sums, &mut maxima);
        [p.g_g, p.g_y, p.y_y, p.g_gp, _] = sums;
        if inferred.is_some() {
            self.set_norm(Size { g_g: sums[4], largest: maxima[0] });
        }
        if let Some(event) = &mut self.event {
            event.products = Some(*p);
        }
    }

    /// Begins the search along the direction just written, unless the vectors show it not to point downhill.
    #[inline]
    fn follow(&mut self, around: &mut Surroundings<'_, '_, F>, plan: Plan, [slope, d_d, g_g]: [f64; 3]) {
        let state = &mut self.state;
        (state.slope, state.d_d, state.g_g, state.step) = (slope, d_d, g_g, plan.step);
        if slope < 0.0 && slope.is_finite() {
            self.set_heading(plan.direction, plan.restart);
        } else if self.state.here.inferred {
            self.verify(plan.step);
        } else if self.solver.uphill_restart {
            self.descend(around, Some(Restart::Uphill));
        } else {
            self.set_heading(plan.direction, plan.restart);
            self.stop(Status::NotDescent);
        }
    }
}
