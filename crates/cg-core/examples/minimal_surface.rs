//! Finds the soap film that spans a bent wire, with and without a preconditioner.
//!
//! The wire is the edge of Scherk's surface `u = log(cos y / cos x)` over [−1, 1]², so the answer is known.
//!
//! `cargo run -p cg-core --example minimal_surface`

use std::f64::consts::PI;

use cg_core::Solver;

/// The free heights along one side. Grid lines 0 and `SIDE + 1` are the wire.
const SIDE: usize = 63;
const SPACING: f64 = 2.0 / (SIDE + 1) as f64;

fn scherk([row, column]: [usize; 2]) -> f64 {
    let [y, x] = [row, column].map(|line| line as f64 * SPACING - 1.0);
    (y.cos() / x.cos()).ln()
}

/// The variable that holds a node's height; none on the wire.
fn variable([row, column]: [usize; 2]) -> Option<usize> {
    ((1..=SIDE).contains(&row) && (1..=SIDE).contains(&column)).then(|| (row - 1) * SIDE + column - 1)
}

/// The area of the film, with each cell of the grid cut into two right triangles.
fn area(heights: &[f64], gradient: &mut [f64]) -> f64 {
    gradient.fill(0.0);
    let mut total = 0.0;
    for (i, j) in (0..=SIDE).flat_map(|i| (0..=SIDE).map(move |j| (i, j))) {
        for corner in [[i, j], [i + 1, j + 1]] {
            let nodes = [corner, [i + 1, j], [i, j + 1]];
            let [a, b, c] = nodes.map(|node| variable(node).map_or_else(|| scherk(node), |k| heights[k]));
            let length = (SPACING * SPACING + (b - a) * (b - a) + (c - a) * (c - a)).sqrt();
            total += 0.5 * SPACING * length;
            for (node, rise) in nodes.into_iter().zip([2.0 * a - b - c, b - a, c - a]) {
                if let Some(k) = variable(node) {
                    gradient[k] += 0.5 * SPACING * rise / length;
                }
            }
        }
    }
    total
}

/// The inverse of the grid's Laplacian, which is the Hessian of the area of a flat film. Sine waves diagonalise it.
fn inverse_laplacian() -> impl FnMut(&[f64], &[f64], &mut [f64]) {
    let angle = |k: usize| PI * (k + 1) as f64 / (SIDE + 1) as f64;
    let entries = || (0..SIDE).flat_map(|i| (0..SIDE).map(move |j| (i, j)));
    let waves: Vec<f64> =
        entries().map(|(i, j)| SPACING.sqrt() * (angle(i) * (j + 1) as f64).sin()).collect();
    let eigenvalues: Vec<f64> =
        entries().map(|(i, j)| 4.0 - 2.0 * (angle(i).cos() + angle(j).cos())).collect();
    let mut half_done = vec![0.0; SIDE * SIDE];
    move |_heights, v, out| {
        multiply(&waves, v, &mut half_done);
        multiply(&half_done, &waves, out);
        out.iter_mut().zip(&eigenvalues).for_each(|(amplitude, eigenvalue)| *amplitude /= eigenvalue);
        multiply(&waves, out, &mut half_done);
        multiply(&half_done, &waves, out);
    }
}

/// The product of two square matrices.
fn multiply(left: &[f64], right: &[f64], product: &mut [f64]) {
    product.fill(0.0);
    for (product_row, left_row) in product.chunks_mut(SIDE).zip(left.chunks(SIDE)) {
        for (factor, right_row) in left_row.iter().zip(right.chunks(SIDE)) {
            product_row.iter_mut().zip(right_row).for_each(|(sum, entry)| *sum += factor * entry);
        }
    }
}

fn main() -> Result<(), cg_core::Error> {
    let solver = Solver::new().gtol(1e-9);
    let plain = solver.minimize(area, &mut vec![0.0; SIDE * SIDE])?;
    println!("without a preconditioner: {plain}");

    let mut heights = vec![0.0; SIDE * SIDE];
    let helped = solver.session().preconditioner(inverse_laplacian()).minimize(area, &mut heights)?;
    println!("with the inverse Laplacian: {helped}");

    let errors =
        heights.iter().enumerate().map(|(k, height)| (height - scherk([k / SIDE + 1, k % SIDE + 1])).abs());
    let error = errors.fold(0.0, f64::max);
    println!("largest distance from Scherk's surface: {error:.1e}");

    assert!(plain.converged() && helped.converged());
    assert!(error < 0.1 * SPACING * SPACING, "the grid's error is of second order in its spacing");
    assert!(3 * helped.iterations < plain.iterations, "the preconditioner should save most iterations");
    Ok(())
}
