//! Claims about one method's total cost as a percentage of another's.

use crate::replicate::sample::{Cost, Gauge};
use crate::replicate::verdict::{Evidence, Finding, Lead, Verdict};

/// In percentage points: room for a line search and starts that the paper does not describe.
pub(super) const PERCENT_TOLERANCE: f64 = 10.0;

fn below(
    evidence: &Evidence<'_>,
    method: &str,
    baseline: &str,
    gauge: Gauge,
    limit: f64,
) -> (Verdict, String) {
    let Lead { mean, band } = evidence.leads(|sample| vec![sample.percent(method, baseline, gauge)])[0];
    (Lead { mean: limit - mean, band }.verdict(), format!("{mean:.0}% ± {band:.0}"))
}

pub(super) fn percentages(evidence: &Evidence<'_>, method: &str, baseline: &str) -> Finding {
    evidence.by_costs(&Cost::ALL, |cost, gauge| {
        let limit = evidence.published.percent(method, baseline, cost) + PERCENT_TOLERANCE;
        below(evidence, method, baseline, gauge, limit)
    })
}

pub(super) fn cheaper(evidence: &Evidence<'_>, pairs: &[[String; 2]], costs: &[Cost], limit: f64) -> Finding {
    evidence.by_costs(costs, |_, gauge| {
        let judge = |[method, baseline]: &[String; 2]| {
            let (verdict, figure) = below(evidence, method, baseline, gauge, limit);
            (verdict, format!("{method} / {baseline} {figure}"))
        };
        let (verdicts, figures): (Vec<_>, Vec<_>) = pairs.iter().map(judge).unzip();
        (Verdict::all(verdicts), figures.join("; "))
    })
}
