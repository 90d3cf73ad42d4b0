//! Hager and Zhang (2005, 2006): double secant steps on φ′, under the Wolfe or the approximate Wolfe conditions.
//! The labels B, U, S, L and T are those of the 2006 paper.

use alloc::boxed::Box;

use super::wolfe::delta_sigma;
use crate::interpolate::secant;
use crate::{Failure, Line, LineSearch, ParameterError, Sample, Search, Step};

pub(crate) const HAGER_ZHANG: Search = Search::new(
    "hager-zhang",
    "Wolfe, or σ φ′(0) ≤ φ′(α) ≤ (2δ − 1) φ′(0) with φ(α) ≤ φ(0) + ε |φ(0)| (Hager and Zhang 2005)",
    &[("delta", 0.1), ("sigma", 0.9), ("epsilon", 1e-6)],
    |parameters| {
        let [delta, sigma] = delta_sigma(parameters)?;
        let [_, _, epsilon] = parameters.values();
        ParameterError::require(delta < 0.5 && epsilon >= 0.0, "delta < 0.5 and epsilon ≥ 0")?;
        Ok(Box::new(HagerZhang { delta, sigma, epsilon, ..HagerZhang::default() }))
    },
);

/// ρ, the growth of the step until a minimiser is enclosed.
const GROWTH: f64 = 5.0;
/// γ: a round that leaves more of the interval than this ends with a bisection.
const SHRINK: f64 = 0.66;

/// What the pending trial is for.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Growing,
    FirstSecant,
    SecondSecant,
    Bisecting,
}

#[derive(Default)]
struct HagerZhang {
    delta: f64,
    sigma: f64,
    epsilon: f64,
    low: Sample,
    high: Sample,
    stage: Stage,
    /// The interval's width when this round began.
    width: f64,
    /// U3: `high` is too high but does not slope upwards, so the interval is being halved.
    halving: bool,
}

impl HagerZhang {
    /// T1 or T2.
    fn accepts(&self, line: &Line, sample: Sample, low_enough: bool) -> bool {
        let wolfe = sample.value <= line.armijo_bound(self.delta, sample.step);
        let approximate = low_enough && sample.slope <= (2.0 * self.delta - 1.0) * line.slope;
        sample.is_finite() && sample.slope >= self.sigma * line.slope && (wolfe || approximate)
    }

    fn inside(&self, step: f64) -> bool {
        self.low.step < step && step < self.high.step
    }

    fn halve(&self) -> Step {
        let middle = self.low.step + 0.5 * (self.high.step - self.low.step);
        match self.high.value {
            _ if self.inside(middle) => Step::Try(middle),
            f64::NEG_INFINITY => Step::Fail(Failure::Unbounded),
            _ => Step::Fail(Failure::Precision),
        }
    }

    /// L2, then L1 and S1 of the next round.
    fn next_round(&mut self) -> Step {
        let width = self.high.step - self.low.step;
        let slow =
            matches!(self.stage, Stage::FirstSecant | Stage::SecondSecant) && width > SHRINK * self.width;
        let guess = secant(self.low, self.high);
        if slow || !self.inside(guess) {
            self.stage = Stage::Bisecting;
            return self.halve();
        }
        (self.stage, self.width) = (Stage::FirstSecant, width);
        Step::Try(guess)
    }
}

impl LineSearch for HagerZhang {
    fn start(&mut self, line: &Line, first: f64) -> Step {
        (self.low, self.stage, self.halving) = (line.origin(), Stage::Growing, false);
        Step::Try(first)
    }

    fn tell(&mut self, line: &Line, sample: Sample) -> Step {
        let allowance = (self.epsilon * line.value.abs()).max(line.noise);
        let low_enough = sample.is_finite() && sample.value <= line.value + allowance;
        if self.accepts(line, sample, low_enough) {
            return Step::Accept;
        }
        // U1 to U3, which are also B1 to B3.
        let rising = sample.is_finite() && sample.slope >= 0.0;
        let was_halving = self.halving;
        self.halving = !rising && (was_halving || !low_enough);
        let end = if low_enough && !rising { &mut self.low } else { &mut self.high };
        let replaced = core::mem::replace(end, sample);
        if self.halving {
            return self.halve();
        }
        if self.stage == Stage::Growing && !rising {
            return Step::Try(GROWTH * sample.step);
        }
        // S2 to S4.
        let guess = secant(replaced, sample);
        if self.stage == Stage::FirstSecant && !was_halving && self.inside(guess) {
            self.stage = Stage::SecondSecant;
            return Step::Try(guess);
        }
        self.next_round()
    }
}
