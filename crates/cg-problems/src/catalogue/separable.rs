//! Functions with one term for each variable.

use std::f64::consts::LN_2;

use libm::log;

use super::{ANDREI, BORROWED_START};
use crate::Point::{Formula, Repeat};
use crate::functions::separable::*;
use crate::minimum::{root, series};
use crate::shapes::coordinates;
use crate::{Minimum, Problem, Sizes};

pub(super) const PROBLEMS: &[Problem] = &[
    Problem::new("raydan-1", |x, g| coordinates(x, g, raydan_1))
        .with_formula("sum(i=1..n: (i/10)*(exp(x[i]) - x[i]))")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::global(|n| n * (n + 1.0) / 20.0).at(Repeat(&[0.0])))
        .with_source(ANDREI),
    Problem::new("raydan-2", |x, g| coordinates(x, g, raydan_2))
        .with_formula("sum(i=1..n: exp(x[i]) - x[i])")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::global(|n| n).at(Repeat(&[0.0])))
        .with_source(ANDREI),
    Problem::new("hager", |x, g| coordinates(x, g, hager))
        .with_formula("sum(i=1..n: exp(x[i]) - sqrt(i)*x[i])")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(
            Minimum::global(|n| series(n, |i| i.sqrt() * (1.0 - log(i) / 2.0)))
                .at(Formula(|i, _| log(i) / 2.0)),
        )
        .with_note("One source has no square root.")
        .with_source(ANDREI),
    Problem::new("diagonal-2", |x, g| coordinates(x, g, diagonal_2))
        .with_formula("sum(i=1..n: exp(x[i]) - x[i]/i)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Formula(|i, _| 1.0 / i))
        .with_minimum(Minimum::global(|n| series(n, |i| (1.0 + log(i)) / i)).at(Formula(|i, _| -log(i))))
        .with_source(ANDREI),
    Problem::new("diagonal-5", |x, g| coordinates(x, g, diagonal_5))
        .with_formula("sum(i=1..n: log(exp(x[i]) + exp(-x[i])))")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.1]))
        .with_minimum(Minimum::global(|n| n * LN_2).at(Repeat(&[0.0])))
        .with_source(ANDREI),
    Problem::new("diagonal-6", |x, g| coordinates(x, g, diagonal_6))
        .with_formula("sum(i=1..n: exp(x[i]) + 1 - x[i])")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::global(|n| 2.0 * n).at(Repeat(&[0.0])))
        .same_function_as("raydan-2")
        .with_note("Sources differ on the signs.")
        .with_source(ANDREI),
    Problem::new("diagonal-7", |x, g| coordinates(x, g, diagonal_7))
        .with_formula("sum(i=1..n: exp(x[i]) - 2*x[i] - x[i]^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::local(|n| -0.8168486188979848 * n).at(Repeat(&[1.6783469900166605])))
        .unbounded()
        .with_source(ANDREI),
    Problem::new("diagonal-8", |x, g| coordinates(x, g, diagonal_8))
        .with_formula("sum(i=1..n: x[i]*exp(x[i]) - 2*x[i] - x[i]^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::local(|n| -n * LN_2 * LN_2).at(Repeat(&[LN_2])))
        .unbounded()
        .with_source(ANDREI),
    Problem::new("sum-squares", |x, g| coordinates(x, g, sum_squares))
        .with_formula("sum(i=1..n: i*x[i]^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[3.7]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_note(BORROWED_START)
        .with_source("Molga and Smutnicki (2005)"),
    Problem::new("quadratic-qf2", quadratic_qf2)
        .with_formula("sum(i=1..n: i*(x[i]^2 - 1)^2)/2 - x[n]")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[0.5]))
        .with_minimum(QF2_MINIMUM)
        .with_aliases(&["Extended Quadratic QF2", "Qudratic 2"])
        .with_source(ANDREI),
    Problem::new("diagonal-1", |x, g| coordinates(x, g, diagonal_1))
        .with_formula("sum(i=1..n: exp(x[i]) - i*x[i])")
        .with_sizes(Sizes::at_least(1))
        .with_start(Formula(|_, n| 1.0 / n))
        .with_minimum(Minimum::global(|n| series(n, |i| i * (1.0 - log(i)))).at(Formula(|i, _| log(i))))
        .with_source(ANDREI),
    Problem::new("diagonal-3", diagonal_3)
        .with_formula("sum(i=1..n: exp(x[i]) - i*sin(x[i]))")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_note("Its infimum, -n*(n+1)/2, is not attained.")
        .with_source(ANDREI),
    Problem::new("diagonal-9", diagonal_9)
        .with_formula("sum(i=1..n-1: exp(x[i]) - i*x[i]) + 10000*x[n]^2")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(
            Minimum::global(|n| series(n - 1.0, |i| i * (1.0 - log(i))))
                .at(Formula(|i, n| if i < n { log(i) } else { 0.0 })),
        )
        .with_source(ANDREI),
    Problem::new("power", |x, g| coordinates(x, g, power))
        .with_formula("sum(i=1..n: (i*x[i])^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_note("CUTEst has a different form under this name.")
        .with_source(ANDREI),
    Problem::new("quartc", |x, g| coordinates(x, g, quartc))
        .with_formula("sum(i=1..n: (x[i] - 1)^4)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[2.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_note("CUTEst has a different form under this name.")
        .with_source(ANDREI),
    Problem::new("quadratic-qf1", quadratic_qf1)
        .with_formula("sum(i=1..n: i*x[i]^2)/2 - x[n]")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::global(|n| -0.5 / n).at(Formula(|i, n| if i < n { 0.0 } else { 1.0 / n })))
        .with_source(ANDREI),
];

/// Every variable but the last is 1; the last is the root above 1 of `2n t (t² − 1) = 1`.
const QF2_MINIMUM: Minimum = Minimum::global(|n| {
    let t = qf2_root(n);
    0.5 * n * (t * t - 1.0) * (t * t - 1.0) - t
})
.at(Formula(|i, n| if i < n { 1.0 } else { qf2_root(n) }));

fn qf2_root(n: f64) -> f64 {
    root(1.0, 2.0, |t| 2.0 * n * t * (t * t - 1.0) - 1.0)
}
