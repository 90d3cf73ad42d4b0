//! How a study is dealt out to several processes.

use std::fmt;
use std::str::FromStr;

use crate::error::excerpt;
use crate::{Error, Plan};

/// Part I of N of a study, written `I/N` and counted from 1.
///
/// ```
/// use cg_experiment::Shard;
///
/// assert_eq!("2/8".parse::<Shard>()?, Shard::new(2, 8)?);
/// assert!("0/8".parse::<Shard>().is_err());
/// # Ok::<(), cg_experiment::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// The whole study: `1/1`.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Part `index` of `count`, where 1 ≤ `index` ≤ `count`.
    pub fn new(index: usize, count: usize) -> Result<Self, Error> {
        if !(1..=count).contains(&index) {
            return Err(Error::invalid(format!(
                "there is no shard {index}/{count}: shards are counted from 1, so I/N needs 1 ≤ I ≤ N"
            )));
        }
        Ok(Self { index, count })
    }

    pub(super) fn file_stem(self) -> String {
        format!("{}-of-{}", self.index, self.count)
    }

    /// This shard's runs, in increasing order.
    ///
    /// The solvers of one instance stay together, so that a ratio of times never compares two machines,
    /// unless that would leave shards idle. Instances are dealt in order of size, to even out the work.
    pub(super) fn runs(self, plan: &Plan) -> Vec<usize> {
        let solvers = plan.solvers().len();
        let group = if plan.runs() / solvers >= self.count { solvers } else { 1 };
        let mut firsts: Vec<usize> = (0..plan.runs()).step_by(group).collect();
        firsts.sort_by_key(|&first| plan.run(first).instance().n());
        let dealt = firsts.into_iter().skip(self.index - 1).step_by(self.count);
        let mut runs: Vec<usize> = dealt.flat_map(|first| first..first + group).collect();
        runs.sort_unstable();
        runs
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers =
            text.split_once('/').and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
        let (index, count) = numbers.ok_or_else(|| {
            Error::invalid(format!("`{}` is not a shard; write I/N, such as 2/8", excerpt(text)))
        })?;
        Self::new(index, count)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
