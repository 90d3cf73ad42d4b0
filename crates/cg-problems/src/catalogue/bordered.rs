//! Functions whose terms all share the first or the last variable.

use std::f64::consts::PI;

use super::{ANDREI, CUTE};
use crate::Point::{Formula, Repeat};
use crate::functions::bordered::*;
use crate::{Minimum, Problem, Sizes};

pub(super) const PROBLEMS: &[Problem] = &[
    Problem::new("nondia", nondia)
        .with_formula("(x[1] - 1)^2 + sum(i=2..n: 100*(x[1] - x[i-1]^2)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[-1.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_note("Some sources have x[i] for x[i-1]. Here x[n] does not occur.")
        .with_source(CUTE),
    Problem::new("almost-perturbed-quadratic", almost_perturbed_quadratic)
        .with_formula("sum(i=1..n: i*x[i]^2) + (x[1] + x[n])^2/100")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[0.5]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_note("Some sources add the last term n times.")
        .with_source(ANDREI),
    Problem::new("bdqrtic", bdqrtic)
        .with_formula(
            "sum(i=1..n-4: (3 - 4*x[i])^2 + (x[i]^2 + 2*x[i+1]^2 + 3*x[i+2]^2 + 4*x[i+3]^2 \
             + 5*x[n]^2)^2)",
        )
        .with_sizes(Sizes::at_least(5))
        .with_start(Repeat(&[1.0]))
        .with_source(CUTE),
    Problem::new("arwhead", arwhead)
        .with_formula("sum(i=1..n-1: 3 - 4*x[i] + (x[i]^2 + x[n]^2)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::global(|_| 0.0).at(Formula(|i, n| if i < n { 1.0 } else { 0.0 })))
        .with_source(CUTE),
    Problem::new("nondquar", nondquar)
        .with_formula("(x[1] - x[2])^2 + sum(i=1..n-2: (x[i] + x[i+1] + x[n])^4) + (x[n-1] + x[n])^2")
        .with_sizes(Sizes::at_least(3))
        .with_start(Repeat(&[1.0, -1.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_note("CUTEst has a different form under this name.")
        .with_source(ANDREI),
    Problem::new("eg2", eg2)
        .with_formula("sum(i=1..n-1: sin(x[1] + x[i]^2 - 1)) + sin(x[n]^2)/2")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(
            Minimum::global(|n| 0.5 - n)
                .at(Formula(|i, n| if i < n { (1.25 + 1.5 * PI).sqrt() - 0.5 } else { (1.5 * PI).sqrt() })),
        )
        .with_source(CUTE),
    Problem::new("liarwhd", liarwhd)
        .with_formula("sum(i=1..n: 4*(x[i]^2 - x[1])^2 + (x[i] - 1)^2)")
        .with_sizes(Sizes::at_least(1))
        .with_start(Repeat(&[4.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_source(CUTE),
    Problem::new("indef", indef)
        .with_formula("sum(i=1..n: x[i]) + sum(i=2..n-1: cos(2*x[i] - x[n] - x[1]))/2")
        .with_sizes(Sizes::at_least(3))
        .with_start(Formula(|i, n| i / (n + 1.0)))
        .unbounded()
        .with_source(CUTE),
    Problem::new("sinquad", sinquad)
        .with_formula(
            "(x[1] - 1)^4 + sum(i=2..n-1: (sin(x[i] - x[n]) - x[1]^2 + x[i]^2)^2) + (x[n]^2 \
             - x[1]^2)^2",
        )
        .with_sizes(Sizes::at_least(3))
        .with_start(Repeat(&[0.1]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_note("CUTEst has a different form under this name.")
        .with_source(CUTE),
];
