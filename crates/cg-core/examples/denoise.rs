//! Removes noise from an image by smoothed total variation: the variables are a two-dimensional `ndarray`.
//!
//! `cargo run -p cg-core --example denoise --features ndarray`

use cg_core::Solver;
use fastrand::Rng;
use ndarray::{Array2, ArrayView2, ArrayViewMut2};

const SIDE: usize = 256;

/// How much a jump in brightness costs, against the distance from the noisy image.
const WEIGHT: f64 = 0.12;

/// Jumps smaller than this are penalised as squares, which makes the objective smooth.
const SOFTNESS: f64 = 0.01;

/// `½ ‖u − noisy‖² + WEIGHT · Σ √(|∇u|² + SOFTNESS²)`.
fn energy(noisy: &Array2<f64>, u: ArrayView2<f64>, mut gradient: ArrayViewMut2<f64>) -> f64 {
    gradient.assign(&u);
    gradient -= noisy;
    let mut total = 0.5 * gradient.fold(0.0, |sum, misfit| sum + misfit * misfit);
    for ((row, column), &here) in u.indexed_iter() {
        // A pixel on the edge is its own neighbour, so that the jump there is zero.
        let (below, beside) =
            ([(row + 1).min(u.nrows() - 1), column], [row, (column + 1).min(u.ncols() - 1)]);
        let (down, across) = (u[below] - here, u[beside] - here);
        let jump = (down * down + across * across + SOFTNESS * SOFTNESS).sqrt();
        total += WEIGHT * jump;
        let slope = WEIGHT / jump;
        gradient[below] += slope * down;
        gradient[beside] += slope * across;
        gradient[[row, column]] -= slope * (down + across);
    }
    total
}

/// A bright disc and a dark bar on a ramp.
fn picture((row, column): (usize, usize)) -> f64 {
    let (y, x) = (row as f64 / SIDE as f64, column as f64 / SIDE as f64);
    if (x - 0.35).hypot(y - 0.4) < 0.22 {
        0.9
    } else if (0.65..0.85).contains(&x) && (0.2..0.9).contains(&y) {
        0.1
    } else {
        0.3 + 0.3 * y
    }
}

/// The peak signal-to-noise ratio in decibels.
fn quality(image: &Array2<f64>, clean: &Array2<f64>) -> f64 {
    -10.0 * ((image - clean).mapv(|error| error * error).sum() / image.len() as f64).log10()
}

fn main() -> Result<(), cg_core::Error> {
    let mut random = Rng::with_seed(1);
    let clean = Array2::from_shape_fn((SIDE, SIDE), picture);
    let noisy = clean.mapv(|brightness| brightness + 0.35 * (random.f64() - 0.5));

    let mut image = noisy.clone();
    // A gradient of 1e-4 leaves errors far below one grey level in 255.
    let report =
        Solver::new().gtol(1e-4).minimize_array(|u, gradient| energy(&noisy, u, gradient), &mut image)?;
    println!("{report}");
    let (before, after) = (quality(&noisy, &clean), quality(&image, &clean));
    println!("peak signal-to-noise ratio: {before:.1} dB before, {after:.1} dB after");

    assert!(report.converged());
    assert!(after > before + 10.0, "the squared error should fall at least tenfold");
    Ok(())
}
