//! All the runs of one paper, and the verdicts on its claims.

use anyhow::{Context, Result};
use cg_experiment::{Plan, Results};
use cg_profile::plot::Figure;

use super::paper::{Paper, folder};
use super::rules::Rule;
use super::runs::Runs;
use super::sample::Sample;
use super::theorems::Tally;
use super::verdict::{Evidence, Finding};

pub(super) struct Study {
    pub paper: Paper,
    pub plan: Plan,
    pub results: Results,
    /// From the paper's starts, and then from each perturbed copy.
    pub samples: Vec<Sample>,
    pub tallies: Vec<Tally>,
    /// One for each of the paper's.
    pub contours: Vec<Figure>,
    /// The runs of `split.toml`, if the paper has one.
    pub split: Option<Results>,
    /// One for each claim.
    pub findings: Vec<Finding>,
    /// One for each variant, unless the sensitivity runs were left out.
    pub reruns: Vec<Rerun>,
}

/// The experiment under another choice for something that the paper leaves open.
pub(super) struct Rerun {
    pub name: String,
    /// The runs that the choice changes.
    pub results: Results,
    pub sample: Sample,
    /// One for each claim, but none for a theorem: those are checked on runs of their own.
    pub findings: Vec<Option<Finding>>,
}

impl Study {
    pub(super) fn make(id: &'static str, runs: &Runs, sensitivity: bool) -> Result<Self> {
        let paper = Paper::load(id)?;
        let plan = runs.load(&folder(id).join("spec.toml"))?;
        paper.check(&plan).with_context(|| format!("checking {}", folder(id).display()))?;
        let contours =
            paper.contours.iter().map(|contours| contours.figure(&plan, runs)).collect::<Result<_>>()?;
        let results = runs.make(&format!("{id}, as published"), &plan)?;
        let mut tallies = Vec::new();
        for theorems in &paper.theorems {
            tallies.extend(theorems.check(&plan, runs, &format!("{id}, theorems"))?);
        }
        let split = Some(folder(id).join("split.toml")).filter(|path| path.exists());
        let split =
            split.map(|path| runs.make(&format!("{id}, the gain split"), &runs.load(&path)?)).transpose()?;
        let samples = Sample::split(&results);
        let mut study = Self {
            paper,
            plan,
            results,
            samples,
            tallies,
            contours,
            split,
            findings: vec![],
            reruns: vec![],
        };
        study.findings = study.paper.claims.iter().map(|claim| claim.rule.judge(&study.evidence())).collect();
        if sensitivity {
            study.reruns = study.rerun(runs)?;
        }
        Ok(study)
    }

    pub(super) fn evidence(&self) -> Evidence<'_> {
        let Self { samples, tallies, paper, .. } = self;
        Evidence { samples, noise: samples, published: &paper.published, tallies }
    }

    fn rerun(&self, runs: &Runs) -> Result<Vec<Rerun>> {
        let mut reruns = Vec::new();
        for variant in &self.paper.variants {
            let stage = format!("{}, {}", self.paper.id, variant.name);
            let results = runs.make(&stage, &variant.plan(&self.plan).context(stage.clone())?)?;
            let sample = self.samples[0].updated(&Sample::split(&results)[0]);
            let evidence = Evidence { samples: std::slice::from_ref(&sample), ..self.evidence() };
            let judge = |rule: &Rule| (!matches!(rule, Rule::Theorem(_))).then(|| rule.judge(&evidence));
            let findings = self.paper.claims.iter().map(|claim| judge(&claim.rule)).collect();
            reruns.push(Rerun { name: variant.name.clone(), results, sample, findings });
        }
        Ok(reruns)
    }

    /// What the paper reports for claim number `index`.
    pub(super) fn published(&self, index: usize) -> String {
        let claim = &self.paper.claims[index];
        claim.published.clone().or_else(|| claim.rule.published(&self.paper.published)).unwrap_or_default()
    }

    /// Under how many other choices claim number `index` keeps its verdict, and of how many tried.
    pub(super) fn survives(&self, index: usize) -> [usize; 2] {
        let tried = || self.reruns.iter().filter_map(|rerun| rerun.findings[index].as_ref());
        [tried().filter(|finding| finding.counted == self.findings[index].counted).count(), tried().count()]
    }
}
