//! Level curves of a function of two variables.

use contour::ContourBuilder;

use crate::axis::Ruler;
use crate::geometry::{self, Line};

/// Cells across the window. Fine enough for the valley of Rosenbrock's function.
const CELLS: usize = 200;
/// Cells sampled outside the window: the tracer closes curves along the rim of its grid, and that is cut off.
const RIM: usize = 2;
const LEVELS: usize = 14;

/// Level curves of `f` in the unit square.
pub(crate) fn trace(x: &Ruler, y: &Ruler, mut f: impl FnMut(f64, f64) -> f64) -> Vec<Line> {
    let side = CELLS + 2 * RIM;
    // The tracer takes sample k to lie at k + ½.
    let position = |grid: f64| (grid - RIM as f64) / CELLS as f64;
    let centre = |k: usize| position(k as f64 + 0.5);
    let mut values: Vec<f64> =
        (0..side * side).map(|k| f(x.value(centre(k % side)), y.value(centre(k / side)))).collect();
    let mut sorted: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let (Some(&lowest), Some(&highest)) = (sorted.first(), sorted.last()) else { return Vec::new() };
    // Outside its domain the function is drawn as a wall.
    values.iter_mut().filter(|value| !value.is_finite()).for_each(|value| *value = highest);
    let mut levels = levels(&sorted);
    levels.retain(|&level| level > lowest);
    let curves = ContourBuilder::new(side, side, true).lines(&values, &levels).unwrap_or_default();
    curves
        .iter()
        .flat_map(|curve| &curve.geometry().0)
        .map(|ring| ring.0.iter().map(|point| [position(point.x), position(point.y)]).collect::<Line>())
        .filter(|ring| ring.iter().flatten().all(|coordinate| coordinate.is_finite()))
        .flat_map(|ring| geometry::clip(&ring))
        .map(|line| geometry::simplify(&line))
        .collect()
}

/// Levels that enclose areas growing as 1, 4, 9…: evenly spaced rings round a minimum, however f is scaled.
fn levels(sorted: &[f64]) -> Vec<f64> {
    let rank = |k: usize| sorted.len() * (2 * k + 1).pow(2) / (2 * LEVELS).pow(2);
    let mut levels: Vec<f64> = (0..LEVELS).map(|k| sorted[rank(k)]).collect();
    levels.dedup();
    levels
}
