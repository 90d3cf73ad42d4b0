//! The driver that holds every search, ours or a user's, to the same promises.

use alloc::{boxed::Box, vec::Vec};
use core::fmt;

use crate::{Failure, Line, LineSearch, Sample, Step};

/// The most trials in one search: enough to cross the range of `f64` and then bisect to the last bit.
pub const MAX_TRIALS: usize = 100;

/// A search ready to run, on any number of lines in turn, without allocating.
///
/// It asks only for positive finite steps, accepts only a finite sample, and ends within [`MAX_TRIALS`].
pub struct Searcher {
    rule: Box<dyn LineSearch>,
    line: Line,
    samples: Vec<Sample>,
    asked: f64,
}

impl Searcher {
    pub(crate) fn new(rule: Box<dyn LineSearch>) -> Self {
        Self { rule, line: Line::default(), samples: Vec::with_capacity(MAX_TRIALS), asked: 0.0 }
    }

    /// Begins a search from the guess `first`; 1 stands in for a guess that is not a positive number.
    #[inline]
    pub fn start(&mut self, line: &Line, first: f64) -> Step {
        self.line = *line;
        self.samples.clear();
        if !(line.slope < 0.0 && line.origin().is_finite()) {
            return Step::Fail(Failure::NotDescent);
        }
        let first = if first > 0.0 && first.is_finite() { first } else { 1.0 };
        let step = self.rule.start(line, first);
        self.vet(step)
    }

    /// Takes φ and φ′ at the step asked for last.
    #[inline]
    pub fn tell(&mut self, value: f64, slope: f64) -> Step {
        let sample = Sample { step: self.asked, value, slope };
        self.samples.push(sample);
        let step = self.rule.tell(&self.line, sample);
        self.vet(step)
    }

    /// The samples told since the start, in order.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// Runs a whole search; `phi` gives the value and the slope at a step.
    pub fn run(
        &mut self,
        line: &Line,
        first: f64,
        mut phi: impl FnMut(f64) -> (f64, f64),
    ) -> Result<Sample, Failure> {
        let mut next = self.start(line, first);
        loop {
            next = match next {
                Step::Try(step) | Step::TryValue(step) => {
                    let (value, slope) = phi(step);
                    self.tell(value, slope)
                }
                Step::Accept => return Ok(self.samples[self.samples.len() - 1]),
                Step::Fail(failure) => return Err(failure),
            };
        }
    }

    #[inline]
    fn vet(&mut self, step: Step) -> Step {
        match step {
            Step::Accept if self.samples.last().is_some_and(Sample::is_finite) => step,
            Step::Accept => Step::Fail(Failure::Precision),
            Step::Fail(_) => step,
            _ if self.samples.len() >= MAX_TRIALS => Step::Fail(Failure::TooManyTrials),
            Step::Try(next) | Step::TryValue(next) => {
                self.asked = next;
                match next {
                    f64::INFINITY => Step::Fail(Failure::Unbounded),
                    _ if !(next > 0.0) => Step::Fail(Failure::Precision),
                    _ if self.line.cheap_value => step,
                    _ => Step::Try(next),
                }
            }
        }
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Searcher").field("line", &self.line).field("samples", &self.samples).finish()
    }
}
