//! The last section: all methods and the default under one rule.

use std::cmp::Reverse;

use anyhow::Result;
use cg_profile::Rules;

use super::paper::failures;
use crate::replicate::document::{Document, Reach, Table, cells};
use crate::replicate::field::{FIELD, Field, LARGE, LARGE_BUDGET};
use crate::replicate::sample::Gauge;

/// The curves of the figure: the default's two forms, and a method that each paper proposes.
const DRAWN: [&str; 7] = ["default", "default, memory 0", "amzr", "new1", "hrmil", "nh3", "smar"];

pub(super) fn section(field: &Field) -> Result<Document> {
    let (sample, mut document) = (&field.sample, Document::default());
    let mut labels: Vec<_> = sample.labels().collect();
    let (default, instances) = (labels[0], sample.instances().len());
    let large = sample.instances().iter().filter(|run| run.n > LARGE).count();
    document.heading(Reach::Manual, 2, FIELD, "All methods under one rule");
    let rule = format!(
        "Every method of the catalogue runs on the {instances} distinct instances of the five papers, with the \
         library's default search and safeguards and none of a paper's own settings. A run is solved if \
         max|g| ≤ max(1e-6, 1e-12 · max|g₀|) at the point that it returns, within 20,000 points evaluated. To keep \
         the command short, the {large} instances with n > {LARGE} get {LARGE_BUDGET} points. Most of these \
         functions are sums of small independent blocks, which makes them easier than their n suggests."
    );
    document.text(Reach::Manual, rule);
    let caption =
        "The profile by points evaluated of the default and of one proposed method from each paper.";
    document.figure(
        Reach::Manual,
        FIELD,
        caption.into(),
        &sample.profile(&DRAWN, Gauge::Evaluations).figure(),
    );

    let mut points = cg_profile::Table::new("points");
    for (label, runs) in &sample.columns {
        for run in runs {
            let row = cg_profile::Run::new(&run.problem, label, run.solved(), run.evaluations as f64);
            points
                .push(row.n(run.n).start(&run.start).group(cg_problems::find(&run.problem)?.function_id()))?;
        }
    }
    let costs = Rules::new().apply(&points)?;
    let caption = "The ratio is the geometric mean of a method's points over the default's, on the instances that \
                   both solve. Its 95% interval is from a bootstrap over whole functions.";
    let mut table = Table::new(
        caption,
        1,
        cells!["Method", "Solved", "Points ÷ default", "95% interval", "Fewer points", "More points"],
    );
    let mut ends = Table::new("How the failed runs ended", 2, cells!["Method", "Failures"]);
    labels.sort_by_key(|label| Reverse(sample.solved(label)));
    for label in labels {
        let against = costs.compare(label, default)?;
        let ratio = against.ratio.map(|ratio| format!("{ratio:.2}")).unwrap_or_default();
        let interval = against.interval.map(|[low, high]| format!("{low:.2}–{high:.2}")).unwrap_or_default();
        table.row(cells![label, sample.solved(label), ratio, interval, against.cheaper, against.dearer]);
        ends.row(cells![label, failures(sample.runs(label))]);
    }
    document.table(Reach::Manual, table);
    document.table(Reach::Folded, ends);
    Ok(document)
}
