//! The parts of the engine that a checkpoint holds beside the state.

use cg_linesearch::{Sample, Step};

use super::state::Phase;
use super::vectors::Vectors;
use super::{Engine, History};
use crate::Float;

impl<F: Float> Engine<F> {
    pub(crate) fn all_vectors(&self) -> impl Iterator<Item = &[F]> {
        let Vectors { points, g, g_trial, d, z, z_previous } = &self.vectors;
        let History { steps, changes, diagonal, .. } = &self.history;
        points
            .0
            .iter()
            .chain([g, g_trial, d, z, z_previous, steps, changes, diagonal])
            .map(|vector| &vector[..])
    }

    /// In the order of [`all_vectors`](Self::all_vectors).
    pub(crate) fn all_vectors_mut(&mut self) -> impl Iterator<Item = &mut [F]> {
        let History { steps, changes, diagonal, .. } = &mut self.history;
        self.vectors.all().into_iter().chain([steps, changes, diagonal]).map(|vector| &mut vector[..])
    }

    /// The trials of the search in progress.
    pub(crate) fn search_so_far(&self) -> &[Sample] {
        if self.state.phase == (Phase::Search { begun: true }) { self.searcher.samples() } else { &[] }
    }

    /// Brings the searcher to where it was, by telling it the same trials again.
    pub(crate) fn replay_search(&mut self, samples: &[[f64; 2]]) {
        let mut next = self.searcher.start(&self.state.line(), self.state.first_step);
        for &[value, slope] in samples {
            if matches!(next, Step::Try(_) | Step::TryValue(_)) {
                next = self.searcher.tell(value, slope);
            }
        }
    }
}
