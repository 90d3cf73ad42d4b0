//! What the catalogue states about minima is true.

use cg_problems::{Problem, all};

use crate::{evaluate, largest, scattered, sizes_to_test};

#[test]
fn a_stated_minimizer_is_stationary_has_the_stated_value_and_nothing_nearby_is_lower() {
    for problem in all() {
        for n in sizes_to_test(problem) {
            let Some(x) = problem.minimizer(n) else { continue };
            let (minimum, (f, g)) = (problem.minimum(n).unwrap(), evaluate(problem, &x));
            let (id, rounding) = (problem.id(), 1e-13 * minimum.abs().max(1.0));
            assert!((f - minimum).abs() <= rounding, "{id}, n = {n}: f is {f}, not {minimum}");
            assert!(largest(&g) <= 1e-9, "{id}, n = {n}: the gradient is {g:?}");
            for seed in 0..8 {
                let near: Vec<f64> = x.iter().zip(scattered(n, seed)).map(|(x, d)| x + 1e-3 * d).collect();
                assert!(problem.value(&near).unwrap() >= minimum - rounding, "{id}, n = {n}");
            }
        }
    }
}

/// The lowest f that steepest descent with an adaptive step finds from `x`.
fn descend(problem: &Problem, mut x: Vec<f64>) -> f64 {
    let (mut best, mut step) = (evaluate(problem, &x), 1e-3);
    for _ in 0..300 {
        let trial: Vec<f64> = x.iter().zip(&best.1).map(|(x, g)| x - step * g).collect();
        let result = evaluate(problem, &trial);
        if result.0 < best.0 { (x, best, step) = (trial, result, 2.0 * step) } else { step /= 4.0 }
    }
    best.0
}

fn lowest_from_many_starts(problem: &Problem, n: usize) -> f64 {
    let start = |seed: usize| scattered(n, seed).iter().map(|x| x * (seed as f64 - 10.5)).collect();
    (0..22).map(|seed| descend(problem, start(seed))).fold(f64::INFINITY, f64::min)
}

#[test]
fn descent_never_goes_below_a_global_minimum() {
    for problem in all().iter().filter(|problem| problem.minimum_is_global()) {
        let n = problem.sizes().nearest(4);
        let (lowest, minimum) = (lowest_from_many_starts(problem, n), problem.minimum(n).unwrap());
        assert!(lowest >= minimum - 1e-12 * minimum.abs().max(1.0), "{}: {lowest}", problem.id());
    }
}

#[test]
fn minima_without_a_stated_minimizer_are_reached_by_descent() {
    for problem in all() {
        let n = problem.sizes().nearest(3);
        if let (Some(minimum), None) = (problem.minimum(n), problem.minimizer(n)) {
            assert!((lowest_from_many_starts(problem, n) - minimum).abs() < 1e-8, "{}", problem.id());
        }
    }
}

#[test]
fn exactly_the_functions_marked_unbounded_reach_hugely_negative_values() {
    const FAR: f64 = 1e12;
    let witnesses: [&[f64]; 7] = [
        &[-FAR],
        &[FAR, 0.0],
        &[-FAR, 10.0, 0.0, 0.0],
        &[FAR, -1.0 / FAR],
        &[-FAR, -1.0 / FAR],
        &[-FAR, -FAR, FAR, FAR],
        // Just outside the pole of s314.
        &[0.0, 1.0 + 1e-14],
    ];
    for problem in all() {
        let n = problem.sizes().nearest(4);
        let values = witnesses.map(|pattern| {
            problem.value(&pattern.iter().copied().cycle().take(n).collect::<Vec<_>>()).unwrap()
        });
        let lowest = values.into_iter().fold(lowest_from_many_starts(problem, n), f64::min);
        assert_eq!(lowest < -1e9, problem.is_unbounded(), "{}: {lowest}", problem.id());
    }
}
