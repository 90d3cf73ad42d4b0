//! The rules that turn runs into verdicts. A claim names one in its paper's `claims.toml`.

mod printed;
mod profiles;
mod solved;
#[cfg(test)]
mod tests;
mod totals;

use std::collections::HashSet;

use anyhow::{Result, ensure};
use serde::Deserialize;

pub(super) use self::printed::distance;
pub(super) use self::profiles::gaps;
use super::inequalities::Inequality;
use super::published::Published;
use super::sample::Cost;
use super::verdict::{Evidence, Finding, Verdict};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) enum Rule {
    SolvesAll(Vec<String>),
    EachFails(Vec<String>),
    SolvedShare { method: String, percent: f64 },
    Above(Contest),
    MostWins(Contest),
    Better(Contest),
    Closer(Contest),
    Percentages { method: String, baseline: String },
    Cheaper { pairs: Vec<[String; 2]>, costs: Vec<Cost>, percent: f64 },
    PrintedPoints,
    PrintedIterations,
    Easy { problems: Vec<String>, iterations: u64 },
    Theorem(Inequality),
}

/// A method and its rivals in one profile for each cost.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Contest {
    method: String,
    rivals: Vec<String>,
    costs: Vec<Cost>,
}

impl Rule {
    pub(super) fn judge(&self, evidence: &Evidence<'_>) -> Finding {
        match self {
            Self::SolvesAll(methods) => solved::all(evidence, methods),
            Self::EachFails(methods) => solved::none_all(evidence, methods),
            Self::SolvedShare { method, percent } => solved::share(evidence, method, *percent),
            Self::Above(contest) => contest.above(evidence),
            Self::MostWins(contest) => contest.most_wins(evidence),
            Self::Better(contest) => contest.better(evidence),
            Self::Closer(contest) => contest.closer(evidence),
            Self::Percentages { method, baseline } => totals::percentages(evidence, method, baseline),
            Self::Cheaper { pairs, costs, percent } => totals::cheaper(evidence, pairs, costs, *percent),
            Self::PrintedPoints => printed::points(evidence),
            Self::PrintedIterations => printed::iterations(evidence),
            Self::Easy { problems, iterations } => printed::easy(evidence, problems, *iterations),
            Self::Theorem(inequality) => theorem(evidence, *inequality),
        }
    }

    /// The solvers that it speaks of, unless it is malformed.
    pub(super) fn labels(&self) -> Result<Vec<&str>> {
        Ok(match self {
            Self::SolvesAll(methods) | Self::EachFails(methods) => {
                ensure!(!methods.is_empty(), "the rule names no method");
                methods.iter().map(String::as_str).collect()
            }
            Self::SolvedShare { method, .. } => vec![method],
            Self::Above(contest)
            | Self::MostWins(contest)
            | Self::Better(contest)
            | Self::Closer(contest) => {
                let labels = contest.labels();
                let is_distinct = labels.iter().collect::<HashSet<_>>().len() == labels.len();
                ensure!(
                    labels.len() > 1 && is_distinct,
                    "a profile needs two or more methods, each named once"
                );
                ensure!(labels.len() == 3 || !matches!(self, Self::Closer(_)), "`closer` needs two rivals");
                labels
            }
            Self::Percentages { method, baseline } => vec![method, baseline],
            Self::Cheaper { pairs, .. } => pairs.iter().flatten().map(String::as_str).collect(),
            Self::PrintedPoints | Self::PrintedIterations | Self::Easy { .. } | Self::Theorem(_) => {
                Vec::new()
            }
        })
    }

    /// What must be true for the claim to be reproduced.
    pub(super) fn statement(&self) -> String {
        match self {
            Self::SolvesAll(_) => "No run fails.".into(),
            Self::EachFails(_) => "Each of these methods fails on some instance.".into(),
            Self::SolvedShare { percent, .. } => {
                format!("The share solved is within {} points of {percent}%.", solved::SHARE_TOLERANCE)
            }
            Self::Above(_) => {
                "Against each rival, the curve leads at some τ and trails at none."
                    .into()
            }
            Self::MostWins(_) => "The curve leads each rival's at τ = 1.".into(),
            Self::Better(_) => {
                "It leads each rival in the share solved and in the mean height of its curve. To trail in one and \
                 not lead in the other refutes the claim."
                    .into()
            }
            Self::Closer(_) => "The mean gap to the second rival's curve exceeds that to the first's.".into(),
            Self::Percentages { .. } => format!(
                "Each of the three percentages is lower than that of the printed rows plus {} points.",
                totals::PERCENT_TOLERANCE
            ),
            Self::Cheaper { percent, .. } => {
                format!("In each pair, the first's total is below {percent}% of the second's.")
            }
            Self::PrintedPoints => format!(
                "Every final point is within {:e} of the printed one in each coordinate.",
                printed::POINT_TOLERANCE
            ),
            Self::PrintedIterations => "Every run converges within its printed number of iterations.".into(),
            Self::Easy { iterations, .. } => {
                format!("Every run on these problems converges within {iterations} iterations.")
            }
            Self::Theorem(_) => "No iteration violates it, under any line search of the catalogue.".into(),
        }
    }

    /// What the printed tables say, for a rule that reads them.
    pub(super) fn published(&self, published: &Published) -> Option<String> {
        let Self::Percentages { method, baseline } = self else { return None };
        let list = |read: fn(&Published, &str, &str, Cost) -> f64| {
            Cost::ALL.map(|cost| format!("{:.1}%", read(published, method, baseline, cost))).join(", ")
        };
        Some(format!("{} (from its rows: {})", list(Published::printed_percent), list(Published::percent)))
    }
}

fn theorem(evidence: &Evidence<'_>, inequality: Inequality) -> Finding {
    let tallies = || evidence.tallies.iter().filter(|tally| tally.inequality == inequality);
    let checked: u64 = tallies().map(|tally| tally.checked).sum();
    let violated: u64 = tallies().map(|tally| tally.violated).sum();
    let verdict = if checked == 0 { Verdict::Inconclusive } else { Verdict::of(violated == 0) };
    Finding::new(verdict, format!("{violated} violations in {checked} iterations."))
}
