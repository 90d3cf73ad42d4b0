//! The vectors that a solve holds, and its allocations.

use anyhow::Result;
use cg_speed_peers::MEMORY;

use super::{Bench, GOAL};
use crate::heap;
use crate::quadratic::Quadratic;
use crate::report::Target;
use crate::solvers::solver_for;

pub(super) fn vectors_and_allocations(bench: &mut Bench, n: usize) -> Result<()> {
    let quadratic = Quadratic::hard();
    for (name, memory, allowed) in [("memory(0)", 0, 6), ("default", MEMORY, 7 + 2 * MEMORY)] {
        let mut x = vec![1.0; n];
        let (mut at_first_call, mut at_last_call, mut outcome) = (None, 0, Ok(()));
        let objective = |x: &[f64], g: &mut [f64]| {
            at_last_call = heap::allocations();
            at_first_call.get_or_insert(at_last_call);
            quadratic.evaluate(x, g)
        };
        let solver = solver_for(GOAL).memory(memory);
        let bytes = heap::peak_bytes(|| outcome = solver.minimize(objective, &mut x).map(drop));
        outcome?;

        // To a tenth of a vector, which leaves out the few kilobytes of scalars.
        let vectors = 1.0 + (10.0 * bytes as f64 / size_of_val(x.as_slice()) as f64).round() / 10.0;
        let measure = format!("vectors held by {name}, x among them");
        bench.results.judge(&measure, n, vectors, Target::AtMost(allowed as f64));
        let allocations = at_last_call - at_first_call.unwrap_or(at_last_call);
        bench.results.judge(
            &format!("allocations in the loop of {name}"),
            n,
            allocations as f64,
            Target::AtMost(0.0),
        );
    }
    Ok(())
}
