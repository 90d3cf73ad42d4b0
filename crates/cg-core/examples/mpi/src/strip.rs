//! The objective: a stiffening membrane under a load, on a square grid whose rows are shared out.

use std::ops::Range;

use mpi::point_to_point::send_receive_into;
use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;

/// The free nodes along one side of the grid. Beyond them the membrane is held at zero.
pub const SIDE: usize = 127;
pub const SPACING: f64 = 1.0 / (SIDE + 1) as f64;

/// Some rows of the grid, with copies of the row before them and the row after.
pub struct Strip {
    rows: Range<usize>,
    above: [f64; SIDE],
    below: [f64; SIDE],
}

impl Strip {
    /// The share of `rank` among `ranks`, which must be at most [`SIDE`].
    pub fn new(rank: usize, ranks: usize) -> Self {
        Self { rows: SIDE * rank / ranks..SIDE * (rank + 1) / ranks, above: [0.0; SIDE], below: [0.0; SIDE] }
    }

    /// The strip's variables among those of the whole grid.
    pub fn variables(&self) -> Range<usize> {
        self.rows.start * SIDE..self.rows.end * SIDE
    }

    /// Swaps edge rows with the neighbouring ranks: the one above and then the one below on even ranks, the
    /// other way round on odd ones, so that all pairs swap at once.
    pub fn exchange_halos(&mut self, world: &SimpleCommunicator, u: &[f64]) {
        let rank = world.rank();
        let mut sides =
            [(rank - 1, &u[..SIDE], &mut self.above), (rank + 1, &u[u.len() - SIDE..], &mut self.below)];
        sides.rotate_left(rank as usize % 2);
        for (neighbour, edge, halo) in sides {
            if (0..world.size()).contains(&neighbour) {
                let neighbour = world.process_at_rank(neighbour);
                send_receive_into(edge, &neighbour, &mut halo[..], &neighbour);
            }
        }
    }

    /// This strip's share of `∫ ½ |∇u|² + ¼ u⁴ − load · u`, and its rows of the gradient.
    pub fn energy(&self, u: &[f64], gradient: &mut [f64]) -> f64 {
        let rows = u.as_chunks::<SIDE>().0;
        let mut total = 0.0;
        for (i, (row, gradient)) in rows.iter().zip(gradient.chunks_mut(SIDE)).enumerate() {
            let above = if i == 0 { &self.above } else { &rows[i - 1] };
            let below = rows.get(i + 1).unwrap_or(&self.below);
            for (j, &here) in row.iter().enumerate() {
                let beside = |column: usize| row.get(column).copied().unwrap_or(0.0);
                let stretch = 4.0 * here - above[j] - below[j] - beside(j.wrapping_sub(1)) - beside(j + 1);
                // The load is lopsided, so that no two strips are alike.
                let load = 200.0 * (self.rows.start + i + 1) as f64 * SPACING;
                let cube = here * here * here;
                // Summed by parts, ½ |∇u|² is ½ u · stretch, which gives each node its own share.
                total += 0.5 * here * stretch + SPACING * SPACING * (0.25 * cube - load) * here;
                gradient[j] = stretch + SPACING * SPACING * (cube - load);
            }
        }
        total
    }
}
