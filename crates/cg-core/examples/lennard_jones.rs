//! Finds the best shape of a cluster of 13 atoms by basin hopping: many small solves in one reused session.
//!
//! `cargo run -p cg-core --example lennard_jones`

use cg_core::Solver;
use fastrand::Rng;

const ATOMS: usize = 13;
const HOPS: usize = 200;

/// The energy of the icosahedron, the lowest known for 13 atoms (Wales and Doye 1997).
const LOWEST_ENERGY: f64 = -44.326801;

/// `Σ 4 (r⁻¹² − r⁻⁶)` over all pairs of atoms. It is huge where atoms nearly meet, and the solver backs away.
fn energy(coordinates: &[f64], gradient: &mut [f64]) -> f64 {
    gradient.fill(0.0);
    let (atoms, slopes) = (coordinates.as_chunks::<3>().0, gradient.as_chunks_mut::<3>().0);
    let mut total = 0.0;
    for (i, a) in atoms.iter().enumerate() {
        for (j, b) in atoms[..i].iter().enumerate() {
            let apart = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
            let inverse_square = 1.0 / apart.iter().map(|length| length * length).sum::<f64>();
            let attraction = inverse_square * inverse_square * inverse_square;
            total += 4.0 * attraction * (attraction - 1.0);
            let tension = 24.0 * attraction * (1.0 - 2.0 * attraction) * inverse_square;
            for (axis, length) in apart.into_iter().enumerate() {
                slopes[i][axis] += tension * length;
                slopes[j][axis] -= tension * length;
            }
        }
    }
    total
}

fn main() -> Result<(), cg_core::Error> {
    let mut random = Rng::with_seed(1);
    let mut session = Solver::new().gtol(1e-6).session();

    // The search starts from a slab of a cubic lattice, and shakes the best shape so far into other basins.
    let mut best: Vec<f64> =
        (0..ATOMS).flat_map(|i| [i % 3, i / 3 % 3, i / 9]).map(|k| 1.1 * k as f64).collect();
    let (mut lowest, mut evaluations) = (f64::INFINITY, 0);
    for hop in 1..=HOPS {
        let mut x: Vec<f64> = best.iter().map(|x| x + 0.8 * (random.f64() - 0.5)).collect();
        let report = session.minimize(energy, &mut x)?;
        evaluations += report.g_evaluations;
        if report.converged() && report.f < lowest - 1e-6 {
            println!("hop {hop:3}: energy {:.6}", report.f);
            (best, lowest) = (x, report.f);
        }
    }
    println!(
        "{HOPS} minimisations took {evaluations} evaluations; the lowest known energy is {LOWEST_ENERGY}"
    );

    assert!((lowest - LOWEST_ENERGY).abs() < 1e-6, "the search should find the icosahedron");
    Ok(())
}
