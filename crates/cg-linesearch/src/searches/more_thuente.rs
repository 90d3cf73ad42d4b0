//! Moré and Thuente (1994), with a non-finite trial taken as a wall.

use alloc::boxed::Box;

use super::wolfe::{DELTA_SIGMA, delta_sigma};
use crate::interpolate::{cubic, middle, quadratic, secant, stride};
use crate::{Failure, Line, LineSearch, Sample, Search, Step};

pub(crate) const MORE_THUENTE: Search = Search::new(
    "more-thuente",
    "strong Wolfe by safeguarded cubic interpolation (Moré and Thuente 1994)",
    DELTA_SIGMA,
    |parameters| {
        let [delta, sigma] = delta_sigma(parameters)?;
        Ok(Box::new(MoreThuente { delta, sigma, ..MoreThuente::default() }))
    },
);

/// The share of its width that the interval must lose in two trials, or be bisected.
const SHRINK: f64 = 0.66;
/// The least and most that an unbracketed trial moves on, as multiples of the last move.
const EXTRAPOLATION: [f64; 2] = [1.1, 4.0];

#[derive(Default)]
struct MoreThuente {
    delta: f64,
    sigma: f64,
    best: Sample,
    /// The other end of the interval, once it encloses a minimiser.
    other: Option<Sample>,
    /// The paper's first stage is over: the search works on φ itself, not on ψ(α) = φ(α) − δ α φ′(0).
    on_phi: bool,
    widths: [f64; 2],
    walls: u32,
}

/// The next trial, by the four cases of the paper's section 4.
fn choose(best: Sample, trial: Sample, other: Option<Sample>) -> f64 {
    let nearer = |a: f64, b: f64| if (a - trial.step).abs() < (b - trial.step).abs() { a } else { b };
    let farther = |a: f64, b: f64| if (a - trial.step).abs() > (b - trial.step).abs() { a } else { b };
    let moved = trial.step - best.step;
    let [least, most] = EXTRAPOLATION.map(|factor| trial.step + factor * moved);
    let by_cubic = cubic(best, trial);
    if trial.value > best.value {
        let by_quadratic = quadratic(best, trial);
        let cubic_is_nearer = (by_cubic - best.step).abs() < (by_quadratic - best.step).abs();
        if cubic_is_nearer { by_cubic } else { 0.5 * (by_cubic + by_quadratic) }
    } else if trial.slope * best.slope < 0.0 {
        farther(by_cubic, secant(best, trial))
    } else if trial.slope.abs() < best.slope.abs() {
        let beyond = (by_cubic - trial.step) * moved > 0.0;
        let by_cubic = if beyond { by_cubic } else { other.map_or(most, |other| other.step) };
        match other {
            Some(other) => {
                nearer(nearer(by_cubic, secant(best, trial)), trial.step + SHRINK * (other.step - trial.step))
            }
            None => farther(by_cubic, secant(best, trial)).max(least).min(most),
        }
    } else {
        other.map_or(most, |other| cubic(trial, other))
    }
}

impl MoreThuente {
    /// Updates the interval with a finite sample and returns the unsafeguarded next trial.
    fn update(&mut self, line: &Line, sample: Sample, decreases: bool) -> f64 {
        self.on_phi |= decreases && sample.slope >= 0.0;
        let on_psi = !self.on_phi && !decreases && sample.value <= self.best.value;
        let tilt = if on_psi { self.delta * line.slope } else { 0.0 };
        let psi = |s: Sample| Sample { value: s.value - tilt * s.step, slope: s.slope - tilt, ..s };
        let (best, trial) = (psi(self.best), psi(sample));
        let next = choose(best, trial, self.other.map(psi));
        if trial.value > best.value {
            self.other = Some(sample);
        } else {
            if trial.slope * best.slope < 0.0 {
                self.other = Some(self.best);
            }
            self.best = sample;
        }
        next
    }
}

impl LineSearch for MoreThuente {
    fn start(&mut self, line: &Line, first: f64) -> Step {
        let (delta, sigma) = (self.delta, self.sigma);
        *self = Self { delta, sigma, best: line.origin(), widths: [f64::INFINITY; 2], ..Self::default() };
        Step::Try(first)
    }

    fn tell(&mut self, line: &Line, sample: Sample) -> Step {
        let decreases = sample.value <= line.armijo_bound(self.delta, sample.step);
        let next = if !sample.is_finite() {
            self.other = Some(sample);
            self.walls += 1;
            if self.best.step == 0.0 { sample.step / stride(self.walls - 1) } else { f64::NAN }
        } else if decreases && sample.slope.abs() <= -self.sigma * line.slope {
            return Step::Accept;
        } else {
            self.update(line, sample, decreases)
        };
        let Some(other) = self.other else { return Step::Try(next) };
        let (low, high) = (self.best.step.min(other.step), self.best.step.max(other.step));
        let slow = high - low >= SHRINK * self.widths[0];
        self.widths = [self.widths[1], high - low];
        if high - low <= 4.0 * f64::EPSILON * high {
            return Step::Fail(if other.value == f64::NEG_INFINITY {
                Failure::Unbounded
            } else {
                Failure::Precision
            });
        }
        Step::Try(if low < next && next < high && !slow { next } else { middle(low, high) })
    }
}
