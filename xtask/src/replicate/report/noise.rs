//! How far the figures move when only the last bits of the starts do.

use super::paper::failures;
use crate::replicate::document::{Cell, Document, Reach, Table, cells};
use crate::replicate::rules::gaps;
use crate::replicate::sample::{Gauge, Run, Sample};
use crate::replicate::study::Study;
use crate::replicate::verdict::extremes;

pub(super) fn outcomes(study: &Study) -> Table {
    let (evidence, own) = (study.evidence(), &study.samples[0]);
    let seconds = Cell::default().clocked("CPU seconds");
    let header = cells![
        "Method",
        "Failures",
        "Solved",
        "In 1,000 iterations",
        "Iterations",
        "Evaluations",
        "Restarts",
        seconds
    ];
    let caption =
        "Totals from the paper's starts, failed runs included, with their range over the perturbed starts.";
    let mut table = Table::new(caption, 2, header);
    for label in own.labels() {
        let sum = |of: fn(&Run) -> u64| {
            evidence.figure(0, |sample| sample.runs(label).iter().map(of).sum::<u64>() as f64)
        };
        table.row(cells![
            label,
            failures(own.runs(label)),
            sum(|run| run.solved().into()),
            sum(|run| (run.solved() && run.iterations <= 1000).into()),
            sum(|run| run.iterations),
            sum(|run| run.evaluations),
            sum(|run| run.restarts),
            Cell::default().clocked(evidence.figure(2, |sample| sample.total(label, Gauge::Clock))),
        ]);
    }
    table
}

/// The gap between two labels of one formula, beside the band that is meant to cover it.
pub(super) fn control(document: &mut Document, study: &Study, [first, second]: &[String; 2]) {
    let own = &study.samples[0];
    let differ = |other: &Sample, label| {
        own.runs(first).iter().zip(other.runs(label)).filter(|(a, b)| a.iterations != b.iterations).count()
    };
    let [fewest, most] = extremes(study.samples[1..].iter().map(|other| differ(other, first) as f64));
    let mut labels = vec![first.as_str(), second];
    labels.extend(own.labels().filter(|label| label != first && label != second));
    let gap = |gauge| {
        let leads = gaps(&study.evidence(), &labels, gauge)[0];
        (extremes(leads.map(|lead| lead.mean.abs()))[1], leads[0].band)
    };

    let caption = format!(
        "The control. {first} and {second} are one formula, so a gap between them is noise, and the band should cover it."
    );
    let mut table =
        Table::new(caption, 1, cells!["", format!("{first} against {second}"), "Noise from the starts"]);
    table.row(cells![
        "Instances whose iteration counts differ",
        differ(own, second),
        format!("{fewest}–{most}")
    ]);
    for gauge in [Gauge::Iterations, Gauge::Evaluations] {
        let (gap, band) = gap(gauge);
        let name = format!("Widest gap between the profiles by {}", gauge.name());
        table.row(cells![name, format!("{gap:.1}"), format!("{band:.1}")]);
    }
    document.table(Reach::Manual, table);

    let twins = own.runs(first).iter().zip(own.runs(second)).filter(|(a, b)| a.evaluations == b.evaluations);
    let mut ratios: Vec<f64> =
        twins.filter_map(|(a, b)| Some((a.time? / b.time?).max(b.time? / a.time?))).collect();
    ratios.sort_by(f64::total_cmp);
    if !ratios.is_empty() {
        let ([median, tail], (gap, band)) =
            ([5, 9].map(|tenths| ratios[ratios.len() * tenths / 10]), gap(Gauge::Clock));
        let text = format!(
            "By the clock, the widest gap is {gap:.1} and the band {band:.1}. On the {} instances where the two make \
             equally many evaluations, their times differ by a factor of {median:.2} at the median and {tail:.2} at \
             the 90th percentile.",
            ratios.len()
        );
        document.text(Reach::Page, text);
    }
}
