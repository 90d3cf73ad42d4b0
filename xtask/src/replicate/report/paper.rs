//! A paper's section: its claims, figures, problems and theorems.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{albayati, noise, zhou};
use crate::replicate::contours::Contours;
use crate::replicate::document::{Cell, Document, Reach, Table, cells};
use crate::replicate::sample::{Cost, Gauge, RATIOS, Run, Sample};
use crate::replicate::study::Study;

pub(super) fn section(study: &Study) -> Result<Document> {
    let (paper, mut document) = (&study.paper, Document::default());
    document.heading(Reach::Manual, 2, paper.id, &paper.name);
    document.text(Reach::Manual, &paper.citation);
    document.text(Reach::Manual, paper.notes.join(" "));
    document.table(Reach::Manual, claims(study));

    document.topic(Reach::Detail, "The paper's tables and figures");
    profiles(&mut document, study);
    for (contours, figure) in paper.contours.iter().zip(&study.contours) {
        let Contours { name, problem, method, .. } = contours;
        let caption =
            format!("For {name} of the paper: the level curves of {problem}, and the paths of {method}.");
        document.figure(Reach::Page, problem, caption, figure);
    }
    if !paper.published.costs.is_empty() {
        albayati::tables(&mut document, study);
    } else if !paper.published.runs.is_empty() {
        zhou::tables(&mut document, study);
    } else {
        document.table(Reach::Folded, problems(&study.samples[0]));
    }
    if let Some(split) = &study.split {
        albayati::split(&mut document, &Sample::split(split)[0])?;
    }
    document.topic(Reach::Detail, "Outcomes and noise");
    document.table(Reach::Detail, noise::outcomes(study));
    if let Some(pair) = &paper.control {
        noise::control(&mut document, study, pair);
    }
    document.topic(Reach::Detail, "Theorems");
    document.table(Reach::Manual, theorems(study));
    Ok(document)
}

fn claims(study: &Study) -> Table {
    let caption = format!("The claims, on {} instances.", study.plan.instances().len());
    let mut table =
        Table::new(caption, 5, cells!["Claim", "Published", "Reproduced if", "Measured", "Verdict"]);
    for (index, (claim, finding)) in study.paper.claims.iter().zip(&study.findings).enumerate() {
        table.row(cells![
            &claim.id,
            study.published(index),
            claim.rule.statement(),
            Cell::from(&finding.measured).clocked(&finding.clocked),
            Cell::verdict(finding.verdict, finding.counted),
        ]);
    }
    table
}

fn profiles(document: &mut Document, study: &Study) {
    let (paper, sample) = (&study.paper, &study.samples[0]);
    let labels: Vec<_> = sample.labels().collect();
    for figure in paper.profiles.iter().filter(|figure| figure.cost != Cost::Time || sample.is_timed()) {
        let gauge = figure.cost.gauge();
        let reach = if gauge == Gauge::Clock { Reach::Page } else { Reach::Manual };
        let caption =
            format!("{} of the paper, from our runs: the profile by {}.", figure.name, gauge.name());
        document.figure(reach, paper.id, caption, &sample.profile(&labels, gauge).figure());
    }
    if paper.profiles.is_empty() {
        return;
    }
    let ratios = RATIOS.map(|ratio| Cell::from(format!("τ = {ratio}").replace("inf", "∞")));
    let header = [cells!["Cost", "Method"], ratios.into()].concat();
    let mut table =
        Table::new("The heights of the profiles by iterations and by evaluations, in percent", 2, header);
    for gauge in [Gauge::Iterations, Gauge::Evaluations] {
        for (label, heights) in labels.iter().zip(sample.heights(&labels, gauge)) {
            table.row(
                [cells![gauge.name(), label], heights.map(|h| format!("{h:.1}").into()).into()].concat(),
            );
        }
    }
    document.table(Reach::Folded, table);
}

/// The functions, in the order of the instances.
pub(super) fn functions(sample: &Sample) -> Vec<&str> {
    distinct(sample.instances().iter().map(|run| run.problem.as_str()))
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}

fn problems(sample: &Sample) -> Table {
    let header =
        [cells!["Function", "n", "Starts", "Instances"], sample.labels().map(Cell::from).collect()].concat();
    let mut table =
        Table::new("Table 1, the problems, with how many instances each method solves", 3, header);
    for function in functions(sample) {
        let is_its = |run: &&Run| run.problem == function;
        let instances = || sample.instances().iter().filter(is_its);
        let sizes = distinct(instances().map(|run| run.n.to_string())).join(", ");
        let starts = distinct(instances().map(|run| run.start.as_str())).join(", ");
        let mut row = cells![function, sizes, starts, instances().count()];
        for (_, runs) in &sample.columns {
            let solved = runs.iter().filter(is_its).filter(|run| run.solved()).count();
            row.push(Cell::from(solved).marked(solved < instances().count()));
        }
        table.row(row);
    }
    table
}

/// How the failed runs ended, as in `iteration-limit 3, stalled 1`.
pub(super) fn failures(runs: &[Run]) -> String {
    let mut counts = BTreeMap::new();
    for run in runs.iter().filter(|run| !run.solved()) {
        *counts.entry(&run.status).or_insert(0) += 1;
    }
    counts.iter().map(|(status, count)| format!("{status} {count}")).collect::<Vec<_>>().join(", ")
}

fn theorems(study: &Study) -> Table {
    let header =
        cells!["Result", "Inequality", "Runs of", "Iterations checked", "Violations", "Runs with one"];
    let mut table = Table::new("The theorems, checked along the runs from the paper's starts.", 3, header);
    for tally in &study.tallies {
        table.row(cells![
            &tally.name,
            tally.inequality.formula(),
            &tally.setting,
            tally.checked,
            Cell::from(tally.violated).marked(tally.violated > 0),
            format!("{} of {}", tally.runs_violated, tally.runs),
        ]);
    }
    table
}
