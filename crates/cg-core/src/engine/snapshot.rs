//! What a checkpoint holds of the engine, in a form that owes nothing to its layout in memory.

use alloc::vec::Vec;

use cg_linesearch::Step;

use super::state::Phase;
use super::{Engine, State};
use crate::Float;

#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct Snapshot {
    state: State,
    /// The value and slope of each trial of the search in progress.
    samples: Vec<[f64; 2]>,
    /// Two points, the gradient, the trial's gradient, the direction, and a preconditioner's two vectors.
    vectors: Vec<Vec<f64>>,
    diagonal: Vec<f64>,
    /// Oldest first.
    pairs: Vec<Pair>,
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Pair {
    s: Vec<f64>,
    y: Vec<f64>,
    /// The products of `y` with its own `s` and then each older one.
    products: Vec<f64>,
}

pub(crate) fn widen<F: Float>(vector: &[F]) -> Vec<f64> {
    vector.iter().map(|&value| value.into()).collect()
}

/// None if the lengths differ.
fn narrow<F: Float>(from: &[f64], to: &mut [F]) -> Option<()> {
    (from.len() == to.len()).then(|| to.iter_mut().zip(from).for_each(|(to, &from)| *to = F::narrow(from)))
}

impl<F: Float> Engine<F> {
    pub(crate) fn snapshot(&self) -> Snapshot {
        let searching = self.state.phase == Phase::Search { begun: true };
        let samples = if searching { self.searcher.samples() } else { &[] };
        let pair = |age| {
            let (s, y, products) = self.history.pair(age);
            Pair { s: widen(s), y: widen(y), products: products.to_vec() }
        };
        Snapshot {
            state: self.state,
            samples: samples.iter().map(|sample| [sample.value, sample.slope]).collect(),
            vectors: self.vectors.stored().map(widen).collect(),
            diagonal: widen(self.history.diagonal()),
            pairs: (0..self.history.len()).rev().map(pair).collect(),
        }
    }

    /// Brings an engine that has just been prepared to where the snapshot was taken. None if it does not fit.
    pub(crate) fn restore(&mut self, snapshot: &Snapshot) -> Option<()> {
        let Snapshot { state, samples, vectors, diagonal, pairs } = snapshot;
        let fits = state.setup == self.state.setup
            && vectors.len() == self.vectors.stored().count()
            && pairs.len() <= self.solver.pairs(state.setup.variables);
        fits.then_some(())?;
        self.state = *state;
        for (position, vector) in vectors.iter().enumerate() {
            narrow(vector, self.vectors.stored_mut(position))?;
        }
        narrow(diagonal, self.history.diagonal_mut())?;
        for pair in pairs {
            let mut products = pair.products.iter().map(|&s_y| (0.0, s_y));
            let [s, y, _] = self.history.push(products.next()?, products);
            narrow(&pair.s, s).and(narrow(&pair.y, y))?;
        }
        // The searcher gets to where it was by being told the same trials again.
        let mut next = self.searcher.start(&state.line(), state.first_step);
        for &[value, slope] in samples {
            if matches!(next, Step::Try(_) | Step::TryValue(_)) {
                next = self.searcher.tell(value, slope);
            }
        }
        self.renew_goals();
        Some(())
    }
}
