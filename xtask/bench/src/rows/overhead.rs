//! Time outside the objective, against the floor and the peers.

use anyhow::Result;
use cg_speed_peers::{Clock, Family, MEMORY};

use super::{Bench, GOAL, nlcg_case};
use crate::bare::Floor;
use crate::quadratic::{Cost, Quadratic};
use crate::report::{FLOOR, Target};
use crate::solvers::{Entrant, solver_for};
use crate::timer::Case;

pub(super) fn plain_cg(bench: &mut Bench, n: usize) -> Result<()> {
    let (mut loops, clock) = (Floor::new(n), Clock::for_size(n));
    let run = move || {
        let ((), outside) = clock.time(|| loops.run(GOAL.iterations));
        Cost { outside, iterations: GOAL.iterations, evaluations: 0 }
    };
    let floor = Case { solver: FLOOR.into(), vector: "Vec", n, run: Box::new(run) };
    let ours = nlcg_case::<f64>(Entrant::nlcg(Family::Cg).to_string(), n, clock, solver_for(GOAL).memory(0));
    let times = bench.overheads([floor, ours].into_iter().chain(peers(bench, Family::Cg, n)))?;

    bench.results.judge("memory(0) overhead ÷ floor", n, times[1] / times[0], Target::AtMost(1.3));
    if let Some(peer) = times[2..].iter().copied().reduce(f64::min) {
        let target = Target::AtLeast(if n <= 100_000 { 5.0 } else { 3.5 });
        bench.results.judge("best peer CG overhead ÷ memory(0)", n, peer / times[1], target);
    }
    Ok(())
}

pub(super) fn default_method(bench: &mut Bench, n: usize) -> Result<()> {
    let name = Entrant::nlcg(Family::Stored).to_string();
    let ours = nlcg_case::<f64>(name, n, Clock::for_size(n), solver_for(GOAL).memory(MEMORY));
    let times = bench.overheads([ours].into_iter().chain(peers(bench, Family::Stored, n)))?;

    if let Some(peer) = times[1..].iter().copied().reduce(f64::min) {
        bench.results.judge("best peer L-BFGS overhead ÷ default", n, peer / times[0], Target::AtLeast(2.5));
    }
    Ok(())
}

fn peers(bench: &Bench, family: Family, n: usize) -> Vec<Case<'static>> {
    let case = |&library| {
        let (entrant, quadratic) = (Entrant::fastest(library, family, n), Quadratic::hard());
        let run = move || quadratic.cost(n, Clock::for_size(n), entrant.prepare(GOAL));
        Case { solver: entrant.to_string(), vector: entrant.vector, n, run: Box::new(run) }
    };
    bench.peers().iter().map(case).collect()
}
