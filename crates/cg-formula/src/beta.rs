//! A typed β of a conjugate gradient method.

use std::sync::Arc;

use crate::MAX_BETA_OPERATIONS;
use crate::arithmetic::Wide;
use crate::compile::{Basis, Scope, Value, Vector, compile};
use crate::error::{Error, Fault, quote};
use crate::sweep::Sweep;
use crate::syntax::{Kind, canonical_name, parse};
use crate::tape::{Builder, Instruction};

/// What a [`Beta`] may depend on. g is the new gradient, g₋ the previous one, d₋ the previous direction and
/// y = g − g₋. Begin with the default, which is all zeros, and set the fields.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Scalars {
    /// gᵀg.
    pub g_g: f64,
    /// gᵀg₋.
    pub g_gp: f64,
    /// gᵀy.
    pub g_y: f64,
    /// yᵀy.
    pub y_y: f64,
    /// gᵀd₋.
    pub g_d: f64,
    /// g₋ᵀd₋.
    pub gp_d: f64,
    /// d₋ᵀy.
    pub d_y: f64,
    /// d₋ᵀd₋.
    pub d_d: f64,
    /// g₋ᵀg₋.
    pub gp_gp: f64,
    /// The step α taken along d₋.
    pub alpha: f64,
    /// The new value of the objective.
    pub f: f64,
    /// The previous value of the objective.
    pub fp: f64,
}

/// Positions in [`Scalars::inputs`].
#[derive(Clone, Copy)]
pub(crate) enum Input {
    GG,
    GGp,
    GY,
    YY,
    GD,
    GpD,
    DY,
    DD,
    GpGp,
    GpY,
    Alpha,
    F,
    Fp,
}

impl Scalars {
    fn inputs(&self) -> [f64; 13] {
        let Self { g_g, g_gp, g_y, y_y, g_d, gp_d, d_y, d_d, gp_gp, alpha, f, fp } = *self;
        // Of the two ways to g₋ᵀy, the one with the smaller terms cancels less.
        let gp_y = if y_y < gp_gp { g_y - y_y } else { g_gp - gp_gp };
        [g_g, g_gp, g_y, y_y, g_d, gp_d, d_y, d_d, gp_gp, gp_y, alpha, f, fp]
    }
}

/// A formula for β in d = −g + β d₋.
///
/// Its vectors are `g`, `gp` (g₋), `d` (d₋), `y` (g − g₋) and `s` (α d₋); `dot` and `norm` take linear combinations
/// of them. Its numbers are `alpha`, `f`, `fp` and the parameters.
///
/// ```
/// use cg_formula::{Beta, Scalars};
///
/// let prp_plus = Beta::parse("max(0, dot(g, g - gp) / norm(gp)^2)", &[])?;
/// let mut scalars = Scalars::default();
/// (scalars.g_y, scalars.gp_gp) = (3.0, 2.0);
/// assert_eq!(prp_plus.evaluate(&scalars), 1.5);
/// # Ok::<(), cg_formula::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Beta {
    tape: Arc<[Instruction]>,
    unused: Vec<String>,
}

impl Beta {
    /// Compiles `text` with the given values for its parameters.
    ///
    /// # Errors
    ///
    /// A mistake of syntax or type, an unknown name, a formula past a limit, or a parameter that is not finite,
    /// is given twice or has a reserved name.
    pub fn parse(text: &str, parameters: &[(&str, f64)]) -> Result<Self, Error> {
        Self::build(text, parameters).map_err(|fault| fault.locate(text))
    }

    fn build(text: &str, parameters: &[(&str, f64)]) -> Result<Self, Fault> {
        // Papers write inner products in many ways, and each trips the parser somewhere else.
        let tree = parse(text).map_err(|fault| {
            if text.contains("dot") {
                fault
            } else {
                fault.with_hint("an inner product is written `dot(g, y)`")
            }
        })?;
        let scope = Names::new(parameters)?;
        let tape = compile(&tree, &scope)?;
        if tape.len() > MAX_BETA_OPERATIONS {
            let count = tape.len();
            return Err(Fault::whole(format!(
                "the formula has {count} operations; the limit is {MAX_BETA_OPERATIONS}"
            )));
        }
        let is_used = |name: &String| {
            tree.nodes.iter().any(|node| matches!(&node.kind, Kind::Name(used) if used == name))
        };
        let unused =
            scope.parameters.into_iter().map(|(name, _)| name).filter(|name| !is_used(name)).collect();
        Ok(Self { tape: tape.into(), unused })
    }

    /// The parameters that were given but that the formula does not mention.
    pub fn unused_parameters(&self) -> &[String] {
        &self.unused
    }

    /// The value of β, in plain `f64` arithmetic and without allocating. It is NaN where the formula is undefined.
    pub fn evaluate(&self, scalars: &Scalars) -> f64 {
        // Clearing the larger array would take longer than evaluating most formulas.
        const SHORT: usize = 64;
        if self.tape.len() <= SHORT {
            self.run::<SHORT>(scalars)
        } else {
            self.run::<MAX_BETA_OPERATIONS>(scalars)
        }
    }

    /// How far rounding, overflow and underflow may have moved [`evaluate`](Self::evaluate) from the exact value of
    /// the formula at these scalars, to first order. It tells a true difference between two formulas from noise.
    ///
    /// ```
    /// use cg_formula::{Beta, Scalars};
    ///
    /// let mut scalars = Scalars::default();
    /// scalars.alpha = 0.1;
    /// let lossy = Beta::parse("(alpha + 1e10) - 1e10", &[])?;
    /// assert!((lossy.evaluate(&scalars) - 0.1).abs() < lossy.rounding_error(&scalars));
    /// # Ok::<(), cg_formula::Error>(())
    /// ```
    pub fn rounding_error(&self, scalars: &Scalars) -> f64 {
        let (mut inputs, mut sweep) = (scalars.inputs(), Sweep::<Wide>::new());
        let (plain, wide) = (self.evaluate(scalars), sweep.forward(&self.tape, &inputs));
        if !(plain.is_finite() && wide.is_finite()) {
            return if wide.is_finite() { f64::INFINITY } else { 0.0 };
        }
        sweep.reverse(&self.tape, &mut inputs);
        (plain - wide).abs() + f64::EPSILON * sweep.sensitivity()
    }

    /// How near each of the formula's decisions is to going the other way, for a search that looks for rare branches.
    ///
    /// There is one entry for each condition, `min`, `max`, `abs` and `sign`, always in the same order. Its sign
    /// tells the way taken, and its size counts the floating-point numbers between the two sides.
    ///
    /// ```
    /// use cg_formula::{Beta, Scalars};
    ///
    /// let beta = Beta::parse("if(alpha > 100, 0, 1)", &[])?;
    /// let mut scalars = Scalars::default();
    /// let [far, near, past] = [1.0, 99.0, 101.0].map(|alpha| {
    ///     scalars.alpha = alpha;
    ///     beta.margins(&scalars)[0]
    /// });
    /// assert!(far < near && near < 0.0 && 0.0 < past);
    /// # Ok::<(), cg_formula::Error>(())
    /// ```
    pub fn margins(&self, scalars: &Scalars) -> Vec<f64> {
        crate::margins::margins(&self.tape, &scalars.inputs())
    }

    fn run<const SLOTS: usize>(&self, scalars: &Scalars) -> f64 {
        let inputs = scalars.inputs();
        let mut results = [0.0; SLOTS];
        for (slot, instruction) in self.tape.iter().enumerate() {
            results[slot] = instruction.run(&inputs, |operand| results[operand as usize]);
        }
        results[self.tape.len() - 1]
    }
}

struct Names {
    parameters: Vec<(String, f64)>,
}

impl Names {
    fn new(parameters: &[(&str, f64)]) -> Result<Self, Fault> {
        let mut names = Self { parameters: Vec::new() };
        for &(given, value) in parameters {
            let refuse = |reason| Err(Fault::whole(format!("the parameter {} {reason}", quote(given))));
            let Some(name) = canonical_name(given) else {
                return refuse("needs a name such as `mu` or `t1`");
            };
            if names.parameters.iter().any(|(other, _)| *other == name) {
                return refuse("is given twice");
            } else if names.resolve(&name, &mut Builder::default()).is_some() {
                return refuse("has a reserved name: g, gp, d, y, s, alpha, f and fp are taken");
            } else if !value.is_finite() {
                return refuse("must be a finite number");
            }
            names.parameters.push((name, value));
        }
        Ok(names)
    }
}

impl Scope for Names {
    const HAS_VECTORS: bool = true;

    fn resolve(&self, name: &str, builder: &mut Builder) -> Option<Value> {
        let one = builder.constant(1.0);
        Some(match name {
            "g" => Value::Vector(Vector::along(Basis::G, one)),
            "gp" | "g₋" => Value::Vector(Vector::along(Basis::Gp, one)),
            "d" | "d₋" => Value::Vector(Vector::along(Basis::D, one)),
            "y" => Value::Vector(Vector::along(Basis::Y, one)),
            "s" => Value::Vector(Vector::along(Basis::D, builder.input(Input::Alpha as usize))),
            "alpha" | "α" => Value::Number(builder.input(Input::Alpha as usize)),
            "f" => Value::Number(builder.input(Input::F as usize)),
            "fp" | "f₋" => Value::Number(builder.input(Input::Fp as usize)),
            _ => Value::Number(builder.constant(self.parameters.iter().find(|(known, _)| known == name)?.1)),
        })
    }

    fn names(&self) -> Vec<&str> {
        let parameters = self.parameters.iter().map(|(name, _)| name.as_str());
        parameters.chain(["gp", "g", "d", "y", "s", "alpha", "f", "fp"]).collect()
    }

    fn advice(&self) -> String {
        "the vectors are g, gp, d, y, s and the numbers alpha, f, fp; a parameter needs a value".into()
    }
}
