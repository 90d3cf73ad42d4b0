//! The numbers of variables for which a function is defined.

use std::fmt;

/// The numbers of variables for which a function is defined. It prints as a phrase: `an even n ≥ 2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    smallest: usize,
    /// The distance between allowed sizes; none when there is only one.
    step: Option<usize>,
}

impl Sizes {
    /// Every n from `smallest` up.
    pub const fn at_least(smallest: usize) -> Self {
        Self { smallest: at_least_one(smallest), step: Some(1) }
    }

    /// Every positive multiple of `step`.
    pub const fn multiples_of(step: usize) -> Self {
        Self { smallest: at_least_one(step), step: Some(at_least_one(step)) }
    }

    /// One size only.
    pub const fn exactly(n: usize) -> Self {
        Self { smallest: at_least_one(n), step: None }
    }

    /// These sizes without those below `n`. A single size stays as it is.
    pub const fn starting_at(mut self, n: usize) -> Self {
        if let Some(step) = self.step
            && n > self.smallest
        {
            self.smallest = n.next_multiple_of(step);
        }
        self
    }

    /// Whether `n` is one of these sizes.
    #[inline]
    pub const fn allows(self, n: usize) -> bool {
        match self.step {
            Some(step) => n >= self.smallest && n.is_multiple_of(step),
            None => n == self.smallest,
        }
    }

    /// The smallest size.
    pub const fn smallest(self) -> usize {
        self.smallest
    }

    /// The only size, if there is only one.
    pub const fn fixed(self) -> Option<usize> {
        if self.step.is_none() { Some(self.smallest) } else { None }
    }

    /// The allowed size nearest to `n`; the larger of two that are equally near.
    pub fn nearest(self, n: usize) -> usize {
        self.step.map_or(self.smallest, |step| (n.saturating_add(step / 2) / step * step).max(self.smallest))
    }
}

const fn at_least_one(n: usize) -> usize {
    if n == 0 { 1 } else { n }
}

impl fmt::Display for Sizes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let smallest = self.smallest;
        formatter.pad(&match self.step {
            None => format!("n = {smallest}"),
            Some(1) => format!("n ≥ {smallest}"),
            Some(2) => format!("an even n ≥ {smallest}"),
            Some(step) => format!("n ≥ {smallest}, a multiple of {step}"),
        })
    }
}
