//! argmin's Polak–Ribière+ CG and L-BFGS, both with the Moré–Thuente search.

use std::cell::RefCell;

use argmin::core::{
    CostFunction, Error, Executor, Gradient, IterState, KV, Problem, Solver, State, TerminationReason,
    TerminationStatus,
};
use argmin::solver::conjugategradient::NonlinearConjugateGradient;
use argmin::solver::conjugategradient::beta::PolakRibierePlus;
use argmin::solver::linesearch::MoreThuenteLineSearch;
use argmin::solver::quasinewton::LBFGS;

use crate::meter::{Exhausted, Meter};
use crate::vectors::Vector;
use crate::{Family, Goal, MEMORY, PeerSolve};

/// Both methods are generic over a long list of traits, so each backend names its type instead.
macro_rules! backend {
    ($name:literal, $vector:ty) => {
        ($name, |family, goal, meter, x| {
            let search = MoreThuenteLineSearch::<$vector, $vector, f64>::new();
            match family {
                Family::Cg => {
                    // The search's own σ of 0.9 suits quasi-Newton methods; CG needs a closer one.
                    let search = search.with_c(1e-4, 0.1).expect("0 < δ < σ < 1");
                    let solver = NonlinearConjugateGradient::new(search, PolakRibierePlus::new());
                    run::<$vector, _>(solver, goal, meter, x)
                }
                Family::Stored => run::<$vector, _>(LBFGS::new(search, MEMORY), goal, meter, x),
            }
        })
    };
}

/// The solve on each type of vector.
pub static BACKENDS: &[(&str, PeerSolve)] = &[
    backend!("Vec", Vec<f64>),
    backend!("ndarray", ndarray::Array1<f64>),
    backend!("nalgebra", nalgebra::DVector<f64>),
];

type Progress<V> = IterState<V, V, (), (), (), f64>;

fn run<'a, V: Vector, S>(solver: S, goal: Goal, meter: &'a Meter<'a>, x: &mut [f64]) -> u64
where
    S: Solver<Objective<'a, V>, Progress<V>>,
{
    let objective = Objective { meter, last: RefCell::new(None) };
    let executor =
        Executor::new(objective, UntilSmallGradient(solver, goal.tolerance)).ctrlc(false).timer(false);
    executor.configure(|state| state.param(V::copy_of(x)).max_iters(goal.iterations)).run().map_or(
        0,
        |result| {
            if let Some(found) = result.state.get_param().or(result.state.get_best_param()) {
                x.copy_from_slice(found.entries());
            }
            result.state.get_iter()
        },
    )
}

/// Replaces a solver's own stopping test by the common one: argmin's CG has none, and its L-BFGS has another.
struct UntilSmallGradient<S>(S, f64);

impl<O, V: Vector, S: Solver<O, Progress<V>>> Solver<O, Progress<V>> for UntilSmallGradient<S> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn init(
        &mut self,
        problem: &mut Problem<O>,
        state: Progress<V>,
    ) -> Result<(Progress<V>, Option<KV>), Error> {
        self.0.init(problem, state)
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<O>,
        state: Progress<V>,
    ) -> Result<(Progress<V>, Option<KV>), Error> {
        self.0.next_iter(problem, state)
    }

    fn terminate(&mut self, state: &Progress<V>) -> TerminationStatus {
        if state.get_gradient().is_some_and(|g| g.entries().iter().all(|entry| entry.abs() <= self.1)) {
            TerminationStatus::Terminated(TerminationReason::SolverConverged)
        } else {
            TerminationStatus::NotTerminated
        }
    }
}

/// argmin asks for f and g apart, and again after each search. Keeping the last point makes that one evaluation.
struct Objective<'a, V> {
    meter: &'a Meter<'a>,
    last: RefCell<Option<Evaluation<V>>>,
}

struct Evaluation<V> {
    x: V,
    f: f64,
    gradient: V,
    repeats: u32,
}

/// A solver that asks about one point this often is stuck, and would never run out of evaluations.
const MOST_REPEATS: u32 = 100;

impl<V: Vector> Objective<'_, V> {
    fn at<R>(&self, x: &V, read: impl FnOnce(&Evaluation<V>) -> R) -> Result<R, Error> {
        self.meter.as_objective(|| {
            let bytes = bytemuck::cast_slice::<f64, u8>;
            let mut last = self.last.borrow_mut();
            let is_new = last.as_ref().is_none_or(|last| bytes(last.x.entries()) != bytes(x.entries()));
            let last = last.get_or_insert_with(|| Evaluation {
                x: x.clone(),
                f: 0.0,
                gradient: x.clone(),
                repeats: 0,
            });
            if is_new {
                last.f = self.meter.evaluate_untimed(x.entries(), last.gradient.entries_mut())?;
                last.x.entries_mut().copy_from_slice(x.entries());
                last.repeats = 0;
            }
            last.repeats += 1;
            if last.repeats > MOST_REPEATS { Err(Exhausted.into()) } else { Ok(read(last)) }
        })
    }
}

impl<V: Vector> CostFunction for Objective<'_, V> {
    type Param = V;
    type Output = f64;

    fn cost(&self, x: &V) -> Result<f64, Error> {
        self.at(x, |last| last.f)
    }
}

impl<V: Vector> Gradient for Objective<'_, V> {
    type Param = V;
    type Gradient = V;

    fn gradient(&self, x: &V) -> Result<V, Error> {
        self.at(x, |last| last.gradient.clone())
    }
}
