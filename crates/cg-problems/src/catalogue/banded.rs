//! Functions that couple three or more neighbouring variables.

use super::{ANDREI, CUTE};
use crate::Point::{Formula, Repeat};
use crate::functions::banded::*;
use crate::{Minimum, Problem, Sizes};

pub(super) const PROBLEMS: &[Problem] = &[
    Problem::new("dqdrtic", dqdrtic)
        .with_formula("sum(i=1..n-2: x[i]^2 + 100*x[i+1]^2 + 100*x[i+2]^2)")
        .with_sizes(Sizes::at_least(3))
        .with_start(Repeat(&[3.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_aliases(&["DQDRTC"])
        .with_source(CUTE),
    Problem::new("gen-tridiagonal-2", tridiagonal_2)
        .with_formula(
            "sum(i=1..n: ((5 - 3*x[i] - x[i]^2)*x[i] - x[i-1] - 3*x[i+1] + 1)^2) with x[0] = \
             x[n+1] = 0",
        )
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[-1.0]))
        .with_minimum(Minimum::global(|_| 0.0))
        .with_source(ANDREI),
    Problem::new("broyden-tridiagonal", broyden_tridiagonal)
        .with_formula(
            "(3*x[1] - 2*x[1]^2)^2 + sum(i=2..n: (3*x[i] - 2*x[i]^2 - x[i-1] - 2*x[i+1] + 1)^2) \
             with x[n+1] = 0",
        )
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[-1.0]))
        .with_minimum(Minimum::global(|_| 0.0))
        .with_note("Moré, Garbow and Hillstrom have another first residual.")
        .with_source(ANDREI),
    Problem::new("perturbed-tridiagonal-quadratic", perturbed_tridiagonal_quadratic)
        .with_formula("x[1]^2 + sum(i=2..n-1: i*x[i]^2 + (x[i-1] + x[i] + x[i+1])^2)")
        .with_sizes(Sizes::at_least(3))
        .with_start(Repeat(&[0.5]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_source(ANDREI),
    Problem::new("curly20", curly20)
        .with_formula("sum(i=1..n: q^4 - 20*q^2 - 0.1*q with q = sum(j=i..min(i+20, n): x[j]))")
        .with_sizes(Sizes::at_least(1))
        .with_start(Formula(|_, n| 0.001 / (n + 1.0)))
        .with_minimum(
            Minimum::global(|n| -100.31629024133106 * n)
                .at(Formula(|i, n| if (n - i) % 21.0 == 0.0 { 3.163526919789791 } else { 0.0 })),
        )
        .with_source(CUTE),
    Problem::new("cragglvy", cragglvy)
        .with_formula(
            "sum(i=1..n/2-1: (exp(x[2*i-1]) - x[2*i])^4 + 100*(x[2*i] - x[2*i+1])^6 \
             + (tan(x[2*i+1] - x[2*i+2]) + x[2*i+1] - x[2*i+2])^4 + x[2*i-1]^8 + (x[2*i+2] \
             - 1)^2)",
        )
        .with_sizes(Sizes::multiples_of(2).starting_at(4))
        .with_start(Formula(|i, _| if i == 1.0 { 1.0 } else { 2.0 }))
        .with_source(CUTE),
    Problem::new("bdexp", bdexp)
        .with_formula("sum(i=1..n-2: (x[i] + x[i+1])*exp(-x[i+2]*(x[i] + x[i+1])))")
        .with_sizes(Sizes::at_least(3))
        .with_start(Repeat(&[1.0]))
        .unbounded()
        .with_note("The bounds that CUTE puts on the variables are left out.")
        .with_source(CUTE),
];
