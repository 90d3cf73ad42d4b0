//! Mistakes are found before any evaluation, and named.

use cg_core::{Error, OptionError, Solver};

use crate::functions::{method, rosenbrock, search};

fn from_text(options: &[(&str, &str)]) -> Result<Solver, OptionError> {
    let mut solver = Solver::new();
    options.iter().try_for_each(|(name, value)| solver.set(name, value))?;
    solver.validate().map(|()| solver)
}

#[test]
fn bad_options_are_errors_before_any_evaluation() {
    let never = |_: &[f64], _: &mut [f64]| -> f64 { panic!("evaluated") };
    assert_eq!(cg_core::minimize(never, &mut []), Err(Error::Options(OptionError::EmptyStart)));
    for solver in [
        Solver::new().gtol(-1.0),
        Solver::new().gtol(f64::NAN),
        Solver::new().rtol(f64::INFINITY),
        Solver::new().target(f64::NAN),
        Solver::new().delta(0.5).sigma(0.5),
        Solver::new().max_evaluations(0),
        Solver::new().memory(usize::MAX),
        Solver::new().method(method("fr")).memory(3),
        Solver::new().powell_restart(0.2),
        Solver::new().search(search("exact")).sigma(0.1),
    ] {
        assert!(matches!(solver.minimize(never, &mut [1.0]), Err(Error::Options(_))), "{solver:?}");
    }
}

#[test]
fn each_mistake_in_text_is_named() {
    for (name, value, message) in [
        ("gtoll", "1", "there is no option `gtoll`"),
        ("gtol", "tiny", "`gtol` must be a number, not `tiny`"),
        ("max_iterations", "-3", "`max-iterations` must be a whole number, zero or more, not `-3`"),
        ("memory", "2.5", "`memory` must be a whole number, zero or more, not `2.5`"),
        ("method", "prpp", "there is no method `prpp`"),
        ("method", "new1(q=1)", "in `new1`: there is no parameter `q`; it takes u, v, w"),
        (
            "search",
            "armijo(rho=2)",
            "in `armijo(delta=0.0001,rho=2.0)`: the parameters must satisfy 0 < rho < 1",
        ),
        ("periodic-restart", "0n", "`periodic-restart` must be at least 1, not `0`"),
    ] {
        assert_eq!(from_text(&[(name, value)]).unwrap_err().to_string(), message);
    }
}

#[test]
fn options_as_text_run_as_those_from_the_builder() {
    let text = [
        ("method", "NEW1( u = 0.3, v=0.3 )"),
        ("search", "strong-wolfe"),
        ("sigma", "0.4"),
        ("max-iterations", "1e1"),
    ];
    let new1 = method("new1").with("u", 0.3).unwrap().with("v", 0.3).unwrap();
    let built = Solver::new().method(new1).search(search("strong-wolfe")).sigma(0.4).max_iterations(10);
    let run = |solver: Solver| solver.minimize(rosenbrock, &mut [-1.2, 1.0]).unwrap();
    assert_eq!(run(from_text(&text).unwrap()), run(built.clone()));
    assert_ne!(run(built.clone()), run(built.sigma(0.01)));
}
