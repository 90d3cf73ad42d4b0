//! The solver as a state machine: it asks for an evaluation, is told the answer, and asks again.
//!
//! [`Engine::tell`] is the loop's body. The files beside this one each hold one of its parts.

mod advance;
mod conjugate;
mod free_step;
mod history;
mod measure;
mod noise;
mod quasi_newton;
mod recovery;
mod search;
mod shape;
#[cfg(feature = "serde")]
mod snapshot;
mod state;
mod stopping;
mod vectors;

use alloc::vec::Vec;

use cg_linesearch::Searcher;

use crate::kernels::Kernels;
use crate::{Float, Heading, Iteration, OptionError, Products, Report, Solver, Status};
#[cfg(feature = "serde")]
pub(crate) use snapshot::{Snapshot, widen};
pub(crate) use state::{Setup, State};

use history::History;
use state::Phase;
use vectors::Vectors;

pub(crate) type Preconditioner<'a, F> = dyn FnMut(&[F], &[F], &mut [F]) + 'a;
pub(crate) type Communicator<'a> = dyn FnMut(&mut [f64], &mut [f64]) + 'a;

/// What the engine borrows for the length of one call.
pub(crate) struct Surroundings<'call, 'a, F> {
    /// The user's vector, which serves as one of the three points.
    pub x: &'call mut [F],
    pub preconditioner: Option<&'call mut Preconditioner<'a, F>>,
    pub communicator: Option<&'call mut Communicator<'a>>,
}

impl<F> Surroundings<'_, '_, F> {
    /// The one place where sums become those of the whole vector.
    #[inline]
    fn combine(&mut self, sums: &mut [f64], maxima: &mut [f64]) {
        if let Some(combine) = &mut self.communicator {
            combine(sums, maxima);
        }
    }
}

/// The result of an evaluation, whose gradient is already in place.
#[derive(Clone, Copy)]
pub(crate) struct Answer {
    pub value: f64,
    /// A reason to stop that only this process may know of.
    pub interruption: Option<Status>,
}

/// The part of an [`Iteration`] that is not in the state.
#[derive(Clone, Copy, Default)]
struct Event {
    step: f64,
    products: Option<Products>,
    heading: Option<Heading>,
}

pub(crate) struct Engine<F> {
    pub solver: Solver,
    pub state: State,
    vectors: Vectors<F>,
    history: History<F>,
    searcher: Searcher,
    kernels: Kernels,
    /// The sums of the last sweep over the history.
    sums: Vec<f64>,
    event: Option<Event>,
    #[cfg(feature = "std")]
    deadline: Option<std::time::Instant>,
}

impl<F: Float> Engine<F> {
    pub(crate) fn new(solver: Solver) -> Result<Self, OptionError> {
        Ok(Self {
            searcher: solver.searcher()?,
            solver,
            state: State::default(),
            vectors: Vectors::default(),
            history: History::default(),
            kernels: Kernels::default(),
            sums: Vec::new(),
            event: None,
            #[cfg(feature = "std")]
            deadline: None,
        })
    }

    /// Makes ready for a solve, whose first question is about the user's x.
    pub(crate) fn prepare(&mut self, setup: Setup) -> Result<(), OptionError> {
        if setup.variables == 0 {
            return Err(OptionError::EmptyStart);
        }
        let pairs = self.solver.pairs(setup.variables);
        self.sums.resize(measure::most_sums(pairs), 0.0);
        self.kernels.prepare(setup.length, self.sums.len(), self.solver.simd, self.solver.threads);
        self.vectors.prepare(setup);
        self.history.prepare(setup, pairs);
        (self.state, self.event) = (State::new::<F>(setup), None);
        #[cfg(feature = "std")]
        {
            self.deadline =
                self.solver.max_time.and_then(|limit| std::time::Instant::now().checked_add(limit));
        }
        Ok(())
    }

    /// The point to evaluate, where its gradient goes, and whether the gradient is wanted.
    #[inline]
    pub(crate) fn ask<'a>(&'a mut self, x: &'a [F]) -> (&'a [F], &'a mut [F], bool) {
        let (point, gradient) = self.vectors.question(x, self.state.trial);
        (point, gradient, self.state.wants_gradient)
    }

    pub(crate) fn tell(&mut self, mut around: Surroundings<'_, '_, F>, answer: Answer) {
        let around = &mut around;
        self.event = None;
        let (trial, interruption) = self.measure(around, answer);
        self.state.keep_if_best(&trial);
        match (interruption, self.state.phase) {
            (Some(status), _) => self.stop(status),
            (None, Phase::Start) => self.begin(around, &trial),
            (None, Phase::Search { begun }) => self.search(around, &trial, begun),
            (None, Phase::Accelerate { searched }) => self.accelerated(around, &trial, searched),
            (None, Phase::Verify { guess }) => self.verified(around, &trial, guess),
            (None, Phase::Return(reason)) => self.returned(around, &trial, reason),
            (None, Phase::Ended(_)) => {}
        }
        self.keep_within_evaluations();
    }

    pub(crate) fn cancel(&mut self) {
        if !self.has_ended() {
            self.stop(Status::Cancelled);
        }
    }

    #[inline]
    pub(crate) fn has_ended(&self) -> bool {
        matches!(self.state.phase, Phase::Ended(_))
    }

    /// Once the run has ended, puts its result in `x` and reports.
    #[inline]
    pub(crate) fn finish(&self, x: &mut [F]) -> Option<Report> {
        self.has_ended().then(|| {
            self.vectors.copy_home(x, self.state.best.point);
            self.report()
        })
    }

    pub(crate) fn report(&self) -> Report {
        let State { best, counts, .. } = &self.state;
        Report {
            status: if let Phase::Ended(status) = self.state.phase { status } else { Status::Cancelled },
            f: best.f,
            gradient_norm: best.norm,
            tolerance: self.state.progress.tolerance,
            iterations: counts.iterations,
            f_evaluations: counts.f_evaluations,
            g_evaluations: counts.g_evaluations,
            restarts: counts.restarts,
        }
    }

    pub(crate) fn trial_point<'a>(&'a self, x: &'a [F]) -> &'a [F] {
        self.vectors.point(x, self.state.trial)
    }

    pub(crate) fn best_point<'a>(&'a self, x: &'a [F]) -> &'a [F] {
        self.vectors.point(x, self.state.best.point)
    }

    pub(crate) fn final_gradient(&self) -> Option<&[F]> {
        let State { best, here, .. } = &self.state;
        (self.has_ended() && best.point == here.point && !here.inferred && !here.norm.is_nan())
            .then(|| self.vectors.g())
    }

    /// The iteration that the last answer completed.
    #[inline]
    pub(crate) fn iteration<'a>(&'a self, x: &'a [F]) -> Option<Iteration<'a, F>> {
        let (Event { step, products, heading }, State { here, counts, unit, .. }) =
            (self.event?, &self.state);
        Some(Iteration {
            iteration: counts.iterations,
            x: self.vectors.point(x, here.point),
            f: here.f,
            gradient_norm: here.norm,
            inferred: here.inferred,
            step,
            f_evaluations: counts.f_evaluations,
            g_evaluations: counts.g_evaluations,
            gradient: self.vectors.g(),
            scale: *unit,
            products,
            heading,
        })
    }
}
