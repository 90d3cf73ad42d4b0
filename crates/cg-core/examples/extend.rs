//! A formula, a line search and a test function, all added from outside the crates.
//!
//! Run with `cargo run --example extend`.

use cg_core::{Method, Products, Solver};
use cg_linesearch::{Line, LineSearch, ParameterError, Sample, Search, Step};
use cg_problems::shapes::pairs;
use cg_problems::{Point, Problem, Sizes};

/// `β = max(0, gᵀy) / max(‖g₋‖², d₋ᵀy)`: the more cautious of PRP and HS.
fn cautious(p: &Products) -> f64 {
    p.g_y.max(0.0) / p.gp_gp.max(p.d_y)
}

/// Doubles the step until it is too long, then bisects until the strong Wolfe conditions hold. The driver limits
/// the trials and refuses a step that is not finite.
struct Bisection {
    sigma: f64,
    short: f64,
    long: Option<f64>,
}

impl LineSearch for Bisection {
    fn start(&mut self, _: &Line, first: f64) -> Step {
        (self.short, self.long) = (0.0, None);
        Step::Try(first)
    }

    fn tell(&mut self, line: &Line, sample: Sample) -> Step {
        let decreases = sample.value <= line.armijo_bound(1e-4, sample.step) + line.noise;
        if decreases && sample.slope.abs() <= -self.sigma * line.slope {
            return Step::Accept;
        }
        if decreases && sample.slope < 0.0 {
            self.short = sample.step;
        } else {
            self.long = Some(sample.step);
        }
        Step::Try(self.long.map_or(2.0 * self.short, |long| 0.5 * (self.short + long)))
    }
}

const BISECTION: Search =
    Search::new("bisection", "strong Wolfe by doubling and halving", &[("sigma", 0.1)], |parameters| {
        let [sigma] = parameters.values();
        ParameterError::require(0.0 < sigma && sigma < 1.0, "0 < sigma < 1")?;
        Ok(Box::new(Bisection { sigma, short: 0.0, long: None }))
    });

/// `cosh(a − 1) + 50 (b − a²)²`, and its two derivatives.
fn gully([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    let valley = b - a * a;
    ((a - 1.0).cosh() + 50.0 * valley * valley, [(a - 1.0).sinh() - 200.0 * a * valley, 100.0 * valley])
}

const GULLY: Problem = Problem::new("gully", |x, g| pairs(x, g, gully))
    .with_sizes(Sizes::multiples_of(2))
    .with_start(Point::Repeat(&[-2.0, 1.0]));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mine = Solver::new().method(Method::from_beta("cautious", cautious)).search(BISECTION);
    for (name, solver) in [("cautious with bisection", mine), ("the default", Solver::new())] {
        let mut x = GULLY.start(1000)?;
        let report = solver.minimize(|x: &[f64], g: &mut [f64]| GULLY.evaluate(x, g), &mut x)?;
        println!("{name}: {report}\n");
        assert!(
            report.converged() && x.iter().all(|x| (x - 1.0).abs() < 1e-4),
            "the minimum is at (1, …, 1)"
        );
    }
    Ok(())
}
