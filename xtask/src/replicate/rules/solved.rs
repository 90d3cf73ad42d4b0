//! Claims about how many instances a method solves.

use crate::replicate::sample::Sample;
use crate::replicate::verdict::{Evidence, Finding, Verdict};

/// In percentage points. The papers give no budget, and shares move by about this much with it.
pub(super) const SHARE_TOLERANCE: f64 = 5.0;

fn solves_all(sample: &Sample, method: &str) -> bool {
    sample.solved(method) == sample.instances().len()
}

fn counts(evidence: &Evidence<'_>, methods: &[String]) -> String {
    let count =
        |method: &String| format!("{method} {}", evidence.figure(0, |sample| sample.solved(method) as f64));
    let counts: Vec<_> = methods.iter().map(count).collect();
    format!("Solved of {}: {}.", evidence.samples[0].instances().len(), counts.join(", "))
}

pub(super) fn all(evidence: &Evidence<'_>, methods: &[String]) -> Finding {
    let verdict = evidence.always(|sample| methods.iter().all(|method| solves_all(sample, method)));
    Finding::new(verdict, counts(evidence, methods))
}

pub(super) fn none_all(evidence: &Evidence<'_>, methods: &[String]) -> Finding {
    let each = methods.iter().map(|method| evidence.always(|sample| !solves_all(sample, method)));
    Finding::new(Verdict::all(each), counts(evidence, methods))
}

pub(super) fn share(evidence: &Evidence<'_>, method: &str, percent: f64) -> Finding {
    let share = |sample: &Sample| 100.0 * sample.solved(method) as f64 / sample.instances().len() as f64;
    let verdict = evidence.always(|sample| (share(sample) - percent).abs() <= SHARE_TOLERANCE);
    Finding::new(verdict, format!("Percent solved: {}.", evidence.figure(1, share)))
}
