//! Short runs of the formula under the strong Wolfe conditions, watched step by step.

use cg_core::{Direction, Iteration, Products};

use super::difference::Sample;
use super::{Audit, DELTA, bounded_functions};
use crate::{Error, Plan, Runner};

/// Small, so that the products are accurate; and a multiple of 2, 3 and 4, which the functions ask for.
const SIZE: usize = 12;
const ITERATIONS: &str = "100";

pub(super) struct Trials {
    /// One for each step of each run.
    pub(super) samples: Vec<Sample>,
    /// The largest gᵀd/‖g‖² after a step that met the conditions, and where it was.
    pub(super) worst_slope: Option<(f64, String)>,
}

#[derive(Default)]
struct Watch {
    steps: Vec<(u64, Sample)>,
    /// How many times longer than the last direction its terms were. Its error is larger by as much.
    cancellation: f64,
}

impl Watch {
    fn see(&mut self, at: &Iteration<'_, f64>) {
        // A rescaled f is not the f that the formula was written for.
        let Some(products) = at.products.filter(|p| at.scale == 1.0 && p.g_g > 0.0) else {
            self.cancellation = 1.0;
            return;
        };
        let sample = Sample::new(products);
        self.steps.push((
            at.iteration,
            Sample { noise: 4.0 * self.cancellation.max(1.0) * sample.noise, ..sample },
        ));
        self.cancellation = at.heading.map_or(1.0, |heading| {
            let Direction { g, d, .. } = heading.direction;
            ((1.0 + g.abs()) * products.g_g.sqrt() + d.abs() * products.d_d.sqrt())
                / heading.norm_squared.sqrt()
        });
    }
}

impl Trials {
    pub(super) fn run(audit: &Audit, runner: &Runner<'_>) -> Result<Self, Error> {
        let search = format!("strong-wolfe(delta={DELTA},sigma={})", audit.sigma);
        let mut plan =
            Plan::new(vec![audit.contender.clone().with("search", &search)?], bounded_functions(&[SIZE]))?;
        plan.set_option("max-iterations", ITERATIONS)?;
        plan.set_timing(false);
        let (results, watches) = runner.observe(&plan, |_| Watch::default(), Watch::see)?;

        let mut trials = Self { samples: Vec::new(), worst_slope: None };
        for (record, watch) in results.records().iter().zip(watches) {
            for (iteration, sample) in watch.steps {
                trials.samples.push(sample);
                let slope = audit.slope_after_wolfe_step(&sample.products);
                if let Some(slope) =
                    slope.filter(|&slope| trials.worst_slope.as_ref().is_none_or(|worst| slope > worst.0))
                {
                    let place = format!("{}, n = {}, iteration {iteration}", record.problem, record.n);
                    trials.worst_slope = Some((slope, place));
                }
            }
        }
        Ok(trials)
    }
}

impl Audit {
    /// gᵀd/‖g‖² for the formula's own direction, before any restart; if the step met the strong Wolfe conditions
    /// and the ratio is not lost in rounding.
    pub(super) fn slope_after_wolfe_step(&self, p: &Products) -> Option<f64> {
        let is_wolfe = p.g_d.abs() <= -self.sigma * p.gp_d && p.f <= p.f_previous + DELTA * p.step * p.gp_d;
        let direction = self.method.direction(p);
        let ratio = direction.slope(p) / p.g_g;
        let error = f64::EPSILON * (direction.g.abs() + direction.d.abs() * (p.d_d / p.g_g).sqrt());
        (is_wolfe && ratio.is_finite() && error < 1e-9 * ratio.abs().max(1.0)).then_some(ratio)
    }
}
