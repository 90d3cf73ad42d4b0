//! Functions in which every variable is coupled with every other, through a sum over all of them.

use libm::exp;

use super::{ANDREI, CUTE, MORE_GARBOW_HILLSTROM};
use crate::Point::{Formula, Repeat};
use crate::functions::dense::*;
use crate::minimum::root;
use crate::{Minimum, Problem, Sizes};

pub(super) const PROBLEMS: &[Problem] = &[
    Problem::new("ext-trigonometric", trigonometric)
        .with_formula("sum(i=1..n: (sum(j=1..n: 1 - cos(x[j])) + i*(1 - cos(x[i])) - sin(x[i]))^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[0.2]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_source(MORE_GARBOW_HILLSTROM),
    Problem::new("ext-penalty", penalty)
        .with_formula("sum(i=1..n-1: (x[i] - 1)^2) + (sum(j=1..n: x[j]^2) - 0.25)^2")
        .with_sizes(Sizes::at_least(2))
        .with_start(Formula(|i, _| i))
        .with_minimum(PENALTY_MINIMUM)
        .with_note("Sources differ on where 0.25 is subtracted.")
        .with_source(ANDREI),
    Problem::new("ext-quadratic-penalty-qp1", penalty_qp1)
        .with_formula("sum(i=1..n-1: (x[i]^2 - 2)^2) + (sum(j=1..n: x[j]^2) - 0.5)^2")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(
            Minimum::global(|n| (2.0 * n - 2.5) * (2.0 * n - 2.5) / n)
                .at(Formula(|i, n| if i < n { (2.5 / n).sqrt() } else { 0.0 })),
        )
        .with_aliases(&["ext-qp1"])
        .with_source(ANDREI),
    Problem::new("ext-quadratic-penalty-qp2", penalty_qp2)
        .with_formula("sum(i=1..n-1: (x[i]^2 - sin(x[i]))^2) + (sum(j=1..n: x[j]^2) - 100)^2")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::global(|_| 0.0).at(Formula(|i, n| if i < n { 0.0 } else { 10.0 })))
        .with_aliases(&[
            "ext-qp2",
            "Ext Quadratic penalty2",
            "Quadratic Penalty QP2",
            "Ex. quadratic penalty",
        ])
        .with_note("That \"Ex. quadratic penalty\" means QP2 and not QP1 is a guess.")
        .with_source(ANDREI),
    Problem::new("perturbed-quadratic", perturbed_quadratic)
        .with_formula("sum(i=1..n: i*x[i]^2) + sum(i=1..n: x[i])^2/100")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[0.5]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_source(ANDREI),
    Problem::new("full-hessian-fh3", full_hessian_fh3)
        .with_formula("sum(i=1..n: x[i])^2 + sum(i=1..n: x[i]*exp(x[i]) - 2*x[i] - x[i]^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(FH3_MINIMUM)
        .unbounded()
        .with_aliases(&["Full Hessian"])
        .with_source(ANDREI),
    Problem::new("arglinb", |x, g| arglinb(x, g, x.len()))
        .with_formula("sum(i=1..n: (i*sum(j=1..n: j*x[j]) - 1)^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(
            Minimum::global(|n| n * (n - 1.0) / (4.0 * n + 2.0))
                .at(Formula(|i, n| if i == 1.0 { 3.0 / (2.0 * n + 1.0) } else { 0.0 })),
        )
        .with_note("The number of residuals is free; here it is n.")
        .with_source(MORE_GARBOW_HILLSTROM),
    Problem::new("arglinb-m5", |x, g| arglinb(x, g, 5))
        .with_formula("sum(i=1..5: (i*sum(j=1..n: j*x[j]) - 1)^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[0.01, 0.001]))
        .with_minimum(
            Minimum::global(|_| 10.0 / 11.0).at(Formula(|i, _| if i == 1.0 { 3.0 / 11.0 } else { 0.0 })),
        )
        .with_note("The choice of five residuals was not checked against a source.")
        .with_source(MORE_GARBOW_HILLSTROM),
    Problem::new("full-hessian-fh1", full_hessian_fh1)
        .with_formula("(x[1] - 3)^2 + sum(i=2..n: (x[1] - 3 - 2*sum(j=1..i: x[j])^2)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[0.01]))
        .with_minimum(Minimum::global(|_| 0.0).at(Formula(|i, _| if i <= 2.0 { 9.0 - 6.0 * i } else { 0.0 })))
        .with_source(ANDREI),
    Problem::new("full-hessian-fh2", full_hessian_fh2)
        .with_formula("(x[1] - 5)^2 + sum(i=2..n: (sum(j=1..i: x[j]) - 1)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[0.01]))
        .with_minimum(
            Minimum::global(|_| 0.0).at(Formula(|i, _| if i <= 2.0 { 14.0 - 9.0 * i } else { 0.0 })),
        )
        .with_source(ANDREI),
    Problem::new("perturbed-quadratic-diagonal", perturbed_quadratic_diagonal)
        .with_formula("sum(i=1..n: x[i])^2 + sum(i=1..n: (i/100)*x[i]^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[0.5]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_source(ANDREI),
    Problem::new("partial-perturbed-quadratic", partial_perturbed_quadratic)
        .with_formula("x[1]^2 + sum(i=1..n: i*x[i]^2 + sum(j=1..i: x[j])^2/100)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[0.5]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_source(ANDREI),
    Problem::new("staircase-1", |x, g| staircase(x, g, |_| 0.0))
        .with_formula("sum(i=1..n: sum(j=1..i: x[j])^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_source(ANDREI),
    Problem::new("staircase-2", |x, g| staircase(x, g, |i| i))
        .with_formula("sum(i=1..n: (sum(j=1..i: x[j]) - i)^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[0.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_source(ANDREI),
    Problem::new("arglinc", arglinc)
        .with_formula("2 + sum(i=2..n-1: ((i - 1)*sum(j=2..n-1: j*x[j]) - 1)^2)")
        .with_sizes(Sizes::at_least(3))
        .with_start(Repeat(&[1.0]))
        .with_minimum(
            Minimum::global(|n| (n * n + 3.0 * n - 6.0) / (4.0 * n - 6.0))
                .at(Formula(|i, n| if i == 2.0 { 1.5 / (2.0 * n - 3.0) } else { 0.0 })),
        )
        .with_source(MORE_GARBOW_HILLSTROM),
    Problem::new("harkerp2", harkerp2)
        .with_formula(
            "sum(i=1..n: x[i])^2 - sum(i=1..n: x[i] + x[i]^2/2) + 2*sum(j=2..n: sum(i=j..n: \
             x[i])^2)",
        )
        .with_sizes(Sizes::at_least(2))
        .with_start(Formula(|i, _| i))
        .with_minimum(
            Minimum::global(|n| -n / 2.0).at(Formula(|i, n| (2.0 * (i % 2.0) - 1.0) * (2.0 * (n - i) + 1.0))),
        )
        .with_note("The bounds that CUTE puts on the variables are left out.")
        .with_source(CUTE),
    Problem::new("vardim", vardim)
        .with_formula("sum(i=1..n: (x[i] - 1)^2) + t^2 + t^4 with t = sum(i=1..n: i*(x[i] - 1))")
        .with_sizes(Sizes::at_least(1))
        .with_start(Formula(|i, n| 1.0 - i / n))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_source(MORE_GARBOW_HILLSTROM),
];

/// The last variable is 0; the others are the root of `4 (n − 1) t³ + t = 2`.
const PENALTY_MINIMUM: Minimum = Minimum::global(|n| {
    let t = penalty_root(n);
    let excess = (n - 1.0) * t * t - 0.25;
    (n - 1.0) * (t - 1.0) * (t - 1.0) + excess * excess
})
.at(Formula(|i, n| if i < n { penalty_root(n) } else { 0.0 }));

fn penalty_root(n: f64) -> f64 {
    root(0.0, 1.0, |t| 4.0 * (n - 1.0) * t * t * t + t - 2.0)
}

/// Every variable is the root near `1/(2n)` of `2n t + (1 + t)(eᵗ − 2) = 0`.
const FH3_MINIMUM: Minimum = Minimum::local(|n| {
    let t = fh3_root(n);
    n * t * (n * t + exp(t) - 2.0 - t)
})
.at(Formula(|_, n| fh3_root(n)));

fn fh3_root(n: f64) -> f64 {
    root(0.0, 1.0 / n, |t| 2.0 * n * t + (1.0 + t) * (exp(t) - 2.0))
}
