//! Polynomial terms of two or four variables.

use super::{ANDREI, BORROWED_START, CUTE, JAMIL_YANG, MORE_GARBOW_HILLSTROM, SCHITTKOWSKI};
use crate::Point::Repeat;
use crate::functions::polynomial_groups::*;
use crate::shapes::{pairs, quads};
use crate::{Minimum, Problem, Sizes};

pub(super) const PROBLEMS: &[Problem] = &[
    Problem::new("ext-rosenbrock", |x, g| pairs(x, g, rosenbrock))
        .with_formula("pairs(100*(b - a^2)^2 + (1 - a)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[-1.2, 1.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_aliases(&["rosenbrock"])
        .with_source(MORE_GARBOW_HILLSTROM),
    Problem::new("ext-white-holst", |x, g| pairs(x, g, white_holst))
        .with_formula("pairs(100*(b - a^3)^2 + (1 - a)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[-1.2, 1.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_source(ANDREI),
    Problem::new("ext-freudenstein-roth", |x, g| pairs(x, g, freudenstein_roth))
        .with_formula("pairs((-13 + a + ((5 - b)*b - 2)*b)^2 + (-29 + a + ((b + 1)*b - 14)*b)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[0.5, -2.0]))
        .with_minimum(Minimum::zero_at(&[5.0, 4.0]))
        .with_aliases(&["Ext Freudenstein andRoth", "Feudenstein & Roth"])
        .with_note("The standard start usually leads to a local minimum of 48.98 for each pair.")
        .with_source(MORE_GARBOW_HILLSTROM),
    Problem::new("ext-beale", |x, g| pairs(x, g, beale))
        .with_formula("pairs((1.5 - a*(1 - b))^2 + (2.25 - a*(1 - b^2))^2 + (2.625 - a*(1 - b^3))^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.0, 0.8]))
        .with_minimum(Minimum::zero_at(&[3.0, 0.5]))
        .with_aliases(&["beale"])
        .with_source(MORE_GARBOW_HILLSTROM),
    Problem::new("ext-himmelblau", |x, g| pairs(x, g, himmelblau))
        .with_formula("pairs((a^2 + b - 11)^2 + (a + b^2 - 7)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::zero_at(&[3.0, 2.0]))
        .with_aliases(&["Himmelblau"])
        .with_source(ANDREI),
    Problem::new("ext-shallow", |x, g| pairs(x, g, shallow))
        .with_formula("pairs((a^2 - b)^2 + (1 - a)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[-2.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_aliases(&["shallow"])
        .with_note(
            "The term is problem 207 of Schittkowski; that this name means it was not checked. It has \
             no agreed start; this one is taken from a paper that uses it.",
        )
        .with_source(SCHITTKOWSKI),
    Problem::new("ext-tridiagonal-1", |x, g| pairs(x, g, tridiagonal_1))
        .with_formula("pairs((a + b - 3)^2 + (a - b + 1)^4)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[2.0]))
        .with_minimum(Minimum::zero_at(&[1.0, 2.0]))
        .with_aliases(&["Extended Tridiagonal"])
        .with_source(ANDREI),
    Problem::new("ext-maratos", |x, g| pairs(x, g, maratos))
        .with_formula("pairs(a + 100*(a^2 + b^2 - 1)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.1, 0.1]))
        .with_minimum(
            Minimum::global(|n| -1.0006242206967406 * n / 2.0).at(Repeat(&[-1.0012476640306023, 0.0])),
        )
        .with_source(ANDREI),
    Problem::new("ext-denschnb", |x, g| pairs(x, g, denschnb))
        .with_formula("pairs((a - 2)^2 + (a - 2)^2*b^2 + (b + 1)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::zero_at(&[2.0, -1.0]))
        .with_aliases(&["DENSCHNB"])
        .with_source(CUTE),
    Problem::new("ext-denschnf", |x, g| pairs(x, g, denschnf))
        .with_formula("pairs((2*(a + b)^2 + (a - b)^2 - 8)^2 + (5*a^2 + (b - 3)^2 - 9)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[2.0, 0.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_aliases(&["DENSCHNF"])
        .with_source(CUTE),
    Problem::new("himmelbh", |x, g| pairs(x, g, himmelbh))
        .with_formula("pairs(-3*a - 2*b + 2 + a^3 + b^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.5]))
        .with_minimum(Minimum::local(|n| -n / 2.0).at(Repeat(&[1.0])))
        .unbounded()
        .with_aliases(&["ext-himmelbh", "HIMMELH"])
        .with_source(CUTE),
    Problem::new("diagonal-4", |x, g| pairs(x, g, diagonal_4))
        .with_formula("pairs((a^2 + 100*b^2)/2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[1.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_source(ANDREI),
    Problem::new("six-hump", |x, g| pairs(x, g, six_hump))
        .with_formula("pairs((4 - 2.1*a^2 + a^4/3)*a^2 + a*b + (4*b^2 - 4)*b^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[8.0]))
        .with_minimum(
            Minimum::global(|n| -1.0316284534898774 * n / 2.0)
                .at(Repeat(&[0.08984201310031806, -0.7126564030207396])),
        )
        .with_note(BORROWED_START)
        .with_source("Molga and Smutnicki (2005)"),
    Problem::new("three-hump", |x, g| pairs(x, g, three_hump))
        .with_formula("pairs(2*a^2 - 1.05*a^4 + a^6/6 + a*b + b^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[5.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_note(BORROWED_START)
        .with_source("Branin (1972)"),
    Problem::new("booth", |x, g| pairs(x, g, booth))
        .with_formula("pairs((a + 2*b - 7)^2 + (2*a + b - 5)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[10.0]))
        .with_minimum(Minimum::zero_at(&[1.0, 3.0]))
        .with_note(BORROWED_START)
        .with_source(JAMIL_YANG),
    Problem::new("ext-wood", |x, g| quads(x, g, wood))
        .with_formula(
            "quads(100*(a^2 - b)^2 + (a - 1)^2 + 90*(c^2 - d)^2 + (1 - c)^2 + 10.1*((b - 1)^2 \
             + (d - 1)^2) + 19.8*(b - 1)*(d - 1))",
        )
        .with_sizes(Sizes::multiples_of(4))
        .with_start(Repeat(&[-3.0, -1.0]))
        .with_minimum(Minimum::zero_at(&[1.0]))
        .with_aliases(&["woods"])
        .with_source(MORE_GARBOW_HILLSTROM),
    Problem::new("ext-powell", |x, g| quads(x, g, powell))
        .with_formula("quads((a + 10*b)^2 + 5*(c - d)^2 + (b - 2*c)^4 + 10*(a - d)^4)")
        .with_sizes(Sizes::multiples_of(4))
        .with_start(Repeat(&[3.0, -1.0, 0.0, 1.0]))
        .with_minimum(Minimum::zero_at(&[0.0]))
        .with_source(MORE_GARBOW_HILLSTROM),
    Problem::new("ext-hiebert", |x, g| pairs(x, g, hiebert))
        .with_formula("pairs((a - 10)^2 + (a*b - 50000)^2)")
        .with_sizes(Sizes::multiples_of(2))
        .with_start(Repeat(&[0.0]))
        .with_minimum(Minimum::zero_at(&[10.0, 5000.0]))
        .with_source(ANDREI),
];
