//! Small inputs of the kinds that break CG codes: as given, and in other units and from nearby starts.

use cg_core::{Report, Solver, Status};
use cg_formula::Formula;
use serde_json::Value;

use crate::functions::{defaults, largest};

fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../data/hard-cases.json")).unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|value| value.as_f64().unwrap()).collect()
}

/// The case in other units: f is multiplied by `f`, and x by `x`. `nudge` moves each start by a relative amount.
#[derive(Clone, Copy, Debug)]
struct Variant {
    f: f64,
    x: f64,
    nudge: f64,
}

const AS_GIVEN: Variant = Variant { f: 1.0, x: 1.0, nudge: 0.0 };

fn solve(case: &Value, solver: Solver, variant: Variant) -> (Report, Vec<f64>, f64, f64) {
    let mut formula = Formula::parse(case["expr"].as_str().unwrap()).unwrap();
    let mut objective = |x: &[f64], g: &mut [f64]| {
        let x: Vec<f64> = x.iter().map(|x| x / variant.x).collect();
        let f = formula.value_and_gradient(&x, g).unwrap();
        g.iter_mut().for_each(|g| *g *= variant.f / variant.x);
        variant.f * f
    };
    let nudged = |(i, x): (usize, f64)| variant.x * x * (1.0 + variant.nudge / (1.0 + i as f64));
    let mut x: Vec<f64> = numbers(&case["x0"]).into_iter().enumerate().map(nudged).collect();
    let report = solver.minimize(&mut objective, &mut x).unwrap();
    let mut g = x.clone();
    let f = objective(&x, &mut g);
    (report, x.iter().map(|x| x / variant.x).collect(), f, largest(&g))
}

fn fault(case: &Value, solver: &Solver, variant: Variant) -> Option<String> {
    let (expect, gtol) = (&case["expect"], case["gtol"].as_f64().unwrap() * variant.f / variant.x);
    let (report, x, f, norm) = solve(case, solver.clone().gtol(gtol), variant);
    let outcome = expect["outcome"].as_str().unwrap();
    let status = match outcome {
        "stops" => !matches!(report.status, Status::Unbounded | Status::InvalidStart | Status::WrongGradient),
        _ => report.status.name() == outcome,
    };
    let near = |(x, target): (&f64, f64)| (x - target).abs() <= expect["xtol"].as_f64().unwrap();
    let passes = status
        && report.f_evaluations <= if outcome == "converged" { 20_000 } else { 5_000 }
        && (!report.converged() || norm <= gtol)
        && (report.f == f || outcome == "invalid-start")
        && (expect["x"].is_null() || x.iter().zip(numbers(&expect["x"])).all(near))
        && expect["f_max"].as_f64().is_none_or(|most| f / variant.f <= most);
    (!passes).then(|| {
        format!("{} {variant:?} with {} vectors: {report:?} at {x:?}", case["id"], solver.vectors(2))
    })
}

fn assert_all_pass(variants: &[Variant], keep: impl Fn(&Value) -> bool) {
    let mut faults = Vec::new();
    for case in cases().iter().filter(|case| keep(case)) {
        for solver in defaults() {
            faults.extend(variants.iter().filter_map(|&variant| fault(case, &solver, variant)));
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn every_hard_case_is_solved_or_diagnosed() {
    assert_all_pass(&[AS_GIVEN], |_| true);
}

#[test]
fn the_units_of_f_and_x_do_not_matter() {
    let scales = [1e-12, 1.0, 1e12];
    let variants: Vec<_> =
        scales.iter().flat_map(|&f| scales.map(|x| Variant { f, x, nudge: 0.0 })).collect();
    assert_all_pass(&variants, |_| true);
}

#[test]
fn nearby_starts_give_the_same_outcomes() {
    let variants: Vec<_> = (-20..=20).map(|k| Variant { nudge: 0.01 * f64::from(k), ..AS_GIVEN }).collect();
    assert_all_pass(&variants, |case| case["id"] != "at-minimum-zero-gradient");
}

#[test]
fn with_no_options_each_case_has_its_outcome() {
    for case in cases() {
        let (report, x, f, norm) = solve(&case, Solver::new(), AS_GIVEN);
        let expect = &case["expect"];
        match expect["outcome"].as_str().unwrap() {
            "stops" => assert!(f <= expect["f_max"].as_f64().unwrap(), "{}: {report}", case["id"]),
            outcome => assert_eq!(report.status.name(), outcome, "{}", case["id"]),
        }
        assert!(!report.converged() || norm <= report.tolerance);
        if !expect["x"].is_null() {
            let near = |(x, target): (&f64, f64)| (x - target).abs() <= 1e-3 * target.abs().max(1.0);
            assert!(x.iter().zip(numbers(&expect["x"])).all(near), "{}: {x:?}", case["id"]);
        }
    }
}

#[test]
fn random_units_and_nearby_starts_together_give_the_same_outcomes() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut between = |bound: f64| bound * (2.0 * random.f64() - 1.0);
    let variant = |_| Variant { f: between(28.0).exp(), x: between(28.0).exp(), nudge: between(0.2) };
    let variants: Vec<_> = (0..30).map(variant).collect();
    assert_all_pass(&variants, |case| case["id"] != "at-minimum-zero-gradient");
}
