//! A paper as data: its spec for the runner, and what `claims.toml` says about it.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use cg_experiment::{Contender, Instance, Plan};
use serde::Deserialize;

use super::contours::Contours;
use super::inequalities::Inequality;
use super::published::Published;
use super::rules::Rule;
use super::sample::{Cost, require_labels};

/// The folders of `xtask/papers` that hold a paper, in the order of the report.
pub(super) const PAPERS: [&str; 5] = ["salleh", "albayati", "sulaiman", "zhou", "mohammed"];

pub(super) type Options = BTreeMap<String, String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Paper {
    #[serde(skip)]
    pub id: &'static str,
    pub name: String,
    pub citation: String,
    pub notes: Vec<String>,
    /// Two labels of one formula, whose gap is noise alone.
    pub control: Option<[String; 2]>,
    tables: Option<Tables>,
    #[serde(skip)]
    pub published: Published,
    #[serde(default)]
    pub profiles: Vec<ProfileFigure>,
    #[serde(default)]
    pub contours: Vec<Contours>,
    /// What the paper leaves open, and what its spec chooses.
    pub unstated: Vec<[String; 2]>,
    pub variants: Vec<Variant>,
    pub claims: Vec<Claim>,
    pub theorems: Vec<Theorems>,
}

/// The layout of a paper's `published.csv`.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Tables {
    Albayati,
    Zhou,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ProfileFigure {
    pub name: String,
    pub cost: Cost,
}

/// Another reasonable choice for something that the paper leaves open.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Variant {
    /// The name of its file of runs.
    pub id: String,
    pub name: String,
    /// Set on every solver.
    #[serde(default)]
    options: Options,
    /// Set on the solver with this label.
    #[serde(default)]
    solvers: BTreeMap<String, Options>,
    /// A function, and the one to run in its place.
    #[serde(default)]
    problems: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Claim {
    pub id: String,
    pub says: String,
    /// Left out where the rule reads it from the printed tables.
    pub published: Option<String>,
    pub rule: Rule,
}

/// Inequalities to check along the runs of some of the spec's solvers.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Theorems {
    pub methods: Vec<String>,
    /// How these runs differ from the spec's, in words.
    pub setting: Option<String>,
    #[serde(default)]
    pub options: Options,
    #[serde(default)]
    pub every_search: bool,
    /// Whether to pass over steps on which rounding kept the exact search from its tolerance.
    #[serde(default)]
    pub exact_steps: bool,
    /// Each with its name in the paper.
    pub checks: Vec<(String, Inequality)>,
}

/// The folder of a paper, or of the comparison of all methods.
pub(super) fn folder(id: &str) -> PathBuf {
    crate::workspace_root().join("xtask/papers").join(id)
}

impl Paper {
    pub(super) fn load(id: &'static str) -> Result<Self> {
        let path = folder(id).join("claims.toml");
        let read = || -> Result<Self> { Ok(toml::from_str(&fs::read_to_string(&path)?)?) };
        let paper = read().with_context(|| format!("reading {}", path.display()))?;
        let printed = folder(id).join("published.csv");
        let published = match paper.tables {
            None => Ok(Published::default()),
            Some(Tables::Albayati) => Published::albayati(&printed),
            Some(Tables::Zhou) => Published::zhou(&printed),
        };
        let published = published.with_context(|| format!("reading {}", printed.display()))?;
        Ok(Self { id, published, ..paper })
    }

    /// Refuses a paper that speaks of a solver which its spec lacks, or has a rule that cannot be applied.
    pub(super) fn check(&self, plan: &Plan) -> Result<()> {
        let known = || plan.solvers().iter().map(Contender::label);
        for claim in &self.claims {
            let checked = claim.rule.labels().and_then(|labels| require_labels(known(), labels));
            checked.with_context(|| format!("claim {}", claim.id))?;
        }
        let named = (self.control.iter().flatten())
            .chain(self.contours.iter().map(|contours| &contours.method))
            .chain(self.variants.iter().flat_map(|variant| variant.solvers.keys()))
            .chain(self.theorems.iter().flat_map(|theorems| &theorems.methods))
            .chain(self.published.costs.iter().map(|printed| &printed.method))
            .chain(self.published.runs.iter().map(|printed| &printed.method));
        require_labels(known(), named)
    }
}

/// The same solver with these options set.
pub(super) fn with_options(solver: &Contender, options: &Options) -> Result<Contender> {
    Ok(options.iter().try_fold(solver.clone(), |solver, (name, value)| solver.with(name, value))?)
}

impl Variant {
    /// The runs of `plan` that this choice changes, untimed and from the paper's own starts.
    pub(super) fn plan(&self, plan: &Plan) -> Result<Plan> {
        let mut solvers = Vec::new();
        for solver in plan.solvers() {
            match self.solvers.get(solver.label()) {
                Some(own) => solvers.push(with_options(&with_options(solver, &self.options)?, own)?),
                None if self.options.is_empty() && self.problems.is_empty() => {}
                None => solvers.push(with_options(solver, &self.options)?),
            }
        }
        let replace = |instance: &Instance| match self.problems.get(instance.problem()) {
            Some(other) => Instance::new(other, instance.n(), instance.start().clone()),
            None => Ok(instance.clone()),
        };
        let mut changed =
            Plan::new(solvers, plan.instances().iter().map(replace).collect::<Result<_, _>>()?)?;
        changed.set_timing(false);
        Ok(changed)
    }
}
