//! The shapes serve functions defined outside the crate, at any length.

use cg_problems::Problem;
use cg_problems::shapes::{quads, windows};

use crate::evaluate;

fn total<const K: usize>(variables: [f64; K]) -> (f64, [f64; K]) {
    (variables.iter().sum(), [1.0; K])
}

#[test]
fn variables_left_over_by_groups_have_a_zero_derivative() {
    let problem = Problem::new("quads", |x, g| quads(x, g, total));
    for n in 1..300 {
        let used = n / 4 * 4;
        let expected = (0..n).map(|i| f64::from(i < used)).collect();
        assert_eq!(evaluate(&problem, &vec![1.0; n]), (used as f64, expected));
    }
}

#[test]
fn each_variable_counts_once_for_every_window_that_holds_it() {
    let problem = Problem::new("windows", |x, g| windows::<5>(x, g, |_, window| total(window)));
    for n in 1..300 {
        let holding =
            |i: usize| (0..n).filter(|&first| first + 5 <= n && (first..first + 5).contains(&i)).count();
        let expected: Vec<f64> = (0..n).map(|i| holding(i) as f64).collect();
        assert_eq!(evaluate(&problem, &vec![1.0; n]), (expected.iter().sum(), expected));
    }
}
