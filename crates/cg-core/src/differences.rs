//! Gradients by central differences: to stand in for a missing one, or to check a written one.

use alloc::{borrow::ToOwned, vec, vec::Vec};
use core::fmt;

use crate::{Float, Objective, Outcome};

/// The step that balances truncation against rounding for a variable of about this size.
fn step_for<F: Float>(size: f64) -> f64 {
    libm::cbrt(F::EPSILON) * size
}

/// The derivative in component `index` by a central difference, one-sided at the edge of the domain.
fn derivative<F: Float, E>(
    value: &mut impl FnMut(&[F]) -> Result<F, E>,
    x: &mut [F],
    index: usize,
    f: f64,
    step: f64,
) -> Result<f64, E> {
    let original = x[index];
    let mut probe = |step: f64| {
        x[index] = F::narrow(original.into() + step);
        let sample = value(x).map(|value| (x[index].into(), value.into()));
        x[index] = original;
        sample
            .map(|(at, value): (f64, f64)| if value.is_finite() { (at, value) } else { (original.into(), f) })
    };
    let ((right, above), (left, below)) = (probe(step)?, probe(-step)?);
    Ok((above - below) / (right - left))
}

/// An objective made from a function with no gradient. Each gradient costs 2n + 1 calls and has about two thirds of
/// the digits of f, so ask for no tolerance tighter than that.
///
/// ```
/// use cg_core::{FiniteDifferences, Objective};
///
/// let mut objective = FiniteDifferences::new(|x: &[f64]| (x[0] - 2.0).cosh() + x[1] * x[1]);
/// let report = cg_core::minimize(objective.by_ref(), &mut [0.0, 1.0])?;
/// assert!(report.converged());
/// assert_eq!(objective.calls(), report.f_evaluations + 4 * report.g_evaluations);
/// # Ok::<(), cg_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FiniteDifferences<F, V> {
    value: V,
    point: Vec<F>,
    typical_size: f64,
    calls: u64,
}

impl<F: Float, R: Outcome<F>, V: FnMut(&[F]) -> R> FiniteDifferences<F, V> {
    /// Wraps `value`, which returns f or a `Result` of it.
    pub fn new(value: V) -> Self {
        Self { value, point: Vec::new(), typical_size: 1.0, calls: 0 }
    }

    /// The size below which a variable counts as near zero: 1 unless set. The step for each variable is in
    /// proportion to the larger of this and its own size.
    pub fn typical_size(self, typical_size: f64) -> Self {
        Self { typical_size, ..self }
    }

    /// The calls of the function so far. A report counts a whole gradient as one evaluation.
    pub fn calls(&self) -> u64 {
        self.calls
    }
}

impl<F: Float, R: Outcome<F>, V: FnMut(&[F]) -> R> Objective<F> for FiniteDifferences<F, V> {
    type Error = R::Error;

    fn evaluate(&mut self, x: &[F], gradient: &mut [F]) -> Result<F, R::Error> {
        let f = self.value(x, gradient)?;
        if !f.into().is_finite() {
            return Ok(f);
        }
        x.clone_into(&mut self.point);
        let mut counted = |x: &[F]| {
            self.calls += 1;
            (self.value)(x).into_result()
        };
        for (index, component) in gradient.iter_mut().enumerate() {
            let step = step_for::<F>(x[index].into().abs().max(self.typical_size));
            *component = F::narrow(derivative(&mut counted, &mut self.point, index, f.into(), step)?);
        }
        Ok(f)
    }

    fn has_cheap_value(&self) -> bool {
        true
    }

    fn value(&mut self, x: &[F], _: &mut [F]) -> Result<F, R::Error> {
        self.calls += 1;
        (self.value)(x).into_result()
    }
}

/// The component of a gradient that agrees least with finite differences. Prints as a sentence.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GradientCheck {
    /// Its index, from 0.
    pub index: usize,
    /// What the objective gave.
    pub given: f64,
    /// What finite differences give.
    pub estimated: f64,
    /// The gap between them, in units of what rounding and truncation can explain.
    pub excess: f64,
}

impl GradientCheck {
    /// Whether every component agrees.
    pub fn passed(&self) -> bool {
        self.excess <= 1.0
    }
}

impl fmt::Display for GradientCheck {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { index, given, estimated, .. } = self;
        if self.passed() {
            return out.write_str("The gradient agrees with finite differences.");
        }
        write!(
            out,
            "The gradient is probably wrong: g[{index}] is {given:.6e}, finite differences give {estimated:.6e}."
        )
    }
}

/// Compares each component of the gradient at `x` with finite differences, in about 4n evaluations.
///
/// ```
/// let wrong_sign = |x: &[f64], g: &mut [f64]| {
///     (g[0], g[1]) = (2.0 * x[0], -2.0 * x[1]);
///     x[0] * x[0] + x[1] * x[1]
/// };
/// let check = cg_core::check_gradient(wrong_sign, &[1.0, 2.0])?;
/// assert!(!check.passed() && check.index == 1);
/// # Ok::<(), std::convert::Infallible>(())
/// ```
pub fn check_gradient<F: Float, O: Objective<F>>(
    mut objective: O,
    x: &[F],
) -> Result<GradientCheck, O::Error> {
    let (mut gradient, mut scratch, mut point) = (vec![F::default(); x.len()], x.to_vec(), x.to_vec());
    let f: f64 = objective.evaluate(x, &mut gradient)?.into();
    let mut value = |x: &[F]| objective.value(x, &mut scratch);
    let mut worst = GradientCheck::default();
    for (index, given) in gradient.into_iter().map(Into::into).enumerate() {
        let mut compare = |size: f64| {
            let step = step_for::<F>(size);
            let estimated = derivative(&mut value, &mut point, index, f, step)?;
            let coarse = derivative(&mut value, &mut point, index, f, 2.0 * step)?;
            let rounding = 100.0 * F::EPSILON * f.abs() / step;
            let explained = rounding + (coarse - estimated).abs() + step_for::<F>(estimated.abs());
            let excess = if given == estimated { 0.0 } else { (given - estimated).abs() / explained };
            Ok(GradientCheck {
                index,
                given,
                estimated,
                excess: if excess.is_nan() { f64::INFINITY } else { excess },
            })
        };
        // A small variable may be near zero by chance, or be small by nature; agreement either way is enough.
        let size = x[index].into().abs();
        let mut check = compare(size.max(1.0))?;
        if !check.passed() && 0.0 < size && size < 1.0 {
            let fine = compare(size)?;
            let resolved = (fine.given - fine.estimated).abs() <= 0.01 * fine.given.abs();
            check = if fine.passed() && resolved { fine } else { check };
        }
        if index == 0 || check.excess > worst.excess {
            worst = check;
        }
    }
    Ok(worst)
}
