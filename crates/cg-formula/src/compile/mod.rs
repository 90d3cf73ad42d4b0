//! Syntax tree to tape: names are resolved and types are checked.

mod functions;
mod vectors;

use std::collections::HashMap;

pub(crate) use functions::is_function;
pub(crate) use vectors::{Basis, Vector};

use crate::arithmetic::{Binary, Unary};
use crate::error::{Fault, nearest, quote};
use crate::syntax::{Kind, NodeId, Tree};
use crate::tape::{Builder, Instruction, Slot};

/// The names that every formula knows, unless it gives them another meaning.
pub(crate) const CONSTANTS: [(&str, f64); 5] = {
    use std::f64::consts::{E, PI};
    [("pi", PI), ("π", PI), ("Pi", PI), ("PI", PI), ("e", E)]
};

/// What a piece of a formula stands for.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Value {
    Number(Slot),
    /// Counts as 1 or 0 where a number is wanted.
    Condition(Slot),
    /// The root of this number, kept apart so that `norm(g)^2` is exactly `dot(g, g)`.
    Norm(Slot),
    Vector(Vector),
}

/// The names that a kind of formula provides.
pub(crate) trait Scope {
    /// Whether there are vectors, and so `dot` and `norm`.
    const HAS_VECTORS: bool;

    fn resolve(&self, name: &str, builder: &mut Builder) -> Option<Value>;

    fn names(&self) -> Vec<&str>;

    /// What to tell the user about a name that is not known.
    fn advice(&self) -> String;
}

pub(crate) fn compile<S: Scope>(tree: &Tree, scope: &S) -> Result<Vec<Instruction>, Fault> {
    let mut compiler = Compiler {
        tree,
        scope,
        builder: Builder::default(),
        values: Vec::new(),
        definitions: HashMap::new(),
    };
    for node in &tree.nodes {
        let value = compiler.node(&node.kind, node.offset)?;
        compiler.values.push(value);
    }
    let last = tree.nodes.len() - 1;
    let result = match compiler.values[last] {
        Value::Condition(_) => Err(compiler.fault(last, "the formula is a condition, but must be a number")),
        Value::Vector(_) => Err(compiler.fault(last, "the formula is a vector, but must be a number")),
        _ => compiler.number(last),
    }?;
    Ok(compiler.builder.finish(result))
}

struct Compiler<'a, S> {
    tree: &'a Tree,
    scope: &'a S,
    builder: Builder,
    /// The value of each node compiled so far.
    values: Vec<Value>,
    definitions: HashMap<&'a str, Value>,
}

impl<'a, S: Scope> Compiler<'a, S> {
    fn fault(&self, node: NodeId, message: &str) -> Fault {
        Fault::at(self.tree.nodes[node].offset, message)
    }

    fn number(&mut self, node: NodeId) -> Result<Slot, Fault> {
        match self.values[node] {
            Value::Number(slot) | Value::Condition(slot) => Ok(slot),
            Value::Norm(square) => Ok(self.builder.unary(Unary::Sqrt, square)),
            Value::Vector(_) => {
                Err(self
                    .fault(node, "this is a vector where a number is needed; use `norm(…)` or `dot(…, …)`"))
            }
        }
    }

    fn condition(&self, node: NodeId) -> Result<Slot, Fault> {
        match self.values[node] {
            Value::Condition(slot) => Ok(slot),
            _ => Err(self.fault(node, "a condition is needed here, such as `a > 0`")),
        }
    }

    fn node(&mut self, kind: &'a Kind, offset: usize) -> Result<Value, Fault> {
        Ok(match *kind {
            Kind::Number(value) => Value::Number(self.builder.constant(value)),
            Kind::Name(ref name) => self.name(name).ok_or_else(|| Fault::at(offset, self.unknown(name)))?,
            Kind::Negate(a) => match self.values[a] {
                Value::Vector(vector) => Value::Vector(vector.negated(&mut self.builder)),
                _ => self.apply(Unary::Negate, a)?,
            },
            Kind::Not(a) => {
                let (a, one) = (self.condition(a)?, self.builder.constant(1.0));
                Value::Condition(self.builder.binary(Binary::Subtract, one, a))
            }
            Kind::Bars(a) => match self.values[a] {
                Value::Vector(vector) => Value::Norm(vector.squared_norm(&mut self.builder)),
                norm @ Value::Norm(_) => norm,
                _ => self.apply(Unary::Abs, a)?,
            },
            Kind::Binary(operator, a, b) => self.binary(operator, a, b, offset)?,
            Kind::Call(ref name, ref arguments) => self.call(name, arguments, offset)?,
            Kind::Conditional(parts) => self.conditional(parts)?,
            Kind::Define(ref name, a) => {
                let is_given = self.scope.resolve(name, &mut self.builder).is_some();
                if is_given || self.definitions.insert(name, self.values[a]).is_some() {
                    return Err(Fault::at(offset, format!("{} already has a meaning", quote(name))));
                }
                self.values[a]
            }
        })
    }

    fn name(&mut self, name: &str) -> Option<Value> {
        self.definitions.get(name).copied().or_else(|| self.scope.resolve(name, &mut self.builder)).or_else(
            || {
                let &(_, value) = CONSTANTS.iter().find(|(constant, _)| *constant == name)?;
                Some(Value::Number(self.builder.constant(value)))
            },
        )
    }

    fn unknown(&self, name: &str) -> String {
        if is_function(name) {
            return format!("`{name}` is a function; write `{name}(…)`");
        }
        let mut defined: Vec<&str> = self.definitions.keys().copied().collect();
        defined.sort_unstable();
        let known = self.scope.names().into_iter().chain(defined).chain(CONSTANTS.map(|(name, _)| name));
        let advice = self.scope.advice();
        match nearest(name, known) {
            Some(other) => format!("unknown name {}; did you mean {}? ({advice})", quote(name), quote(other)),
            None => format!("unknown name {} ({advice})", quote(name)),
        }
    }

    fn apply(&mut self, function: Unary, a: NodeId) -> Result<Value, Fault> {
        let a = self.number(a)?;
        Ok(Value::Number(self.builder.unary(function, a)))
    }

    fn binary(&mut self, operator: Binary, a: NodeId, b: NodeId, offset: usize) -> Result<Value, Fault> {
        use Binary::{Add, And, Divide, Multiply, Or, Power, Subtract};
        let refuse = |message| Err(Fault::at(offset, message));
        Ok(match (operator, self.values[a], self.values[b]) {
            (And | Or, _, _) => {
                let (a, b) = (self.condition(a)?, self.condition(b)?);
                Value::Condition(self.builder.binary(operator, a, b))
            }
            (Add, Value::Vector(u), Value::Vector(v)) => Value::Vector(u.plus(v, &mut self.builder)),
            (Subtract, Value::Vector(u), Value::Vector(v)) => {
                Value::Vector(u.plus(v.negated(&mut self.builder), &mut self.builder))
            }
            (Add | Subtract, Value::Vector(_), _) | (Add | Subtract, _, Value::Vector(_)) => {
                return refuse("a vector and a number cannot be added or subtracted");
            }
            (Multiply, Value::Vector(_), Value::Vector(_)) => {
                return refuse(
                    "two vectors cannot be multiplied; their inner product is written `dot(g, y)`",
                );
            }
            (Power, Value::Vector(_), _) => {
                return refuse("a vector has no powers; its squared length is written `norm(g)^2`");
            }
            (Multiply | Divide, Value::Vector(v), _) => {
                Value::Vector(v.scaled(operator, self.number(b)?, &mut self.builder))
            }
            (Multiply, _, Value::Vector(v)) => {
                Value::Vector(v.scaled(operator, self.number(a)?, &mut self.builder))
            }
            (Power, Value::Norm(square), Value::Number(power))
                if self.builder.as_constant(power) == Some(2.0) =>
            {
                Value::Number(square)
            }
            _ => {
                let (a, b) = (self.number(a)?, self.number(b)?);
                let slot = self.builder.binary(operator, a, b);
                if operator.is_comparison() { Value::Condition(slot) } else { Value::Number(slot) }
            }
        })
    }

    fn conditional(&mut self, [condition, a, b]: [NodeId; 3]) -> Result<Value, Fault> {
        let condition = self.condition(condition)?;
        if let (Value::Vector(u), Value::Vector(v)) = (self.values[a], self.values[b]) {
            return Ok(Value::Vector(Vector::select(condition, u, v, &mut self.builder)));
        }
        let (a, b) = (self.number(a)?, self.number(b)?);
        Ok(Value::Number(self.builder.select(condition, a, b)))
    }
}
