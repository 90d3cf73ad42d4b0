//! Judges a typed β: is it new, is it sound, is it better?
//!
//! Every finding comes from seeded numerical tests, and is the same on every machine. A counterexample settles a
//! question; the absence of one is evidence, not proof.
//!
//! ```
//! use cg_experiment::audit::Audit;
//! use cg_experiment::{Instance, Runner, Start};
//!
//! let amzr = "tau = norm(gp)/norm(g); dot(g, tau*g - gp) / (tau * norm(gp)^2)";
//! let instances = vec![Instance::new("ext-rosenbrock", 10, Start::standard())?];
//! let findings = Audit::new(amzr, &[])?.instances(instances).run(&Runner::new())?;
//! assert_eq!(findings.novelty.identical_to, ["wyl", "amzr"]);
//! assert!(findings.soundness.non_negative);
//! # Ok::<(), cg_experiment::Error>(())
//! ```

mod difference;
mod fit;
mod novelty;
mod performance;
mod quadratics;
mod search;
mod soundness;
mod states;
#[cfg(test)]
mod tests;
mod trials;
mod verdict;

use cg_core::{Method, Search};
use cg_formula::Beta;
use serde::Serialize;

pub use self::novelty::{NearMiss, Novelty};
pub use self::performance::{Performance, Rival, Score, Standing};
pub use self::quadratics::Counterexample;
pub use self::soundness::{Descent, Soundness};
pub use self::states::State;
use crate::{Contender, Error, Instance, Results, Runner, typed_method};

/// The label of the audited formula in records and figures.
const LABEL: &str = "formula";

/// The constant of sufficient decrease in the strong Wolfe tests.
const DELTA: f64 = 1e-4;

/// A formula and how to examine it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Audit {
    beta: Beta,
    method: Method,
    contender: Contender,
    sigma: f64,
    search: String,
    instances: Vec<Instance>,
    replicas: u32,
}

/// What an [`Audit`] found. It serialises as `cg audit --json` prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// The conclusion, in one sentence.
    pub verdict: String,
    /// Is it new?
    #[serde(flatten)]
    pub novelty: Novelty,
    /// Is it sound?
    pub soundness: Soundness,
    /// Is it better?
    pub performance: Performance,
    /// The runs behind `performance`.
    #[serde(skip)]
    pub results: Results,
}

impl Audit {
    /// The full audit of `formula`: the catalogue's bounded functions at n = 10, 100 and 1,000, with four replicas.
    pub fn new(formula: &str, parameters: &[(&str, f64)]) -> Result<Self, Error> {
        let contender = Contender::beta(LABEL, formula, parameters)?;
        let beta = Beta::parse(formula, parameters).map_err(Error::invalid)?;
        Ok(Self {
            method: typed_method(LABEL, beta.clone()),
            beta,
            contender,
            sigma: 0.1,
            search: Search::default().to_string(),
            instances: bounded_functions(&[10, 100, 1000]),
            replicas: 4,
        })
    }

    /// Compares at n = 20 alone, with two replicas. The tests of novelty and soundness stay the same.
    pub fn quick(self) -> Self {
        Self { instances: bounded_functions(&[20]), replicas: 2, ..self }
    }

    /// Compares on these instances.
    pub fn instances(self, instances: Vec<Instance>) -> Self {
        Self { instances, ..self }
    }

    /// Examines the β in the modified direction, for which gᵀd = −‖g‖².
    pub fn modified(self) -> Result<Self, Error> {
        Ok(Self { method: self.method.modified(), contender: self.contender.modified()?, ..self })
    }

    /// Sets σ in the strong Wolfe conditions under which descent is tested: 0.1 unless set.
    pub fn sigma(self, sigma: f64) -> Result<Self, Error> {
        if !(DELTA < sigma && sigma < 1.0) {
            return Err(Error::invalid(format!("sigma must lie between {DELTA} and 1, not {sigma}")));
        }
        Ok(Self { sigma, ..self })
    }

    /// Sets the line search that the formula shares with PRP+, Hager–Zhang and Dai–Kou in the comparison, as in
    /// `strong-wolfe(sigma=0.4)`.
    pub fn search(self, search: &str) -> Result<Self, Error> {
        self.contender.clone().with("search", search)?;
        Ok(Self { search: search.trim().to_owned(), ..self })
    }

    /// Makes all the tests. `runner` makes two batches of runs: a few short trials, then the comparison.
    pub fn run(&self, runner: &Runner<'_>) -> Result<Findings, Error> {
        let trials = trials::Trials::run(self, runner)?;
        let samples = search::Samples::gather(&self.beta);
        let novelty = Novelty::of(self, &samples, &trials);
        let soundness = Soundness::of(self, &samples, &trials);
        let (performance, results) = Performance::of(self, runner)?;
        let verdict = verdict::sentence(&novelty, &soundness, &performance);
        Ok(Findings { verdict, novelty, soundness, performance, results })
    }
}

/// On a function that is unbounded below, a method that finds the way down would count as failing.
fn bounded_functions(sizes: &[usize]) -> Vec<Instance> {
    let mut instances = Instance::catalogue(sizes);
    instances.retain(|instance| {
        cg_problems::find(instance.problem()).is_ok_and(|problem| !problem.is_unbounded())
    });
    instances
}
