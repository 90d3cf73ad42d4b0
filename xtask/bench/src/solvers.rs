//! The solvers, behind one interface.

use std::fmt;

use cg_core::Solver;
use cg_speed_peers::{Clock, Family, Goal, MEMORY, Meter, PeerSolve, argmin, basin};

use crate::quadratic::{Quadratic, Real};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Library {
    Nlcg,
    Argmin,
    Basin,
}

/// A [`PeerSolve`] with its method and goal chosen.
pub(crate) type Solve = Box<dyn FnMut(&Meter, &mut [f64]) -> u64>;

/// One library's method on one type of vector.
#[derive(Clone, Copy)]
pub(crate) struct Entrant {
    pub(crate) library: Library,
    pub(crate) family: Family,
    pub(crate) vector: &'static str,
    peer: Option<PeerSolve>,
}

impl Entrant {
    pub(crate) const fn nlcg(family: Family) -> Self {
        Self { library: Library::Nlcg, family, vector: "slice", peer: None }
    }

    /// The method on each type of vector that the library supports.
    pub(crate) fn variants(library: Library, family: Family) -> Vec<Self> {
        let backends = match library {
            Library::Nlcg => return vec![Self::nlcg(family)],
            Library::Argmin => argmin::BACKENDS,
            Library::Basin => basin::BACKENDS,
        };
        backends.iter().map(|&(vector, solve)| Self { library, family, vector, peer: Some(solve) }).collect()
    }

    /// The variant with the least overhead in a short trial near this size.
    pub(crate) fn fastest(library: Library, family: Family, n: usize) -> Self {
        let (quadratic, n) = (Quadratic::hard(), n.min(200_000));
        let trial = |entrant: &Self| {
            let run = |_| {
                quadratic
                    .cost(n, Clock::for_size(n), entrant.prepare(Goal::iterations(MEMORY as u64)))
                    .outside
            };
            (0..(200_000 / n).clamp(2, 20)).map(run).min()
        };
        Self::variants(library, family).into_iter().min_by_key(trial).expect("every library has a variant")
    }

    /// A solver that keeps between solves whatever its library can: the peers set up again at every start.
    pub(crate) fn prepare(self, goal: Goal) -> Solve {
        if let Some(solve) = self.peer {
            return Box::new(move |meter, x| solve(self.family, goal, meter, x));
        }
        let solver = if self.family == Family::Cg { solver_for(goal).memory(0) } else { solver_for(goal) };
        let mut session = solver.session();
        Box::new(move |meter, x| solve_with(&mut session, meter, x))
    }
}

pub(crate) fn solver_for(goal: Goal) -> Solver {
    Solver::new().gtol(goal.tolerance).max_iterations(goal.iterations)
}

/// Runs nlcg on a metered objective, and returns its iterations.
pub(crate) fn solve_with<F: Real>(session: &mut cg_core::Session<F>, meter: &Meter<F>, x: &mut [F]) -> u64 {
    session.minimize(|x: &[F], g: &mut [F]| meter.evaluate(x, g), x).map_or(0, |report| report.iterations)
}

impl fmt::Display for Entrant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match (self.library, self.family) {
            (Library::Nlcg, Family::Cg) => "nlcg memory(0)",
            (Library::Nlcg, Family::Stored) => "nlcg default",
            (Library::Argmin, Family::Cg) => "argmin CG",
            (Library::Argmin, Family::Stored) => "argmin L-BFGS",
            (Library::Basin, Family::Cg) => "basin CG",
            (Library::Basin, Family::Stored) => "basin L-BFGS",
        })
    }
}
