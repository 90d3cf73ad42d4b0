//! Terms of two variables with exponentials or sines.

use std::f64::consts::{LN_2, SQRT_2};

use libm::{exp, log};

use super::{ANDREI, CUTE};
use crate::Point::{Formula, Repeat};
use crate::functions::transcendental_pairs::*;
use crate::shapes::pairs;
use crate::{Minimum, Problem, Sizes};

pub(super) const PROBLEMS: &[Problem] = &[
    Problem::new("ext-tet", |x, g| pairs(x, g, three_exponentials))
        .with_formula("pairs(exp(a + 3*b - 0.1) + exp(a - 3*b - 0.1) + exp(-a - 0.1))")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[0.1]))
        .with_minimum(Minimum::global(|n| n * SQRT_2 * exp(-0.1)).at(Repeat(&[-LN_2 / 2.0, 0.0])))
        .with_aliases(&["Extended Three Exponential"])
        .with_source(ANDREI),
    Problem::new("ext-psc1", psc1)
        .with_formula("pairs((a^2 + b^2 + a*b)^2 + sin(a)^2 + cos(b)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[3.0, 0.1]))
        .with_minimum(
            Minimum::global(|n| 0.7731990564929238 * n / 2.0)
                .at(Repeat(&[-0.15543723585956104, 0.6945637753029045])),
        )
        .with_source(ANDREI),
    Problem::new("sincos", psc1)
        .with_formula("pairs((a^2 + b^2 + a*b)^2 + sin(a)^2 + cos(b)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[3.0, 0.1]))
        .with_minimum(
            Minimum::global(|n| 0.7731990564929238 * n / 2.0)
                .at(Repeat(&[-0.15543723585956104, 0.6945637753029045])),
        )
        .same_function_as("ext-psc1")
        .with_source(ANDREI),
    Problem::new("ext-bd1", |x, g| pairs(x, g, bd1))
        .with_formula("pairs((a^2 + b^2 - 2)^2 + (exp(a - 1) - b)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[0.1]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_aliases(&["Extended Block Diagonal BD1"])
        .with_source(ANDREI),
    Problem::new("ext-bd2", |x, g| pairs(x, g, denschnc))
        .with_formula("pairs((a^2 + b^2 - 2)^2 + (exp(a - 1) + b^3 - 2)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.5, 2.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .same_function_as("ext-denschnc")
        .with_aliases(&["Extended Block-Diagonal BD2"])
        .with_note("The formula was not checked against a source.")
        .with_source(ANDREI),
    Problem::new("ext-quadratic-exponential-ep1", |x, g| pairs(x, g, ep1))
        .with_formula("pairs((exp(a - b) - 5)^2 + (a - b)^2*(a - b - 11)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.5]))
        .with_minimum(
            Minimum::global(|n| 15.863525762945397 * n / 2.0).at(Repeat(&[0.03423009337209539, 0.0])),
        )
        .with_aliases(&["ext-ep1"])
        .with_source(ANDREI),
    Problem::new("ext-denschna", |x, g| pairs(x, g, denschna))
        .with_formula("pairs(a^4 + (a + b)^2 + (exp(b) - 1)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_aliases(&["DENSCHNA"])
        .with_source(CUTE),
    Problem::new("ext-denschnc", |x, g| pairs(x, g, denschnc))
        .with_formula("pairs((a^2 + b^2 - 2)^2 + (exp(a - 1) + b^3 - 2)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[2.0, 3.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_aliases(&["DENSCHNC"])
        .with_source(CUTE),
    Problem::new("himmelbg", |x, g| pairs(x, g, himmelbg))
        .with_formula("pairs((2*a^2 + 3*b^2)*exp(-a - b))")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.5]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_aliases(&["ext-himmelbg"])
        .with_note("From the standard start, descent runs off to infinity, where f also tends to 0.")
        .with_source(CUTE),
    Problem::new("ext-cliff", |x, g| pairs(x, g, cliff))
        .with_formula("pairs(((a - 3)/100)^2 - (a - b) + exp(20*(a - b)))")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[0.0, -1.0]))
        .with_minimum(
            Minimum::global(|n| n * (1.0 + log(20.0)) / 40.0)
                .at(Formula(|i, _| if i % 2.0 == 1.0 { 3.0 } else { 3.0 + log(20.0) / 20.0 })),
        )
        .with_source(CUTE),
];
