//! The objective as every solver sees it: counted, limited and, if asked, timed.

use std::cell::Cell;
use std::time::Duration;

use crate::Clock;

/// The solver has used all its evaluations.
#[derive(Debug, thiserror::Error)]
#[error("out of evaluations")]
pub struct Exhausted;

type Function<'a, F> = dyn Fn(&[F], &mut [F]) -> F + 'a;

pub struct Meter<'a, F = f64> {
    function: &'a Function<'a, F>,
    limit: u64,
    evaluations: Cell<u64>,
    /// The clock that times the objective, if it is timed.
    clock: Option<Clock>,
    inside: Cell<Duration>,
}

impl<'a, F> Meter<'a, F> {
    /// A meter that allows `limit` evaluations.
    pub fn limited(function: &'a Function<'a, F>, limit: u64) -> Self {
        Self { function, limit, evaluations: Cell::new(0), clock: None, inside: Cell::default() }
    }

    /// A meter that times the objective.
    pub fn timing(function: &'a Function<'a, F>, clock: Clock) -> Self {
        Self { clock: Some(clock), ..Self::limited(function, u64::MAX) }
    }

    pub fn evaluate(&self, x: &[F], gradient: &mut [F]) -> Result<F, Exhausted> {
        self.as_objective(|| self.evaluate_untimed(x, gradient))
    }

    /// For use within [`as_objective`](Self::as_objective).
    pub(crate) fn evaluate_untimed(&self, x: &[F], gradient: &mut [F]) -> Result<F, Exhausted> {
        if self.evaluations.get() == self.limit {
            return Err(Exhausted);
        }
        self.evaluations.update(|count| count + 1);
        Ok((self.function)(x, gradient))
    }

    /// Runs `work` and books its time to the objective.
    pub fn as_objective<R>(&self, work: impl FnOnce() -> R) -> R {
        let Some(clock) = self.clock else { return work() };
        let (result, time) = clock.time(work);
        // Of the two readings, one falls within the interval and one outside it.
        self.inside.update(|inside| inside + time + clock.reading_cost());
        result
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations.get()
    }

    pub fn time_inside(&self) -> Duration {
        self.inside.get()
    }
}
