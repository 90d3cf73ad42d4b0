//! The diagonal quadratic on which overhead is measured.

use std::iter::Sum;
use std::ops::{AddAssign, Mul};
use std::time::Duration;

use cg_speed_peers::{Clock, Meter};

/// The diagonal repeats with this period, so that it stays in cache and every n takes the same iterations.
const PERIOD: usize = 1000;

pub(crate) trait Real: cg_core::Float + From<f32> + Mul<Output = Self> + AddAssign + Sum {}

impl Real for f32 {}
impl Real for f64 {}

/// `½ Σ wᵢ xᵢ²`, with the weights spread evenly from 1 to the condition number.
pub(crate) struct Quadratic<F>(Vec<F>);

/// What a solve cost outside its objective.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cost {
    pub(crate) outside: Duration,
    pub(crate) iterations: u64,
    pub(crate) evaluations: u64,
}

impl<F: Real> Quadratic<F> {
    /// One on which no solver gets near convergence in 40 iterations.
    pub(crate) fn hard() -> Self {
        Self::new(1000.0)
    }

    /// One that is solved in a few dozen iterations.
    pub(crate) fn easy() -> Self {
        Self::new(10.0)
    }

    fn new(condition: f32) -> Self {
        let weight = |i: usize| 1.0 + (condition - 1.0) * i as f32 / (PERIOD - 1) as f32;
        Self((0..PERIOD).map(|i| weight(i).into()).collect())
    }

    pub(crate) fn evaluate(&self, x: &[F], gradient: &mut [F]) -> F {
        let mut sums = [F::default(); PERIOD];
        for (x, gradient) in x.chunks(PERIOD).zip(gradient.chunks_mut(PERIOD)) {
            for (((g, &x), &weight), sum) in gradient.iter_mut().zip(x).zip(&self.0).zip(&mut sums) {
                *g = weight * x;
                *sum += *g * x;
            }
        }
        sums.into_iter().sum::<F>() * F::from(0.5)
    }

    /// Times `solve` from (1, …, 1). It is given the objective and x, and returns its iterations.
    pub(crate) fn cost(
        &self,
        n: usize,
        clock: Clock,
        solve: impl FnOnce(&Meter<F>, &mut [F]) -> u64,
    ) -> Cost {
        let function = |x: &[F], gradient: &mut [F]| self.evaluate(x, gradient);
        let (meter, mut x) = (Meter::timing(&function, clock), vec![F::from(1.0); n]);
        let (iterations, whole) = clock.time(|| solve(&meter, &mut x));
        let outside = whole.saturating_sub(meter.time_inside());
        Cost { outside, iterations, evaluations: meter.evaluations() }
    }
}
