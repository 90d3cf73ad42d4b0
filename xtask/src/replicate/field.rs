//! Every method and the default on all the papers' instances, under one rule.

use anyhow::Result;
use cg_core::Method;
use cg_experiment::{Contender, Results};

use super::paper::folder;
use super::runs::Runs;
use super::sample::Sample;

/// Its name for `--paper`, and its folder in `xtask/papers` and in the output.
pub(super) const FIELD: &str = "field";

/// Above this size the budget is [`LARGE_BUDGET`]: failing runs there would take most of the command's time.
pub(super) const LARGE: usize = 1000;
pub(super) const LARGE_BUDGET: u64 = 2000;

pub(super) struct Field {
    /// Of the small instances, and of the large ones if there are any.
    pub results: Vec<Results>,
    /// Its first solver is the default.
    pub sample: Sample,
}

impl Field {
    pub(super) fn make(runs: &Runs) -> Result<Self> {
        let mut small = runs.load(&folder(FIELD).join("spec.toml"))?;
        for method in Method::all().filter(|method| method.id() != Method::default().id()) {
            small.add_solver(Contender::method(method.id(), method.id())?)?;
        }
        small.set_standard_rule()?;
        let mut large = small.clone();
        small.retain_instances(|_, instance| instance.n() <= LARGE);
        large.retain_instances(|_, instance| instance.n() > LARGE);
        large.set_option("max-evaluations", &LARGE_BUDGET.to_string())?;

        let mut results = vec![runs.make("all methods, small instances", &small)?];
        let mut sample = Sample::split(&results[0]).remove(0);
        if large.runs() > 0 {
            results.push(runs.make("all methods, large instances", &large)?);
            for ((_, runs), (_, more)) in
                sample.columns.iter_mut().zip(Sample::split(&results[1]).remove(0).columns)
            {
                runs.extend(more);
            }
        }
        Ok(Self { results, sample })
    }
}
