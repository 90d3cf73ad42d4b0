//! The CPU time of a typed β over that of the built-in one: `cargo bench -p cg-experiment --bench typed`.
//!
//! The objective is a diagonal quadratic, the cheapest there is, so that nothing hides the solver's own time.

use cg_core::{Method, Solver};
use cg_experiment::typed_method;
use cg_formula::Beta;
use cpu_time::ThreadTime;

const PAIRS: usize = 201;
const ITERATIONS: u64 = 200;

const FORMULAS: [(&str, &str); 3] = [
    ("prp", "dot(g,y)/dot(gp,gp)"),
    ("wyl", "dot(g, g - norm(g)/norm(gp)*gp)/norm(gp)^2"),
    ("hz", "max(dot(y - 2*d*norm(y)^2/dot(d,y), g)/dot(d,y), -1/(norm(d)*min(0.01, norm(gp))))"),
];

/// CPU seconds for each evaluation.
fn time(method: &Method, curvatures: &[f64]) -> Result<f64, cg_core::Error> {
    let bowl = |x: &[f64], g: &mut [f64]| {
        let mut sums = [0.0; 8];
        for ((x, g), curvatures) in
            x.chunks_exact(8).zip(g.chunks_exact_mut(8)).zip(curvatures.chunks_exact(8))
        {
            for lane in 0..8 {
                g[lane] = curvatures[lane] * x[lane];
                sums[lane] += g[lane] * x[lane];
            }
        }
        0.5 * sums.iter().sum::<f64>()
    };
    let solver = Solver::new().method(method.clone()).gtol(0.0).max_iterations(ITERATIONS);
    let mut x = vec![1.0; curvatures.len()];
    let start = ThreadTime::now();
    let report = solver.minimize(bowl, &mut x)?;
    Ok(start.elapsed().as_secs_f64() / report.f_evaluations as f64)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // `cargo test --all-targets` starts a benchmark without this flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    println!("typed ÷ built-in CPU time for each evaluation, over {PAIRS} alternating pairs of runs\n");
    println!("method       n  median  quartiles");
    for n in [10_000, 1000] {
        let curvatures: Vec<f64> = (1..=n).map(f64::from).collect();
        for (id, formula) in FORMULAS {
            let methods =
                [typed_method(id, Beta::parse(formula, &[])?), Method::find(id).ok_or("no such method")?];
            let mut ratios = Vec::new();
            for pair in 0..PAIRS {
                let mut times = [0.0; 2];
                for side in [pair % 2, 1 - pair % 2] {
                    times[side] = time(&methods[side], &curvatures)?;
                }
                ratios.push(times[0] / times[1]);
            }
            ratios.sort_by(f64::total_cmp);
            let [low, median, high] = [1, 2, 3].map(|quarter| ratios[quarter * PAIRS / 4]);
            println!("{id:<6}{n:>8}  {median:>6.3}  {low:.3}–{high:.3}");
        }
    }
    Ok(())
}
