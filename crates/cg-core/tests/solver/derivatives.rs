//! Finite differences, as a check and as a gradient.

use cg_core::{FiniteDifferences, Solver, check_gradient};

use crate::functions::{catalogue, rosenbrock, single};

#[test]
fn right_gradients_pass_the_check() {
    for id in
        ["ext-rosenbrock", "vardim", "ext-trigonometric", "ext-cliff", "fletcbv3", "ext-hiebert", "nondia"]
    {
        let (objective, x) = catalogue(id, 12);
        let check = check_gradient(objective, &x).unwrap();
        assert!(check.passed(), "{id}: {check}");
    }
    assert!(check_gradient(single(rosenbrock), &[-1.2, 1.0]).unwrap().passed());
    let tiny_variable = |x: &[f64], g: &mut [f64]| {
        g[0] = 1e9 * (1e9 * x[0]).cos();
        (1e9 * x[0]).sin()
    };
    assert!(check_gradient(tiny_variable, &[1e-9]).unwrap().passed());
}

#[test]
fn one_component_that_is_slightly_wrong_or_nan_is_found() {
    let (objective, x) = catalogue("ext-rosenbrock", 12);
    for factor in [1.001, f64::NAN] {
        let wrong = |x: &[f64], g: &mut [f64]| {
            let f = objective(x, g);
            g[7] *= factor;
            f
        };
        let check = check_gradient(wrong, &x).unwrap();
        assert!(!check.passed() && check.index == 7 && (check.estimated + 88.0).abs() < 1e-5, "{check}");
    }
}

#[test]
fn differences_stand_in_for_the_gradient_from_the_edge_of_the_domain() {
    let mut x = [0.0, 1.0];
    let value = |x: &[f64]| x[0].sqrt().powi(3) - 1.5 * x[0] + (x[1] - x[0]).powi(2);
    let report = Solver::new().minimize(FiniteDifferences::new(value), &mut x).unwrap();
    assert!(report.converged() && (x[0] - 1.0).abs() < 1e-5, "{report}");
}
