//! Tables 4.1–4.6 of Al-Bayati and Jameel beside our runs, and where the gain of their methods comes from.

use anyhow::{Context, Result};

use super::paper::functions;
use crate::replicate::document::{Cell, Document, Reach, Table, cells};
use crate::replicate::published::Kind;
use crate::replicate::sample::{Cost, Gauge, Sample, require_labels};
use crate::replicate::study::Study;

const BASELINES: [&str; 2] = ["FR", "PR"];
const PROPOSED: [&str; 3] = ["New1", "New2", "New3"];

/// Each cost with the paper's name for it, and its decimals.
const COSTS: [(Cost, &str, usize); 3] =
    [(Cost::Iterations, "NOI", 0), (Cost::Evaluations, "NOFG", 0), (Cost::Time, "time", 2)];

/// A cell of ours, which is on the page alone if it holds a time.
fn ours(cost: Cost, text: String) -> Cell {
    if cost == Cost::Time { Cell::default().clocked(text) } else { text.into() }
}

pub(super) fn tables(document: &mut Document, study: &Study) {
    let (published, sample) = (&study.paper.published, &study.samples[0]);
    let columns = COSTS.iter().flat_map(|&(cost, name, _)| {
        cells![ours(cost, format!("Our {name}")), format!("Printed {name}"), "From its rows"]
    });
    let header = |first: &str| [cells![first], columns.clone().collect()].concat();

    let caption = "The totals of Tables 4.1–4.3. The paper's times have no unit; ours, on the HTML page, are CPU seconds.";
    let mut totals = Table::new(caption, 1, header("Method"));
    for method in BASELINES.into_iter().chain(PROPOSED) {
        let mut row = cells![method];
        for (cost, _, decimals) in COSTS {
            let printed: f64 = published.column(Kind::Total, method, cost).iter().map(|row| row.value).sum();
            let [own, printed, summed] =
                [sample.total(method, cost.gauge()), printed, published.row_sum(method, cost)]
                    .map(|total| format!("{total:.decimals$}"));
            row.extend(cells![ours(cost, own), printed, summed]);
        }
        totals.row(row);
    }
    document.table(Reach::Manual, totals);

    let mut percents =
        Table::new("Tables 4.4–4.6: each total as a percentage of a baseline's.", 1, header("Ratio"));
    for (method, baseline) in
        PROPOSED.into_iter().flat_map(|method| BASELINES.map(|baseline| (method, baseline)))
    {
        let mut row = cells![format!("{method} / {baseline}")];
        for cost in Cost::ALL {
            let [own, printed, summed] = [
                sample.percent(method, baseline, cost.gauge()),
                published.printed_percent(method, baseline, cost),
                published.percent(method, baseline, cost),
            ]
            .map(|percent| format!("{percent:.1}"));
            row.extend(cells![ours(cost, own), printed, summed]);
        }
        percents.row(row);
    }
    document.table(Reach::Detail, percents);
    for (cost, name, decimals) in COSTS {
        document.table(Reach::Folded, rows(study, cost, name, decimals));
    }
}

fn rows(study: &Study, cost: Cost, name: &str, decimals: usize) -> Table {
    let (published, sample) = (&study.paper.published, &study.samples[0]);
    let methods = || BASELINES.into_iter().chain(PROPOSED);
    let header = methods().flat_map(|method| cells![ours(cost, method.into()), format!("{method} printed")]);
    let caption =
        format!("The rows of Tables 4.1–4.3: {name}, summed over the sizes. † marks a sum with failed runs");
    let mut table = Table::new(caption, 1, [cells!["Function"], header.collect()].concat());
    // Our times are shorter than the paper's last digit.
    let own_decimals = 2 * decimals;
    for function in functions(sample) {
        let mut row = cells![function];
        for method in methods() {
            let runs = || sample.runs(method).iter().filter(|run| run.problem == function);
            let own: f64 = runs().map(|run| cost.gauge().of(run)).sum();
            let mark = if runs().all(|run| run.solved()) { "" } else { "†" };
            let column = published.column(Kind::Problem, method, cost);
            let printed = column.iter().find(|row| row.problem == function).map_or(f64::NAN, |row| row.value);
            row.extend(cells![
                ours(cost, format!("{mark}{own:.own_decimals$}")),
                format!("{printed:.decimals$}")
            ]);
        }
        table.row(row);
    }
    table
}

/// The paper's headline ratios under each other choice.
pub(super) fn choices(study: &Study) -> Table {
    let (baseline, costs) = (BASELINES[0], [Cost::Iterations, Cost::Evaluations]);
    let caption = format!("Iterations / evaluations as percentages of {baseline}'s, under each choice.");
    let mut table = Table::new(caption, 1, [cells!["Choice"], PROPOSED.map(Cell::from).into()].concat());
    let mut row = |name: &str, percent: &dyn Fn(&str, Cost) -> f64| {
        let pair = |method| costs.map(|cost| format!("{:.0}", percent(method, cost))).join(" / ").into();
        table.row([cells![name], PROPOSED.map(pair).into()].concat());
    };
    row("the paper's rows", &|method, cost| study.paper.published.percent(method, baseline, cost));
    let others = study.reruns.iter().map(|rerun| (rerun.name.as_str(), &rerun.sample));
    for (name, sample) in [("our choices", &study.samples[0])].into_iter().chain(others) {
        row(name, &|method, cost| sample.percent(method, baseline, cost.gauge()));
    }
    table
}

/// Whether a solver restarts, and whether it accelerates.
const PARTS: [(bool, bool); 4] = [(false, false), (true, false), (false, true), (true, true)];

/// The label that `split.toml` gives to a beta with or without each of the other two parts.
fn label(beta: &str, restart: bool, accelerate: bool) -> String {
    format!("{beta} {} {accelerate}", if restart { "0.2" } else { "none" })
}

pub(super) fn split(document: &mut Document, sample: &Sample) -> Result<()> {
    let betas = BASELINES.into_iter().chain(PROPOSED);
    let labels = betas.flat_map(|beta| PARTS.map(|(restart, accelerate)| label(beta, restart, accelerate)));
    require_labels(sample.labels(), labels).context("checking split.toml")?;
    document.topic(Reach::Detail, "Beta, acceleration and restart");
    let caption = "From plain FR to each new method, one part at a time: the factor by which each part multiplies \
                   the total, on the instances that all of the row's solvers solve. Below 1 is a gain.";
    let header = cells![
        "Method",
        "Cost",
        "Instances",
        "Restart",
        "Then the beta",
        "Then acceleration",
        "All three",
        "The beta, if added last"
    ];
    let mut factors = Table::new(caption, 2, header);
    for method in PROPOSED {
        let stages = [
            ("FR", false, false),
            ("FR", true, false),
            (method, true, false),
            (method, true, true),
            ("FR", true, true),
        ];
        let stages = stages.map(|(beta, restart, accelerate)| sample.runs(&label(beta, restart, accelerate)));
        let common = || (0..stages[0].len()).filter(|&index| stages.iter().all(|runs| runs[index].solved()));
        for gauge in [Gauge::Iterations, Gauge::Evaluations] {
            let [plain, restarted, new, whole, with_fr] =
                stages.map(|runs| common().map(|index| gauge.of(&runs[index])).sum::<f64>());
            let steps = [restarted / plain, new / restarted, whole / new, whole / plain, whole / with_fr];
            let steps = steps.map(|factor| format!("{factor:.2}").into());
            factors.row([cells![method, gauge.name(), common().count()], steps.into()].concat());
        }
    }
    document.table(Reach::Manual, factors);

    let caption = "Every combination, on all instances: iterations / evaluations / failed runs.";
    let mut all = Table::new(caption, 1, cells!["Beta", "Alone", "Restart", "Acceleration", "Both"]);
    for beta in BASELINES.into_iter().chain(PROPOSED) {
        let totals = PARTS.map(|(restart, accelerate)| {
            let label = label(beta, restart, accelerate);
            let [iterations, evaluations] =
                [Gauge::Iterations, Gauge::Evaluations].map(|g| sample.total(&label, g));
            format!("{iterations} / {evaluations} / {}", sample.instances().len() - sample.solved(&label))
                .into()
        });
        all.row([cells![beta], totals.into()].concat());
    }
    document.table(Reach::Detail, all);
    Ok(())
}
