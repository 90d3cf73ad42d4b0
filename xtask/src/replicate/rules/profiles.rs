//! Claims about performance profiles. Every figure here is in percentage points of the instances.

use super::Contest;
use crate::replicate::sample::{Gauge, RATIOS};
use crate::replicate::verdict::{Evidence, Finding, Lead, Verdict, extremes};

type Heights = [f64; RATIOS.len()];

fn mean(heights: Heights) -> f64 {
    heights.iter().sum::<f64>() / heights.len() as f64
}

fn show(lead: Lead) -> String {
    format!("{:+.1} ± {:.1}", lead.mean, lead.band)
}

/// For each solver after the first, the `N` figures that `read` takes from the first's lead over it at each τ.
fn against_rivals<const N: usize>(
    evidence: &Evidence<'_>,
    labels: &[&str],
    gauge: Gauge,
    read: impl Fn(Heights) -> [f64; N],
) -> Vec<[Lead; N]> {
    let leads = evidence.leads(|sample| {
        let heights = sample.heights(labels, gauge);
        let gap = |rival: &Heights| std::array::from_fn(|at| heights[0][at] - rival[at]);
        heights[1..].iter().flat_map(|rival| read(gap(rival))).collect()
    });
    leads.as_chunks().0.to_vec()
}

/// The first solver's lead over each other at each τ. A pair has one band, the widest of its own: a range of
/// five values is now and then narrow by chance, and there are eight chances.
pub(in crate::replicate) fn gaps(
    evidence: &Evidence<'_>,
    labels: &[&str],
    gauge: Gauge,
) -> Vec<[Lead; RATIOS.len()]> {
    let widen = |leads: [Lead; RATIOS.len()]| {
        let [_, band] = extremes(leads.map(|lead| lead.band));
        leads.map(|lead| Lead { band, ..lead })
    };
    against_rivals(evidence, labels, gauge, |gap| gap).into_iter().map(widen).collect()
}

impl Contest {
    pub(super) fn labels(&self) -> Vec<&str> {
        [&self.method].into_iter().chain(&self.rivals).map(String::as_str).collect()
    }

    /// The claim must hold against every rival.
    fn against_all(&self, what: &str, parts: impl Iterator<Item = (Verdict, String)>) -> (Verdict, String) {
        let (verdicts, figures): (Vec<_>, Vec<_>) = parts.unzip();
        let named: Vec<_> =
            self.rivals.iter().zip(figures).map(|(rival, text)| format!("{rival} {text}")).collect();
        (Verdict::all(verdicts), format!("{what} over {}", named.join("; ")))
    }

    pub(super) fn above(&self, evidence: &Evidence<'_>) -> Finding {
        let judge = |leads: [Lead; RATIOS.len()]| {
            let ([least, most], band) = (extremes(leads.map(|lead| lead.mean)), leads[0].band);
            let [worst, best] = [least, most].map(|mean| Lead { mean, band }.verdict());
            let verdict = if worst == Verdict::NotReproduced { worst } else { best };
            (verdict, format!("{least:+.1} to {most:+.1} ± {band:.1}"))
        };
        evidence.by_costs(&self.costs, |_, gauge| {
            self.against_all("lead", gaps(evidence, &self.labels(), gauge).into_iter().map(judge))
        })
    }

    pub(super) fn most_wins(&self, evidence: &Evidence<'_>) -> Finding {
        evidence.by_costs(&self.costs, |_, gauge| {
            let leads = against_rivals(evidence, &self.labels(), gauge, |gap| [gap[0]]);
            self.against_all("lead at τ = 1", leads.into_iter().map(|[lead]| (lead.verdict(), show(lead))))
        })
    }

    pub(super) fn better(&self, evidence: &Evidence<'_>) -> Finding {
        let judge = |leads: [Lead; 2]| {
            let verdicts = leads.map(Lead::verdict);
            let is_mixed =
                verdicts.contains(&Verdict::Reproduced) && verdicts.contains(&Verdict::NotReproduced);
            (
                if is_mixed { Verdict::Inconclusive } else { Verdict::all(verdicts) },
                leads.map(show).join(", "),
            )
        };
        evidence.by_costs(&self.costs, |_, gauge| {
            let leads =
                against_rivals(evidence, &self.labels(), gauge, |gap| [gap[gap.len() - 1], mean(gap)]);
            self.against_all("leads in share solved and mean height", leads.into_iter().map(judge))
        })
    }

    pub(super) fn closer(&self, evidence: &Evidence<'_>) -> Finding {
        evidence.by_costs(&self.costs, |_, gauge| {
            // A handicap doubts a lead. Here it would only part two curves that coincide.
            let gauge = if let Gauge::Work { .. } = gauge { Gauge::Work { handicap: 1.0 } } else { gauge };
            let leads = evidence.leads(|sample| {
                let heights = sample.heights(&self.labels(), gauge);
                let [near, far] = [1, 2]
                    .map(|rival| mean(std::array::from_fn(|at| (heights[0][at] - heights[rival][at]).abs())));
                vec![near, far, far - near]
            });
            let figures = format!(
                "mean gap to {} {:.1}, to {} {:.1}, difference {}",
                self.rivals[0],
                leads[0].mean,
                self.rivals[1],
                leads[1].mean,
                show(leads[2])
            );
            (leads[2].verdict(), figures)
        })
    }
}
