//! The code, the formula text and the two kinds of evaluation agree.

use cg_problems::all;

use crate::formula::Formula;
use crate::{evaluate, largest, scattered, sizes_to_test};

#[test]
fn f_and_every_gradient_component_match_the_formula_on_dual_numbers() {
    for problem in all() {
        let formula = Formula::parse(problem.formula());
        for n in sizes_to_test(problem) {
            let x = scattered(n, n);
            let (f, g) = evaluate(problem, &x);
            for component in 0..n {
                let (value, derivative) = formula.evaluate(&x, component);
                let place = (problem.id(), n, component);
                assert!((f - value).abs() <= 1e-11 * value.abs(), "{place:?}: f is {f}, not {value}");
                let tolerance = 1e-11 * derivative.abs() + 1e-13 * largest(&g);
                let entry = g[component];
                assert!((entry - derivative).abs() <= tolerance, "{place:?}: {entry}, not {derivative}");
            }
        }
    }
}

#[test]
fn the_value_alone_has_the_bits_of_the_joint_evaluation() {
    for problem in all() {
        for n in sizes_to_test(problem) {
            for (seed, scale) in [1e-9, 1e-3, 1.0, 3.0, 50.0, 1e7].into_iter().enumerate() {
                let x: Vec<f64> = scattered(n, seed).iter().map(|x| scale * x).collect();
                let (alone, joint) = (problem.value(&x).unwrap(), evaluate(problem, &x).0);
                let same = alone.to_bits() == joint.to_bits() || alone.is_nan() && joint.is_nan();
                assert!(same, "{}, n = {n}, scale {scale}: {alone} and {joint}", problem.id());
            }
        }
    }
}

#[test]
fn a_nan_variable_gives_a_nan_value() {
    for problem in all() {
        let mut x = scattered(problem.sizes().nearest(100), 0);
        x[1] = f64::NAN;
        assert!(evaluate(problem, &x).0.is_nan(), "{}", problem.id());
    }
}

#[test]
fn diagonal_5_does_not_overflow() {
    let problem = cg_problems::find("diagonal-5").unwrap();
    assert_eq!(evaluate(problem, &[1e4, -1e4]), (2e4, vec![1.0, -1.0]));
}

#[test]
fn two_entries_share_a_function_id_exactly_when_their_gradients_agree() {
    for (index, left) in all().iter().enumerate() {
        assert_eq!(cg_problems::find(left.function_id()).unwrap().function_id(), left.function_id());
        for right in &all()[..index] {
            let n = left.sizes().fixed().or(right.sizes().fixed()).unwrap_or(12);
            let x = scattered(n, 1);
            let agree = left.sizes().allows(n)
                && right.sizes().allows(n)
                && evaluate(left, &x).1.iter().zip(evaluate(right, &x).1).all(|(a, b)| (a - b).abs() < 1e-12);
            // With two variables a chain is a single pair, which does not make the two families one.
            let coincide_at_two = n == 2 && [left, right].iter().any(|entry| entry.sizes().allows(3));
            let declared = left.function_id() == right.function_id();
            assert!(agree == declared || agree && coincide_at_two, "{} and {}", left.id(), right.id());
        }
    }
}
