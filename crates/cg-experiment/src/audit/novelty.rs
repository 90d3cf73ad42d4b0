//! Is it new?

use cg_core::{Method, Products};
use serde::Serialize;

use super::difference::{Evidence, Sample, is_near};
use super::search::Samples;
use super::trials::Trials;
use super::{Audit, State, fit};

/// The built-in methods that a formula equals. A method is in the first list that applies, or in both of the
/// lists of conditional equalities.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Novelty {
    /// Ids of the methods that give the same direction in every state tested.
    pub identical_to: Vec<String>,
    /// If there are none: methods that do so with other parameters than their defaults, such as `dl(t=0.5)`.
    pub identical_with_parameters: Vec<String>,
    /// Methods that give the same direction whenever all line searches are exact.
    pub equal_under_exact_search: Vec<String>,
    /// Methods that gave the same direction at every step of the formula's own runs under strong Wolfe.
    pub equal_along_own_runs: Vec<String>,
    /// If it is identical to none: the closest methods, if it nearly always nearly equals them.
    pub near_misses: Vec<NearMiss>,
    /// The number of states tested.
    pub states_tested: usize,
}

/// A method that a formula is within 0.1% of in 95% of ordinary states, and a state in which they differ.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NearMiss {
    /// The method's id.
    pub method: String,
    /// Where they differ.
    pub state: State,
    /// The formula's β there.
    pub beta: f64,
    /// The method's β there.
    pub method_beta: f64,
}

impl Novelty {
    pub(super) fn of(audit: &Audit, samples: &Samples, trials: &Trials) -> Self {
        let everywhere = || samples.all.iter().map(|(_, sample)| sample).chain(&trials.samples);
        let mut novelty = Self { states_tested: everywhere().count(), ..Self::default() };
        // Without its memory the default method is Dai–Kou, which is listed in its own right.
        let methods: Vec<Method> =
            Method::all().filter(|method| method.id() != Method::default().id()).collect();
        for method in &methods {
            let id = || method.id().to_owned();
            if are_equal(audit, method, everywhere()) {
                novelty.identical_to.push(id());
                continue;
            }
            novelty.equal_under_exact_search.extend(are_equal(audit, method, &samples.exact).then(id));
            novelty.equal_along_own_runs.extend(are_equal(audit, method, &trials.samples).then(id));
        }
        if novelty.identical_to.is_empty() {
            let refitted = |method| {
                let candidates = fit::candidates(method, &audit.method, &samples.ordinary);
                candidates
                    .into_iter()
                    .find(|tuned| are_equal(audit, tuned, everywhere()))
                    .map(|tuned| tuned.to_string())
            };
            novelty.identical_with_parameters = methods.iter().filter_map(refitted).collect();
        }
        if novelty.identical_to.is_empty() && novelty.identical_with_parameters.is_empty() {
            novelty.near_misses = NearMiss::closest(audit, &methods, samples);
        }
        novelty
    }
}

fn evidence(audit: &Audit, method: &Method, sample: &Sample) -> Evidence {
    audit.compare(sample, |products| method.direction(products), |_| 0.0)
}

/// No sample may show a difference, and most must show agreement: noise alone is equal to nothing.
fn are_equal<'a>(audit: &Audit, method: &Method, samples: impl IntoIterator<Item = &'a Sample>) -> bool {
    let (mut same, mut unclear) = (0, 0);
    for sample in samples {
        match evidence(audit, method, sample) {
            Evidence::Different => return false,
            Evidence::Same => same += 1,
            Evidence::Unclear => unclear += 1,
        }
    }
    same > unclear
}

impl NearMiss {
    /// Only the closest count: a slight variant of PRP is also near PRP+, but that is PRP's doing.
    fn closest(audit: &Audit, methods: &[Method], samples: &Samples) -> Vec<Self> {
        let agreement = |method: &Method| {
            let agrees = |p: &&Products| is_near(audit.method.direction(p), method.direction(p), 1e-3);
            samples.ordinary.iter().filter(agrees).count()
        };
        let counts: Vec<usize> = methods.iter().map(agreement).collect();
        let needed = counts.iter().fold(samples.ordinary.len() * 95 / 100, |most, &count| most.max(count));
        let closest = methods.iter().zip(counts).filter(|&(_, count)| count == needed);
        closest.filter_map(|(method, _)| Self::of(audit, method, samples)).collect()
    }

    fn of(audit: &Audit, method: &Method, samples: &Samples) -> Option<Self> {
        let (state, sample) =
            samples.all.iter().find(|(_, sample)| evidence(audit, method, sample) == Evidence::Different)?;
        let [beta, method_beta] = [&audit.method, method].map(|method| method.direction(&sample.products).d);
        Some(Self { method: method.id().to_owned(), state: *state, beta, method_beta })
    }
}
