//! The family of Dixon and Maany (1988).

use super::CUTE;
use crate::Point::Repeat;
use crate::functions::dixmaan::*;
use crate::shapes::Gradient;
use crate::{Minimum, Problem, Sizes};

pub(super) const PROBLEMS: &[Problem] = &[
    member("dixmaana", |x, g| dixmaan::<0>(x, g, 0.0, 0.125)).with_formula(
        "1 + sum(i=1..n: x[i]^2) + 0.125*sum(i=1..2*m: x[i]^2*x[i+m]^4) + 0.125*sum(i=1..m: \
             x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaanb", |x, g| dixmaan::<0>(x, g, 0.0625, 0.0625)).with_formula(
        "1 + sum(i=1..n: x[i]^2) + 0.0625*chain(a^2*(b + b^2)^2) + 0.0625*sum(i=1..2*m: \
             x[i]^2*x[i+m]^4) + 0.0625*sum(i=1..m: x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaanc", |x, g| dixmaan::<0>(x, g, 0.125, 0.125)).with_formula(
        "1 + sum(i=1..n: x[i]^2) + 0.125*chain(a^2*(b + b^2)^2) + 0.125*sum(i=1..2*m: \
             x[i]^2*x[i+m]^4) + 0.125*sum(i=1..m: x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaand", |x, g| dixmaan::<0>(x, g, 0.26, 0.26)).with_formula(
        "1 + sum(i=1..n: x[i]^2) + 0.26*chain(a^2*(b + b^2)^2) + 0.26*sum(i=1..2*m: \
             x[i]^2*x[i+m]^4) + 0.26*sum(i=1..m: x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaane", |x, g| dixmaan::<1>(x, g, 0.0, 0.125)).with_formula(
        "1 + sum(i=1..n: (i/n)*x[i]^2) + 0.125*sum(i=1..2*m: x[i]^2*x[i+m]^4) \
             + 0.125*sum(i=1..m: (i/n)*x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaanf", |x, g| dixmaan::<1>(x, g, 0.0625, 0.0625)).with_formula(
        "1 + sum(i=1..n: (i/n)*x[i]^2) + 0.0625*chain(a^2*(b + b^2)^2) + 0.0625*sum(i=1..2*m: \
             x[i]^2*x[i+m]^4) + 0.0625*sum(i=1..m: (i/n)*x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaang", |x, g| dixmaan::<1>(x, g, 0.125, 0.125)).with_formula(
        "1 + sum(i=1..n: (i/n)*x[i]^2) + 0.125*chain(a^2*(b + b^2)^2) + 0.125*sum(i=1..2*m: \
             x[i]^2*x[i+m]^4) + 0.125*sum(i=1..m: (i/n)*x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaanh", |x, g| dixmaan::<1>(x, g, 0.26, 0.26)).with_formula(
        "1 + sum(i=1..n: (i/n)*x[i]^2) + 0.26*chain(a^2*(b + b^2)^2) + 0.26*sum(i=1..2*m: \
             x[i]^2*x[i+m]^4) + 0.26*sum(i=1..m: (i/n)*x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaani", |x, g| dixmaan::<2>(x, g, 0.0, 0.125)).with_formula(
        "1 + sum(i=1..n: (i/n)^2*x[i]^2) + 0.125*sum(i=1..2*m: x[i]^2*x[i+m]^4) \
             + 0.125*sum(i=1..m: (i/n)^2*x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaanj", |x, g| dixmaan::<2>(x, g, 0.0625, 0.0625)).with_formula(
        "1 + sum(i=1..n: (i/n)^2*x[i]^2) + 0.0625*chain(a^2*(b + b^2)^2) \
             + 0.0625*sum(i=1..2*m: x[i]^2*x[i+m]^4) + 0.0625*sum(i=1..m: (i/n)^2*x[i]*x[i+2*m]) \
             with m = floor(n/3)",
    ),
    member("dixmaank", |x, g| dixmaan::<2>(x, g, 0.125, 0.125)).with_formula(
        "1 + sum(i=1..n: (i/n)^2*x[i]^2) + 0.125*chain(a^2*(b + b^2)^2) + 0.125*sum(i=1..2*m: \
             x[i]^2*x[i+m]^4) + 0.125*sum(i=1..m: (i/n)^2*x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
    member("dixmaanl", |x, g| dixmaan::<2>(x, g, 0.26, 0.26)).with_formula(
        "1 + sum(i=1..n: (i/n)^2*x[i]^2) + 0.26*chain(a^2*(b + b^2)^2) + 0.26*sum(i=1..2*m: \
             x[i]^2*x[i+m]^4) + 0.26*sum(i=1..m: (i/n)^2*x[i]*x[i+2*m]) with m = floor(n/3)",
    ),
];

/// What all twelve have in common.
const fn member(id: &'static str, function: fn(&[f64], &mut Gradient) -> f64) -> Problem {
    Problem::new(id, function)
        .with_sizes(Sizes::at_least(3))
        .with_start(Repeat(&[2.0]))
        .with_minimum(Minimum::global(|_| 1.0).at(Repeat(&[0.0])))
        .with_note("CUTE requires n to be a multiple of 3; here m is rounded down.")
        .with_source(CUTE)
}
