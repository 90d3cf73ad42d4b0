//! A typed objective.

use std::sync::Arc;

use crate::arithmetic::Wide;
use crate::compile::compile;
use crate::error::{Error, Fault, LengthError};
use crate::sweep::Sweep;
use crate::syntax::{Tree, parse};
use crate::tape::Instruction;
use crate::variables::Variables;

/// A function of several numbers, with its exact gradient.
///
/// The value, and the whole gradient too, take time proportional to the length of the formula. Evaluation needs
/// `&mut self` because it reuses its buffers; a clone shares the compiled formula and has buffers of its own.
///
/// Where an intermediate result would overflow or underflow, the formula is evaluated again with a wider
/// exponent, so that only the final results have to fit in an `f64`. Outside its domain a formula is NaN.
#[derive(Debug, Clone)]
pub struct Formula {
    tape: Arc<[Instruction]>,
    variables: Arc<[String]>,
    plain: Sweep<f64>,
    wide: Sweep<Wide>,
}

impl Formula {
    /// Compiles `text`, taking every name that is not a constant, a function or a definition as a variable.
    ///
    /// If all are of the form `xk`, the variables are `x1` (or `x0`, if it is used) up to the highest. Otherwise
    /// they are in alphabetical order, with numbers by value. A heading sets another order.
    ///
    /// ```
    /// use cg_formula::Formula;
    ///
    /// assert_eq!(Formula::parse("x3 - x1")?.variables(), ["x1", "x2", "x3"]);
    /// assert_eq!(Formula::parse("w10 + w2 + b")?.variables(), ["b", "w2", "w10"]);
    /// assert_eq!(Formula::parse("f(y, x) = x - y")?.variables(), ["y", "x"]);
    /// # Ok::<(), cg_formula::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A mistake in the formula, or a formula past a limit.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::build(text, Variables::infer, None)
    }

    /// Like [`parse`](Self::parse), for points with `dimension` coordinates.
    ///
    /// # Errors
    ///
    /// Also any other number of variables. If a misspelt name is the likely cause, the error points at it.
    pub fn with_dimension(text: &str, dimension: usize) -> Result<Self, Error> {
        Self::build(text, Variables::infer, Some(dimension))
    }

    /// Compiles `text` as a function of exactly these variables, in this order.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse); also any other free name, and a list with an invalid or repeated name.
    pub fn with_variables(text: &str, variables: &[impl AsRef<str>]) -> Result<Self, Error> {
        Self::build(text, |_| Variables::given(variables), None)
    }

    fn build(
        text: &str,
        variables: impl FnOnce(&Tree) -> Result<Variables, Fault>,
        dimension: Option<usize>,
    ) -> Result<Self, Error> {
        let built = parse(text).and_then(|tree| {
            let variables = variables(&tree)?;
            let tape = compile(&tree, &variables)?.into();
            match dimension {
                Some(dimension) if dimension != variables.names.len() => {
                    Err(variables.mismatch(&tree, dimension))
                }
                _ => Ok(Self {
                    tape,
                    variables: variables.names.into(),
                    plain: Sweep::new(),
                    wide: Sweep::new(),
                }),
            }
        });
        built.map_err(|fault| fault.locate(text))
    }

    /// The names of the variables, in the order of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The value at `x`, with the same bits as [`value_and_gradient`](Self::value_and_gradient) gives.
    ///
    /// # Errors
    ///
    /// `x` does not have one coordinate for each variable.
    pub fn value(&mut self, x: &[f64]) -> Result<f64, LengthError> {
        self.check(x)?;
        let value = self.plain.forward(&self.tape, x);
        Ok(if self.plain.values_are_in_range(&self.tape) { value } else { self.wide.forward(&self.tape, x) })
    }

    /// The value at `x`; the gradient is written to `gradient`.
    ///
    /// # Errors
    ///
    /// `x` or `gradient` does not have one coordinate for each variable.
    pub fn value_and_gradient(&mut self, x: &[f64], gradient: &mut [f64]) -> Result<f64, LengthError> {
        self.check(x)?;
        self.check(gradient)?;
        let mut value = self.plain.forward(&self.tape, x);
        if self.plain.values_are_in_range(&self.tape) {
            self.plain.reverse(&self.tape, gradient);
            if self.plain.adjoints_are_in_range() {
                return Ok(value);
            }
            self.wide.forward(&self.tape, x);
        } else {
            value = self.wide.forward(&self.tape, x);
        }
        self.wide.reverse(&self.tape, gradient);
        Ok(value)
    }

    fn check(&self, vector: &[f64]) -> Result<(), LengthError> {
        let (expected, found) = (self.variables.len(), vector.len());
        if expected == found { Ok(()) } else { Err(LengthError { expected, found }) }
    }
}
