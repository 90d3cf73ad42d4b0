//! One minimisation split over MPI ranks, checked against the same one in a single process.
//!
//! `cargo build --release && mpirun -n 2 target/release/cg-mpi-example`

mod strip;

use std::error::Error;

use cg_core::{Solver, Status};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives};

use strip::{SIDE, SPACING, Strip};

const GTOL: f64 = 1e-10;

/// The solver's hook, as one collective call. Every rank gathers the few numbers of all ranks and combines them
/// in rank order. That gives the same bits everywhere, which MPI's own reductions recommend but do not promise.
fn combiner(world: &SimpleCommunicator) -> impl FnMut(&mut [f64], &mut [f64]) {
    let (mut own, mut all) = (Vec::<f64>::new(), Vec::new());
    move |sums, maxima| {
        own.clear();
        own.extend(sums.iter().chain(&*maxima));
        all.resize(own.len() * world.size() as usize, 0.0);
        world.all_gather_into(&own[..], &mut all[..]);
        let from_each_rank = |index: usize| all[index..].iter().copied().step_by(own.len());
        for (index, maximum) in maxima.iter_mut().enumerate() {
            *maximum = from_each_rank(sums.len() + index).fold(f64::NEG_INFINITY, f64::max);
        }
        for (index, sum) in sums.iter_mut().enumerate() {
            *sum = from_each_rank(index).sum();
        }
    }
}

/// Solves on all ranks and in one process, and returns what is wrong with this rank's part of the result.
fn compare(world: &SimpleCommunicator, name: &str, solver: &Solver) -> Result<Vec<String>, cg_core::Error> {
    let mut strip = Strip::new(world.rank() as usize, world.size() as usize);
    let mut u = vec![0.0; strip.variables().len()];
    let objective = |u: &[f64], gradient: &mut [f64]| {
        strip.exchange_halos(world, u);
        strip.energy(u, gradient)
    };
    let (mut combine, mut collectives) = (combiner(world), 0);
    let counted = |sums: &mut [f64], maxima: &mut [f64]| {
        collectives += 1;
        combine(sums, maxima);
    };
    let shared = solver.session().communicator(counted).minimize(objective, &mut u)?;

    let (grid, mut reference) = (Strip::new(0, 1), vec![0.0; SIDE * SIDE]);
    let alone =
        solver.minimize(|u: &[f64], gradient: &mut [f64]| grid.energy(u, gradient), &mut reference)?;
    let distance =
        u.iter().zip(&reference[strip.variables()]).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    println!(
        "rank {}, {name}: f = {:.12} after {} evaluations and {collectives} collectives; one process: {:.12} \
         after {}; the solutions are {distance:.1e} apart",
        world.rank(),
        shared.f,
        shared.g_evaluations,
        alone.f,
        alone.g_evaluations,
    );

    // By the maximum principle, a gradient below GTOL puts each solution within GTOL / (8 h²) of the exact one.
    let checks = [
        (shared.converged() && alone.converged(), "a solve did not converge"),
        (distance <= GTOL / (4.0 * SPACING * SPACING), "the solutions differ"),
        ((shared.f - alone.f).abs() <= 1e-10 * alone.f.abs(), "the values of f differ"),
        (collectives <= 2 * shared.f_evaluations + 4, "more than two collectives for each point"),
    ];
    Ok(checks.iter().filter(|(holds, _)| !holds).map(|(_, fault)| format!("{name}: {fault}")).collect())
}

/// Lets the objective fail on the last rank alone, and returns whether this rank stopped with it.
fn all_stop_when_one_fails(world: &SimpleCommunicator) -> bool {
    const FAILING_CALL: u64 = 5;
    let mut strip = Strip::new(world.rank() as usize, world.size() as usize);
    let (mut u, mut calls) = (vec![0.0; strip.variables().len()], 0);
    let objective = |u: &[f64], gradient: &mut [f64]| {
        // The neighbours wait for this exchange, so it comes before anything that can fail.
        strip.exchange_halos(world, u);
        calls += 1;
        let fails = calls == FAILING_CALL && world.rank() == world.size() - 1;
        if fails { Err("a planned failure") } else { Ok(strip.energy(u, gradient)) }
    };
    match Solver::new().session().communicator(combiner(world)).minimize(objective, &mut u) {
        Ok(report) | Err(cg_core::Error::Objective { report, .. }) => {
            println!("rank {}, with a planned failure on the last rank: {}", world.rank(), report.message());
            report.status == Status::ObjectiveFailed && calls == FAILING_CALL
        }
        Err(_) => false,
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let universe = mpi::initialize().ok_or("MPI was already initialised")?;
    let world = universe.world();
    if world.size() as usize > SIDE {
        return Err(format!("{} ranks are too many: the grid has {SIDE} rows", world.size()).into());
    }

    // Faults are collected, since a rank that left early would keep the others waiting.
    let mut faults = compare(&world, "default", &Solver::new().gtol(GTOL))?;
    faults.extend(compare(&world, "memory(0)", &Solver::new().gtol(GTOL).memory(0))?);
    if !all_stop_when_one_fails(&world) {
        faults.push("this rank did not stop with the one that failed".into());
    }
    if faults.is_empty() {
        Ok(())
    } else {
        Err(format!("rank {}: {}", world.rank(), faults.join("; ")).into())
    }
}
