//! Functions of two or three variables.

use super::{BORROWED_START, JAMIL_YANG, MORE_GARBOW_HILLSTROM, SCHITTKOWSKI};
use crate::Point::Repeat;
use crate::functions::polynomial_groups::{beale, himmelblau, shallow, white_holst, wood};
use crate::functions::small::*;
use crate::shapes::{groups, pairs, quads};
use crate::{Minimum, Problem, Sizes};

pub(super) const PROBLEMS: &[Problem] = &[
    Problem::new("treccani", |x, g| pairs(x, g, treccani))
        .with_formula("x[1]^4 + 4*x[1]^3 + 4*x[1]^2 + x[2]^2")
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[5.0, 5.0]))
        .with_minimum(Minimum::zero_at(&[0.0, 0.0]))
        .with_note(BORROWED_START)
        .with_source(JAMIL_YANG),
    Problem::new("zettl", |x, g| pairs(x, g, zettl))
        .with_formula("(x[1]^2 + x[2]^2 - 2*x[1])^2 + x[1]/4")
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[6.0, 6.0]))
        .with_minimum(Minimum::global(|_| -0.003791237220468898).at(Repeat(&[-0.029895985050660382, 0.0])))
        .with_note(BORROWED_START)
        .with_source(JAMIL_YANG),
    Problem::new("leon", |x, g| pairs(x, g, white_holst))
        .with_formula("100*(x[2] - x[1]^3)^2 + (1 - x[1])^2")
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[-1.2, 1.0]))
        .with_minimum(Minimum::zero_at(&[1.0, 1.0]))
        .same_function_as("ext-white-holst")
        .with_note("Many libraries square x[1], which gives the Rosenbrock function.")
        .with_source(SCHITTKOWSKI),
    Problem::new("matyas", |x, g| pairs(x, g, matyas))
        .with_formula("0.26*(x[1]^2 + x[2]^2) - 0.48*x[1]*x[2]")
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[2.0, 2.0]))
        .with_minimum(Minimum::zero_at(&[0.0, 0.0]))
        .with_note(BORROWED_START)
        .with_source(JAMIL_YANG),
    Problem::new("s201", |x, g| pairs(x, g, s201))
        .with_formula("4*(x[1] - 5)^2 + (x[2] - 6)^2")
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[8.0, 9.0]))
        .with_minimum(Minimum::zero_at(&[5.0, 6.0]))
        .with_source(SCHITTKOWSKI),
    Problem::new("s205", |x, g| pairs(x, g, beale))
        .with_formula(
            "(1.5 - x[1]*(1 - x[2]))^2 + (2.25 - x[1]*(1 - x[2]^2))^2 + (2.625 - x[1]*(1 \
             - x[2]^3))^2",
        )
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[1.0, 1.0]))
        .with_minimum(Minimum::zero_at(&[3.0, 0.5]))
        .same_function_as("ext-beale")
        .with_source(SCHITTKOWSKI),
    Problem::new("s207", |x, g| pairs(x, g, shallow))
        .with_formula("(x[2] - x[1]^2)^2 + (1 - x[1])^2")
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[-1.2, 1.0]))
        .with_minimum(Minimum::zero_at(&[1.0, 1.0]))
        .same_function_as("ext-shallow")
        .with_source(SCHITTKOWSKI),
    Problem::new("s240", |x, g| groups(x, g, s240))
        .with_formula("(x[1] - x[2] + x[3])^2 + (-x[1] + x[2] + x[3])^2 + (x[1] + x[2] - x[3])^2")
        .with_sizes(Sizes::exactly(3))
        .with_start(Repeat(&[100.0, -1.0, 2.5]))
        .with_minimum(Minimum::zero_at(&[0.0, 0.0, 0.0]))
        .with_source(SCHITTKOWSKI),
    Problem::new("s311", |x, g| pairs(x, g, himmelblau))
        .with_formula("(x[1]^2 + x[2] - 11)^2 + (x[1] + x[2]^2 - 7)^2")
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[1.0, 1.0]))
        .with_minimum(Minimum::zero_at(&[3.0, 2.0]))
        .same_function_as("ext-himmelblau")
        .with_source(SCHITTKOWSKI),
    Problem::new("s314", |x, g| pairs(x, g, |pair| s314(0.04, pair)))
        .with_formula("(x[1] - 2)^2 + (x[2] - 1)^2 + 0.04/(1 - x[1]^2/4 - x[2]^2) + 5*(x[1] - 2*x[2] + 1)^2")
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[2.0, 2.0]))
        .with_minimum(
            Minimum::local(|_| 0.16904267919645036).at(Repeat(&[1.7954028495548118, 1.377859778052933])),
        )
        .unbounded()
        .with_note("It has a pole on an ellipse.")
        .with_source(SCHITTKOWSKI),
    Problem::new("s314-zhou", |x, g| pairs(x, g, |pair| s314(0.004, pair)))
        .with_formula(
            "(x[1] - 2)^2 + (x[2] - 1)^2 + 0.004/(1 - x[1]^2/4 - x[2]^2) + 5*(x[1] - 2*x[2] \
             + 1)^2",
        )
        .with_sizes(Sizes::exactly(2))
        .with_start(Repeat(&[2.0, 2.0]))
        .with_minimum(
            Minimum::local(|_| 0.18999908532260584).at(Repeat(&[1.806495037559198, 1.383957298664601])),
        )
        .unbounded()
        .with_note(
            "The weight 0.004 is inferred from the solution that Zhou et al. print; Schittkowski has \
             0.04.",
        )
        .with_source("Zhou et al. (2011)"),
    Problem::new("colville", |x, g| quads(x, g, wood))
        .with_formula(
            "quads(100*(a^2 - b)^2 + (a - 1)^2 + 90*(c^2 - d)^2 + (1 - c)^2 + 10.1*((b - 1)^2 \
             + (d - 1)^2) + 19.8*(b - 1)*(d - 1))",
        )
        .with_sizes(Sizes::exactly(4))
        .with_start(Repeat(&[-3.0, -1.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .same_function_as("ext-wood")
        .with_aliases(&["wood"])
        .with_source(MORE_GARBOW_HILLSTROM),
];
