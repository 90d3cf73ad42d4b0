//! Claims about single runs that a paper prints.

use crate::replicate::published::PrintedRun;
use crate::replicate::sample::{Run, Sample};
use crate::replicate::verdict::{Evidence, Finding, extremes};

/// Well above the error of a point with ‖g‖ ≤ 1e-6 on these problems, and well below the gap between minima.
pub(super) const POINT_TOLERANCE: f64 = 1e-4;

/// The largest difference between the coordinates of a run's final point and the printed one.
pub(in crate::replicate) fn distance(run: &Run, printed: &PrintedRun) -> f64 {
    let differences = run.x.iter().zip(&printed.x_final).map(|(ours, theirs)| (ours - theirs).abs());
    differences.max_by(f64::total_cmp).unwrap_or(f64::INFINITY)
}

/// Each printed run with ours.
fn pairs<'a>(evidence: &Evidence<'a>, sample: &'a Sample) -> impl Iterator<Item = (&'a Run, &'a PrintedRun)> {
    evidence.published.runs.iter().flat_map(|printed| {
        let same = sample.runs(&printed.method).iter().filter(|run| run.problem == printed.problem);
        same.map(move |run| (run, printed))
    })
}

/// The claim is that every run passes `test`.
fn every_run(evidence: &Evidence<'_>, test: impl Fn(&Run, &PrintedRun) -> bool, figures: &str) -> Finding {
    let passed =
        |sample: &Sample| pairs(evidence, sample).filter(|(run, printed)| test(run, printed)).count();
    let all = pairs(evidence, &evidence.samples[0]).count();
    let count = evidence.figure(0, |sample| passed(sample) as f64);
    Finding::new(
        evidence.always(|sample| passed(sample) == all),
        format!("True of {count} of {all} runs; {figures}."),
    )
}

pub(super) fn points(evidence: &Evidence<'_>) -> Finding {
    let [_, farthest] =
        extremes(pairs(evidence, &evidence.samples[0]).map(|(run, printed)| distance(run, printed)));
    let is_near = |run: &Run, printed: &PrintedRun| distance(run, printed) <= POINT_TOLERANCE;
    every_run(evidence, is_near, &format!("the farthest is {farthest:.1e} away"))
}

pub(super) fn iterations(evidence: &Evidence<'_>) -> Finding {
    let total = |(label, runs): &(String, Vec<Run>)| {
        format!("{} ({label})", runs.iter().map(|run| run.iterations).sum::<u64>())
    };
    let totals: Vec<_> = evidence.samples[0].columns.iter().map(total).collect();
    let is_within = |run: &Run, printed: &PrintedRun| run.solved() && run.iterations <= printed.iterations;
    every_run(evidence, is_within, &format!("totals of {}", totals.join(", ")))
}

pub(super) fn easy(evidence: &Evidence<'_>, problems: &[String], limit: u64) -> Finding {
    let most = |sample: &Sample| {
        let runs =
            sample.columns.iter().flat_map(|(_, runs)| runs).filter(|run| problems.contains(&run.problem));
        extremes(runs.map(|run| if run.solved() { run.iterations as f64 } else { f64::INFINITY }))[1]
    };
    let verdict = evidence.always(|sample| most(sample) <= limit as f64);
    Finding::new(verdict, format!("Most iterations: {}.", evidence.figure(0, most)))
}
