//! Two solvers head to head: the geometric mean of their cost ratio, and how far to trust it.

use oorandom::Rand64;

use crate::Table;
use crate::costs::Column;

const RESAMPLES: usize = 2000;
/// The resamples left out on each side of a 95% interval.
const TAIL: usize = (RESAMPLES - 1) / 40;
/// The standard normal distribution has 2.5% of its mass above this.
const NORMAL_QUANTILE: f64 = 1.959_963_984_540_054;

/// With more groups than this, the resampled mean is as good as normal and its spread is computed directly.
const MOST_RESAMPLED: usize = 2000;

/// How the interval of a [`Comparison`] is found: a percentile bootstrap over whole [groups](crate::Run::group),
/// because sizes and starts of one function are not independent evidence.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bootstrap {
    seed: u64,
}

/// One solver against a baseline. It does not depend on the order of the runs or on the machine.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The number of problems that both solve.
    pub both: usize,
    /// The number that only the solver solves.
    pub only_solver: usize,
    /// The number that only the baseline solves.
    pub only_baseline: usize,
    /// Of those that both solve, the number on which the solver costs less.
    pub cheaper: usize,
    /// Of those that both solve, the number on which the solver costs more.
    pub dearer: usize,
    /// The number of groups among the problems that both solve.
    pub groups: usize,
    /// The geometric mean of the solver's cost over the baseline's, if both solve any problem.
    pub ratio: Option<f64>,
    /// The 95% bootstrap interval of `ratio`, given two groups or more. With fewer than ten it tends to be too narrow.
    pub interval: Option<[f64; 2]>,
}

/// A group's sum of log ratios and its number of problems.
type Group = (f64, f64);

impl Comparison {
    pub(crate) fn of(table: &Table, solver: &Column, baseline: &Column, how: &Bootstrap) -> Self {
        let mut reference = vec![None; table.problems.len()];
        for &(problem, cost) in &baseline.solved {
            reference[problem as usize] = Some(cost);
        }
        let (mut logs, mut cheaper, mut dearer) = (Vec::new(), 0, 0);
        for &(problem, cost) in &solver.solved {
            let Some(other) = reference[problem as usize] else { continue };
            cheaper += usize::from(cost < other);
            dearer += usize::from(cost > other);
            let ratio = cost / other;
            let log =
                if ratio.is_normal() { libm::log2(ratio) } else { libm::log2(cost) - libm::log2(other) };
            logs.push((table.problems[problem as usize], log));
        }
        // Both sorts make the sums and the draws independent of the order of the runs.
        logs.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let total = |group: &[(u32, f64)]| (group.iter().map(|member| member.1).sum(), group.len() as f64);
        let mut groups: Vec<Group> = logs.chunk_by(|a, b| a.0 == b.0).map(total).collect();
        groups.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        Self {
            both: logs.len(),
            only_solver: solver.solved.len() - logs.len(),
            only_baseline: baseline.solved.len() - logs.len(),
            cheaper,
            dearer,
            groups: groups.len(),
            ratio: (!groups.is_empty()).then(|| libm::exp2(mean(groups.iter().copied()))),
            interval: (groups.len() > 1).then(|| how.interval(&groups).map(libm::exp2)),
        }
    }
}

fn mean(groups: impl Iterator<Item = Group>) -> f64 {
    let (sum, count) = groups.fold((0.0, 0.0), |total, group| (total.0 + group.0, total.1 + group.1));
    sum / count
}

impl Bootstrap {
    /// A 95% interval from 2,000 resamples with seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed }
    }

    /// The interval of the mean log ratio.
    fn interval(&self, groups: &[Group]) -> [f64; 2] {
        if groups.len() > MOST_RESAMPLED {
            return Self::normal_interval(groups);
        }
        let mut random = Rand64::new(self.seed.into());
        let mut draw = || groups[random.rand_range(0..groups.len() as u64) as usize];
        let mut means: Vec<f64> = (0..RESAMPLES).map(|_| mean(groups.iter().map(|_| draw()))).collect();
        means.sort_unstable_by(f64::total_cmp);
        [means[TAIL], means[RESAMPLES - 1 - TAIL]]
    }

    /// The limit of the bootstrap for many groups: the variance of a ratio of sums, to first order.
    fn normal_interval(groups: &[Group]) -> [f64; 2] {
        let centre = mean(groups.iter().copied());
        let residuals = groups.iter().map(|(sum, count)| sum - centre * count);
        let problems: f64 = groups.iter().map(|group| group.1).sum();
        let deviation = residuals.map(|residual| residual * residual).sum::<f64>().sqrt() / problems;
        [centre - NORMAL_QUANTILE * deviation, centre + NORMAL_QUANTILE * deviation]
    }
}
