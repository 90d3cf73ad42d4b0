//! Finds the parameters, if any, with which a built-in method could be the audited one.

use cg_core::{Method, Products};

/// Passes over the samples. The fit converges linearly, and must reach the last bits.
const PASSES: usize = 3;

/// Settings of the parameters of `method` worth testing against `target`, the roundest first.
pub(super) fn candidates(method: &Method, target: &Method, samples: &[Products]) -> Vec<Method> {
    // The third parameter of Al-Bayati's formulas divides the other two, so it adds nothing.
    let (names, defaults): (Vec<&str>, Vec<f64>) = method.parameters().iter().take(2).unzip();
    if names.is_empty() {
        return Vec::new();
    }
    // A safeguard that seldom acts at its default shows no slope there, so the fit also starts from a large value.
    let starts = [defaults, vec![0.5; names.len()]];
    starts.into_iter().flat_map(|start| fit(method, &names, start, target, samples)).collect()
}

/// Each sample gives one equation, and the parameters take the shortest step that would satisfy it (Kaczmarz 1937).
/// If one setting satisfies all the equations, that converges to it.
fn fit(
    method: &Method,
    names: &[&str],
    mut values: Vec<f64>,
    target: &Method,
    samples: &[Products],
) -> Vec<Method> {
    let set = |values: &[f64]| {
        names
            .iter()
            .zip(values)
            .try_fold(method.clone(), |method, (name, &value)| method.with(name, value).ok())
    };
    let beta = |values: &[f64], p: &Products| set(values).map_or(f64::NAN, |method| method.direction(p).d);
    for p in samples.iter().cycle().take(PASSES * samples.len()) {
        let here = beta(&values, p);
        // Steps in the logarithms keep the parameters positive, and suit any size.
        let slopes: Vec<f64> = (0..values.len())
            .map(|i| {
                const STEP: f64 = 1e-6;
                let mut moved = values.clone();
                moved[i] *= 1.0 + STEP;
                (beta(&moved, p) - here) / STEP
            })
            .collect();
        let squared: f64 = slopes.iter().map(|slope| slope * slope).sum();
        let length = (target.direction(p).d - here) / squared;
        // Where β hardly depends on the parameters, its rounding errors would throw them off.
        if length.is_finite() && squared > 1e-4 * here * here {
            values
                .iter_mut()
                .zip(slopes)
                .for_each(|(value, slope)| *value *= 1.0 + (length * slope).clamp(-0.5, 1.0));
        }
    }
    let rounded =
        |digits| values.iter().map(|&value| super::quadratics::round(value, digits)).collect::<Vec<_>>();
    [6, 17].into_iter().filter_map(|digits| set(&rounded(digits))).collect()
}
