//! basin's Hager–Zhang CG and L-BFGS, with their default line searches.

use std::marker::PhantomData;

use basin::{CostFunction, Executor, FirstOrderState, Gradient, Lbfgs, NonlinearCg};

use crate::meter::{Exhausted, Meter};
use crate::vectors::Vector;
use crate::{Family, Goal, MEMORY, PeerSolve};

/// Both methods are generic over a long list of traits, so each backend names its type instead.
macro_rules! backend {
    ($name:literal, $vector:ty) => {
        ($name, |family, goal, meter, x| match family {
            Family::Cg => {
                let solver = NonlinearCg::new().with_absolute_gradient_infinity_tolerance(goal.tolerance);
                run::<$vector, _>(solver, goal, meter, x)
            }
            Family::Stored => {
                let solver = Lbfgs::new().with_m_capacity(MEMORY);
                run::<$vector, _>(
                    solver.with_absolute_gradient_infinity_tolerance(goal.tolerance),
                    goal,
                    meter,
                    x,
                )
            }
        })
    };
}

/// The solve on each type of vector.
pub static BACKENDS: &[(&str, PeerSolve)] = &[
    backend!("Vec", Vec<f64>),
    backend!("ndarray", ndarray::Array1<f64>),
    backend!("nalgebra", nalgebra::DVector<f64>),
    backend!("faer", faer::Col<f64>),
];

fn run<'a, V: Vector, S>(solver: S, goal: Goal, meter: &'a Meter<'a>, x: &mut [f64]) -> u64
where
    S: basin::Solver<Objective<'a, V>, FirstOrderState<V>, Error = Exhausted>,
{
    let executor = Executor::new(Objective(meter, PhantomData), solver, FirstOrderState::new(V::copy_of(x)));
    executor.max_iter(goal.iterations).run().map_or(0, |result| {
        x.copy_from_slice(result.param().entries());
        result.iter()
    })
}

struct Objective<'a, V>(&'a Meter<'a>, PhantomData<V>);

impl<V: Vector> CostFunction for Objective<'_, V> {
    type Param = V;
    type Output = f64;
    type Error = Exhausted;

    fn cost(&self, x: &V) -> Result<f64, Exhausted> {
        Ok(self.cost_and_gradient(x)?.0)
    }
}

impl<V: Vector> Gradient for Objective<'_, V> {
    type Gradient = V;

    fn gradient(&self, x: &V) -> Result<V, Exhausted> {
        Ok(self.cost_and_gradient(x)?.1)
    }

    fn gradient_into(&self, x: &V, gradient: &mut V) -> Result<(), Exhausted> {
        self.cost_and_gradient_into(x, gradient).map(drop)
    }

    fn cost_and_gradient(&self, x: &V) -> Result<(f64, V), Exhausted> {
        self.0.as_objective(|| {
            let mut gradient = x.clone();
            Ok((self.0.evaluate_untimed(x.entries(), gradient.entries_mut())?, gradient))
        })
    }

    fn cost_and_gradient_into(&self, x: &V, gradient: &mut V) -> Result<f64, Exhausted> {
        if gradient.entries().len() != x.entries().len() {
            *gradient = self.0.as_objective(|| x.clone());
        }
        self.0.evaluate(x.entries(), gradient.entries_mut())
    }
}
