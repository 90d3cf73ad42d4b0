//! The distance of each decision in a formula from its other outcome.

use crate::arithmetic::{Binary, Unary};
use crate::tape::{Instruction, Slot};

/// See [`Beta::margins`](crate::Beta::margins). The margin of a condition is positive where it holds.
pub(crate) fn margins(tape: &[Instruction], inputs: &[f64]) -> Vec<f64> {
    let mut values: Vec<f64> = Vec::with_capacity(tape.len());
    let mut margins: Vec<Option<f64>> = Vec::with_capacity(tape.len());
    for &instruction in tape {
        let at = |slot: Slot| values[slot as usize];
        let value = instruction.run(inputs, at);
        let signed = |distance: f64, holds: bool| if holds { distance + 1.0 } else { -distance - 1.0 };
        // A negated or constant condition is not a decision, and gives only its outcome.
        let of = |slot: Slot| margins[slot as usize].unwrap_or(signed(0.0, at(slot) == 1.0));
        margins.push(match instruction {
            Instruction::Unary(Unary::Abs | Unary::Sign, a) => {
                Some(signed(distance(at(a), 0.0), at(a) > 0.0))
            }
            Instruction::Binary(Binary::Min | Binary::Max, a, b) => {
                Some(signed(distance(at(a), at(b)), at(a) > at(b)))
            }
            Instruction::Binary(Binary::And, a, b) => Some(both(of(a), of(b))),
            Instruction::Binary(Binary::Or, a, b) => Some(-both(-of(a), -of(b))),
            Instruction::Binary(operator, a, b) if operator.is_comparison() => {
                Some(signed(distance(at(a), at(b)), value == 1.0))
            }
            _ => None,
        });
        values.push(value);
    }
    margins.into_iter().flatten().collect()
}

/// For both to hold, each that fails must be mended; for one to fail, the nearer is enough.
fn both(a: f64, b: f64) -> f64 {
    if a < 0.0 && b < 0.0 { a + b } else { a.min(b) }
}

/// The number of floating-point numbers from `a` to `b`, which means the same at every scale.
fn distance(a: f64, b: f64) -> f64 {
    let rank = |x: f64| i128::from(x.abs().to_bits()) * if x < 0.0 { -1 } else { 1 };
    (rank(a) - rank(b)).abs() as f64
}
