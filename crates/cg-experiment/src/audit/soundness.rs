//! Is it sound?

use cg_core::{Direction, Products};
use serde::Serialize;

use super::difference::{Evidence, Sample};
use super::quadratics::{Counterexample, UPHILL, termination_residual};
use super::search::Samples;
use super::trials::Trials;
use super::{Audit, State};

/// Linear CG leaves about 1e-15 on the test quadratics.
const TERMINATED: f64 = 1e-10;

/// The outcome of tests, not proofs, of the properties on which convergence theorems rest.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Soundness {
    /// Whether β had a value in some state and was negative in none.
    pub non_negative: bool,
    /// A state in which it is negative, and its value there.
    pub negative_at: Option<(State, f64)>,
    /// Whether β had a value in some state and never changed when f was multiplied by a constant.
    pub scale_invariant: bool,
    /// Whether exact steps reach the minimiser of a quadratic in n iterations.
    pub quadratic_termination: bool,
    /// The largest ‖g‖/‖g₀‖ after those n steps; infinite if the method broke down.
    pub quadratic_residual: f64,
    /// Whether the direction points downhill.
    pub descent: Descent,
    /// The number of steps in the formula's own trial runs.
    pub steps: usize,
    /// At how many of them β was NaN or infinite. The solver then restarts along −g.
    pub undefined_steps: usize,
    /// A state in which β is NaN or infinite, and not by coincidence.
    pub undefined_at: Option<State>,
}

/// The slope of the direction after steps that meet the strong Wolfe conditions.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Descent {
    /// The constant of the curvature condition.
    pub sigma: f64,
    /// Whether any direction pointed uphill, in a trial run or in the counterexample.
    pub can_point_uphill: bool,
    /// The largest gᵀd/‖g‖² in the trial runs. Steepest descent has −1, and above 0 is uphill.
    pub worst_slope: Option<f64>,
    /// The problem and the iteration at which that was seen.
    pub worst_at: Option<String>,
    /// A small case in which it points uphill.
    pub counterexample: Option<Counterexample>,
}

impl Soundness {
    pub(super) fn of(audit: &Audit, samples: &Samples, trials: &Trials) -> Self {
        let beta = |products: &Products| audit.method.direction(products).d;
        let defined = || samples.all.iter().filter(|(_, sample)| beta(&sample.products).is_finite());
        let is_negative = |sample: &Sample| {
            let clamped = |p: &Products| Direction { d: 0.0, ..audit.method.direction(p) };
            beta(&sample.products) < 0.0 && audit.compare(sample, clamped, |_| 0.0) == Evidence::Different
        };
        let negative = defined().find(|(_, sample)| is_negative(sample));
        // Most formulas divide by zero through some coincidence, which the comparison's shaking undoes.
        let undefined = samples.all.iter().find(|(_, sample)| {
            !beta(&sample.products).is_finite()
                && audit.compare(sample, |_| Direction::conjugate(0.0), |_| 0.0) == Evidence::Different
        });

        let residual = termination_residual(audit);
        let counterexample = Counterexample::find(audit);
        let (worst_slope, worst_at) = trials.worst_slope.clone().unzip();
        let can_point_uphill = counterexample.is_some() || worst_slope.is_some_and(|slope| slope > UPHILL);
        let has_values = defined().next().is_some();
        Self {
            non_negative: has_values && negative.is_none() && !trials.samples.iter().any(is_negative),
            negative_at: negative.map(|(state, sample)| (*state, beta(&sample.products))),
            scale_invariant: has_values && !defined().any(|(_, sample)| changes_with_scale(audit, sample)),
            quadratic_termination: residual < TERMINATED,
            quadratic_residual: residual,
            descent: Descent { sigma: audit.sigma, can_point_uphill, worst_slope, worst_at, counterexample },
            steps: trials.samples.len(),
            undefined_steps: trials
                .samples
                .iter()
                .filter(|sample| !beta(&sample.products).is_finite())
                .count(),
            undefined_at: undefined.map(|(state, _)| *state),
        }
    }
}

/// Multiplying f by c multiplies the gradients and the direction by c, and divides the step by c.
fn changes_with_scale(audit: &Audit, sample: &Sample) -> bool {
    // Powers of two leave the bits of an invariant formula as they are.
    [4.0, 1.0 / 1_048_576.0].into_iter().any(|c: f64| {
        let scaled = |p: &Products| {
            let mut p = *p;
            let Products { g_g, g_gp, gp_gp, g_y, y_y, g_d, gp_d, d_y, d_d, .. } = &mut p;
            [g_g, g_gp, gp_gp, g_y, y_y, g_d, gp_d, d_y, d_d]
                .into_iter()
                .for_each(|product| *product *= c * c);
            (p.step, p.f, p.f_previous) = (p.step / c, p.f * c, p.f_previous * c);
            p
        };
        audit.compare(sample, |p| audit.method.direction(&scaled(p)), |p| audit.rounding(&scaled(p)))
            == Evidence::Different
    })
}
