//! Functions that couple each variable with the next.

use std::f64::consts::PI;

use libm::exp2;

use super::{ANDREI, BORROWED_START, CUTE};
use crate::Point::{Formula, Repeat};
use crate::functions::chained::*;
use crate::functions::polynomial_groups::{rosenbrock, tridiagonal_1, white_holst};
use crate::shapes::chain;
use crate::{Minimum, Problem, Sizes};

pub(super) const PROBLEMS: &[Problem] = &[
    Problem::new("gen-tridiagonal-1", |x, g| chain(x, g, tridiagonal_1))
        .with_formula("chain((a + b - 3)^2 + (a - b + 1)^4)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[2.0]))
        .with_aliases(&["Generlized Tridiagonal 1", "Generalized Trig"])
        .with_note("That \"Generalized Trig\" means this function is a guess.")
        .with_source(ANDREI),
    Problem::new("ext-tridiagonal-2", |x, g| chain(x, g, tridiagonal_2))
        .with_formula("chain((a*b - 1)^2 + 0.1*(a + 1)*(b + 1))")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(
            Minimum::local(|n| 0.38972912360003364 * (n - 1.0)).at(Formula(|_, _| 0.5 + 0.2_f64.sqrt())),
        )
        .unbounded()
        .with_note("It is chained, despite its name.")
        .with_source(ANDREI),
    Problem::new("gen-psc1", |x, g| chain(x, g, psc1))
        .with_formula("chain((a^2 + b^2 + a*b)^2 + sin(a)^2 + cos(a)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[3.0, 0.1]))
        .with_minimum(Minimum::global(|n| n - 1.0).at(Repeat(&[0.0])))
        .with_note("One source has cos(b).")
        .with_source(ANDREI),
    Problem::new("gen-quartic", |x, g| chain(x, g, quartic))
        .with_formula("chain(a^2 + (b + a^2)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_aliases(&["Generalized Quartic 1"])
        .with_source(ANDREI),
    Problem::new("gen-quartic-gq1", |x, g| chain(x, g, quartic))
        .with_formula("chain(a^2 + (b + a^2)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .same_function_as("gen-quartic")
        .with_aliases(&["Generalized quadratic GQ1"])
        .with_note("The formula was not checked against a source.")
        .with_source(ANDREI),
    Problem::new("fletchcr", |x, g| chain(x, g, fletchcr))
        .with_formula("chain(100*(b - a + 1 - a^2)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[0.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_aliases(&["Fletcher"])
        .with_note(
            "CUTEst now has another function of this name. That \"Fletcher\" means this one is a \
             guess.",
        )
        .with_source(CUTE),
    Problem::new("engval1", |x, g| chain(x, g, engval1))
        .with_formula("chain((a^2 + b^2)^2 - 4*a + 3)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[2.0]))
        .with_aliases(&["ENGVALI"])
        .with_source(CUTE),
    Problem::new("edensch", edensch)
        .with_formula("16 + chain((a - 2)^4 + (a*b - 2*b)^2 + (b + 1)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[0.0]))
        .with_source(CUTE),
    Problem::new("gen-quartic-gq2", quartic_gq2)
        .with_formula("(x[1]^2 - 1)^2 + sum(i=2..n: (x[i]^2 - x[i-1] - 2)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::zero_at(&[-1.0]))
        .with_aliases(&["Generalized quadratic GQ2"])
        .with_note("The formula was not checked against a source.")
        .with_source(ANDREI),
    Problem::new("dixon-price", dixon_price)
        .with_formula("(x[1] - 1)^2 + sum(i=2..n: i*(2*x[i]^2 - x[i-1])^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[5.0]))
        .with_minimum(Minimum::global(|_| 0.0).at(Formula(|i, _| exp2(exp2(1.0 - i) - 1.0))))
        .with_note(BORROWED_START)
        .with_source("Dixon and Price (1989)"),
    Problem::new("nonscomp", nonscomp)
        .with_formula("(x[1] - 1)^2 + sum(i=2..n: 4*(x[i] - x[i-1]^2)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[3.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_note("The bounds that CUTE puts on the variables are left out.")
        .with_source(CUTE),
    Problem::new("gen-rosenbrock", |x, g| chain(x, g, rosenbrock))
        .with_formula("chain(100*(b - a^2)^2 + (1 - a)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[-1.2, 1.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_source(ANDREI),
    Problem::new("gen-white-holst", |x, g| chain(x, g, white_holst))
        .with_formula("chain(100*(b - a^3)^2 + (1 - a)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[-1.2, 1.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_source(ANDREI),
    Problem::new("cosine", cosines)
        .with_formula("chain(cos(a^2 - b/2))")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::global(|n| 1.0 - n).at(Formula(|_, _| 0.25 + (0.0625 + PI).sqrt())))
        .with_source(CUTE),
    Problem::new("sine", sines)
        .with_formula("chain(sin(a^2 - b/2))")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::global(|n| 1.0 - n).at(Formula(|_, _| 0.25 + (0.0625 + 1.5 * PI).sqrt())))
        .with_source(ANDREI),
    Problem::new("genhumps", genhumps)
        .with_formula("chain(sin(2*a)^2*sin(2*b)^2 + 0.05*(a^2 + b^2))")
        .with_sizes(Sizes::at_least(2))
        .with_start(Formula(|i, _| if i == 1.0 { -506.0 } else { 506.2 }))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_note("CUTEst has a different form under this name.")
        .with_source(CUTE),
    Problem::new("mccormck", mccormck)
        .with_formula("chain(-1.5*a + 2.5*b + 1 + (a - b)^2 + sin(a + b))")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .unbounded()
        .with_note("The bounds that CUTE puts on the variables are left out.")
        .with_source(CUTE),
    Problem::new("fletcbv3", fletcbv3)
        .with_formula(
            "1e-8*((x[1]^2 + x[n]^2 + chain((a - b)^2))/2 - sum(i=1..n: (1 + 2*(n+1)^2)*x[i] \
             + (n+1)^2*cos(x[i])))",
        )
        .with_sizes(Sizes::at_least(2))
        .with_start(Formula(|i, n| i / (n + 1.0)))
        .with_note("CUTEst has a different form under this name.")
        .with_source(CUTE),
    Problem::new("tridia", tridia)
        .with_formula("(x[1] - 1)^2 + sum(i=2..n: i*(2*x[i] - x[i-1])^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::global(|_| 0.0).at(Formula(|i, _| exp2(1.0 - i))))
        .with_source(CUTE),
    Problem::new("cube", cubic_valley)
        .with_formula("(x[1] - 1)^2 + sum(i=2..n: 100*(x[i] - x[i-1]^3)^2)")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[-1.2, 1.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_source(CUTE),
    Problem::new("explin1", explin1)
        .with_formula("chain(exp(0.1*a*b)) - 10*sum(i=1..n: i*x[i])")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[0.0]))
        .unbounded()
        .with_note("The bounds that CUTE puts on the variables are left out.")
        .with_source(CUTE),
    Problem::new("explin2", explin2)
        .with_formula("sum(i=1..n-1: exp(i*x[i]*x[i+1]/(10*(n-1)))) - 10*sum(i=1..n: i*x[i])")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[0.0]))
        .unbounded()
        .with_note("The bounds that CUTE puts on the variables are left out.")
        .with_source(CUTE),
    Problem::new("dixon3dq", dixon3dq)
        .with_formula("(x[1] - 1)^2 + chain((a - b)^2) + (x[n] - 1)^2")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[-1.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_note("CUTEst has a different form under this name.")
        .with_source(ANDREI),
    Problem::new("biggsb1", dixon3dq)
        .with_formula("(x[1] - 1)^2 + chain((a - b)^2) + (x[n] - 1)^2")
        .with_sizes(Sizes::at_least(2))
        .with_start(Repeat(&[0.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .same_function_as("dixon3dq")
        .with_note("The bounds that CUTE puts on the variables are left out.")
        .with_source(CUTE),
];
