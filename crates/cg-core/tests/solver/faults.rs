//! Every method with every search, on an objective that misbehaves at random.

use cg_core::{Method, Search, Solver, Status};

use crate::functions::{catalogue, largest};

const GTOL: f64 = 1e-5;
const NOISE: f64 = 1e-3;

fn misbehave(random: &mut fastrand::Rng, f: &mut f64, g: &mut [f64]) {
    let garbage = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300, -1e300][random.usize(..5)];
    let index = random.usize(..g.len());
    match random.u8(..5) {
        0 => *f = garbage,
        1 => g[index] = garbage,
        2 => *f += NOISE * (random.f64() - 0.5),
        3 => g.iter_mut().for_each(|g| *g = -*g),
        _ => g[index] += 10.0 * random.f64() + 1.0,
    }
}

fn assert_survives(solver: Solver, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let (objective, mut x) = catalogue(["ext-rosenbrock", "tridia", "raydan-1"][random.usize(..3)], 4);
    let (rate, mut calls) = ([0.02, 0.2, 0.8][random.usize(..3)], Vec::new());
    let faulty = |x: &[f64], g: &mut [f64]| {
        let mut f = objective(x, g);
        if random.f64() < rate {
            misbehave(&mut random, &mut f, g);
        }
        calls.push((x.to_vec(), f, largest(g)));
        f
    };
    let context = format!("seed {seed}, {solver:?}");
    let report = solver.gtol(GTOL).max_iterations(150).minimize(faulty, &mut x).unwrap();
    assert_eq!(report.f_evaluations, calls.len() as u64);
    let (start, f0, norm0) = &calls[0];
    if !(f0.is_finite() && norm0.is_finite()) {
        return assert_eq!((report.status, &x), (Status::InvalidStart, start), "{context}");
    }
    assert!(
        calls.contains(&(x.clone(), report.f, report.gradient_norm)),
        "never evaluated: {report} {context}"
    );
    assert!(report.f.is_finite() && report.f <= *f0, "worse than the start: {report} {context}");
    if report.converged() {
        let mut g = x.clone();
        objective(&x, &mut g);
        assert!(largest(&g) <= GTOL, "falsely converged: {context}");
    } else {
        let finite = calls.iter().filter(|(_, f, norm)| f.is_finite() && norm.is_finite() && *norm < 1e200);
        assert!(finite.map(|call| call.1).all(|f| report.f <= f), "not the best point: {report} {context}");
    }
}

#[test]
fn no_method_or_search_panics_lies_or_ends_above_its_start() {
    let mut seed = 0;
    for method in Method::all() {
        for search in Search::all() {
            for (accelerate, safeguards) in [(false, true), (false, false), (true, true)] {
                seed += 1;
                let solver = Solver::new().method(method.clone()).search(search).accelerate(accelerate);
                assert_survives(solver.recover(safeguards).uphill_restart(safeguards), seed);
            }
        }
    }
}

#[test]
fn nor_does_the_default_with_any_memory() {
    for seed in 0..3000 {
        assert_survives(Solver::new().memory([0, 1, 5, 16][seed as usize % 4]), seed);
    }
}
