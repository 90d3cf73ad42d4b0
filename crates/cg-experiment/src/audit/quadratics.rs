//! Tests on diagonal quadratics, where every step can be written down.

use cg_core::{Direction, Products};
use serde::Serialize;

use super::Audit;

/// A value of gᵀd/‖g‖² above this is uphill, and no accident of rounding.
pub(super) const UPHILL: f64 = 1e-6;

/// `value` to so many significant digits.
pub(super) fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

fn dot(u: &[f64], v: &[f64]) -> f64 {
    u.iter().zip(v).map(|(a, b)| a * b).sum()
}

/// CG without restarts on `½ Σ curvature·x²`, with steps chosen from outside.
#[derive(Clone)]
struct Walk<const N: usize> {
    curvatures: [f64; N],
    x: [f64; N],
    d: [f64; N],
}

impl<const N: usize> Walk<N> {
    fn new(curvatures: [f64; N], x: [f64; N]) -> Self {
        Self { curvatures, x, d: std::array::from_fn(|i| -curvatures[i] * x[i]) }
    }

    fn hessian_times(&self, v: [f64; N]) -> [f64; N] {
        std::array::from_fn(|i| self.curvatures[i] * v[i])
    }

    fn gradient(&self) -> [f64; N] {
        self.hessian_times(self.x)
    }

    fn exact_step(&self) -> f64 {
        -dot(&self.gradient(), &self.d) / dot(&self.d, &self.hessian_times(self.d))
    }

    fn advance(&mut self, audit: &Audit, step: f64) -> Products {
        let (gp, x) = (self.gradient(), self.x);
        self.x = std::array::from_fn(|i| x[i] + step * self.d[i]);
        let g = self.gradient();
        let mut products = Products::of(&g, &gp, &self.d, step);
        (products.f, products.f_previous) = (0.5 * dot(&g, &self.x), 0.5 * dot(&gp, &x));
        let Direction { g: a, d: b, y: c } = audit.method.direction(&products);
        self.d = std::array::from_fn(|i| a * g[i] + b * self.d[i] + c * (g[i] - gp[i]));
        products
    }
}

/// The largest ‖g‖/‖g₀‖ after n exact steps, over quadratics with n = 2, 3, 5 and 8 at three scales.
pub(super) fn termination_residual(audit: &Audit) -> f64 {
    fn residual<const N: usize>(audit: &Audit, scale: f64) -> f64 {
        let curvatures = std::array::from_fn(|i| scale * (1.0 + 2.5 * i as f64));
        let mut walk = Walk::<N>::new(curvatures, std::array::from_fn(|i| 3.0 / (1.0 + i as f64)));
        let length = |walk: &Walk<N>| dot(&walk.gradient(), &walk.gradient()).sqrt();
        let first = length(&walk);
        for _ in 0..N {
            walk.advance(audit, walk.exact_step());
        }
        length(&walk) / first
    }
    let at_scale =
        |scale| [residual::<2>, residual::<3>, residual::<5>, residual::<8>].map(|test| test(audit, scale));
    let residuals = [1.0, 1e-2, 1e2].into_iter().flat_map(at_scale);
    residuals.map(|residual| if residual.is_nan() { f64::INFINITY } else { residual }).fold(0.0, f64::max)
}

/// Steps that all meet the strong Wolfe conditions on `f = (a x₁² + b x₂²)/2`, after which the direction points uphill.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// a and b.
    pub curvatures: [f64; 2],
    /// The start, from which the first direction is −g.
    pub start: [f64; 2],
    /// The steps α, exactly.
    pub steps: Vec<f64>,
    /// gᵀd/‖g‖² after the last step.
    pub slope: f64,
}

const MOST_STEPS: usize = 6;
const CONDITIONS: [f64; 5] = [2.0, 5.0, 10.0, 100.0, 1000.0];
const STARTS: [[f64; 2]; 8] =
    [[1.0, 1.0], [2.0, 1.0], [1.0, 2.0], [5.0, 1.0], [10.0, 1.0], [1.0, 10.0], [100.0, 1.0], [1000.0, 1.0]];

impl Counterexample {
    /// One with the fewest steps, from a grid of round numbers.
    pub(super) fn find(audit: &Audit) -> Option<Self> {
        (1..=MOST_STEPS).find_map(|depth| {
            // The other scales matter only to a formula that is not invariant.
            let scales = [1.0, 1e-3, 1e3].into_iter();
            let mut quadratics =
                scales.flat_map(|scale| CONDITIONS.map(|condition| [scale, scale * condition]));
            quadratics.find_map(|curvatures| {
                STARTS.into_iter().find_map(|start| {
                    let (mut steps, slope) = descend(audit, &Walk::new(curvatures, start), depth)?;
                    steps.reverse();
                    Some(Self { curvatures, start, steps, slope })
                })
            })
        })
    }
}

/// Tries steps near both ends of the allowed interval, and returns those that lead uphill, the last one first.
fn descend(audit: &Audit, walk: &Walk<2>, depth: usize) -> Option<(Vec<f64>, f64)> {
    // On a quadratic, the curvature condition allows a relative error of σ in the step.
    let digits = 2 + (-libm::log10(audit.sigma)).ceil() as usize;
    [0.95, -0.95].into_iter().find_map(|share| {
        let (step, mut walk) = (round(walk.exact_step() * (1.0 + share * audit.sigma), digits), walk.clone());
        let slope = audit.slope_after_wolfe_step(&walk.advance(audit, step))?;
        let (mut steps, slope) = match slope {
            _ if slope > UPHILL => (Vec::new(), slope),
            _ if slope < -UPHILL && depth > 1 => descend(audit, &walk, depth - 1)?,
            _ => return None,
        };
        steps.push(step);
        Some((steps, slope))
    })
}
