//! Fits a logistic regression: an objective that borrows its data, with a gradient check first.
//!
//! `cargo run -p cg-core --example logistic_regression`

use fastrand::Rng;

const FEATURES: usize = 40;

/// The weight of the ridge penalty `½ ‖w‖²`, which keeps the fit finite even if the classes can be separated.
const RIDGE: f64 = 1e-4;

struct Sample {
    features: [f64; FEATURES],
    /// +1 or −1.
    label: f64,
}

impl Sample {
    /// Positive when `weights` put the sample on the right side.
    fn margin(&self, weights: &[f64]) -> f64 {
        self.label * self.features.iter().zip(weights).map(|(feature, weight)| feature * weight).sum::<f64>()
    }
}

/// The mean of `log(1 + exp(−margin))`, plus the penalty.
fn loss(samples: &[Sample], weights: &[f64], gradient: &mut [f64]) -> f64 {
    let share = 1.0 / samples.len() as f64;
    let mut total = 0.0;
    for (entry, weight) in gradient.iter_mut().zip(weights) {
        total += 0.5 * RIDGE * weight * weight;
        *entry = RIDGE * weight;
    }
    for sample in samples {
        let margin = sample.margin(weights);
        // In this form a long trial step cannot overflow the exponential.
        total += share * ((-margin).max(0.0) + (-margin.abs()).exp().ln_1p());
        let pull = share * sample.label / (1.0 + margin.exp());
        gradient.iter_mut().zip(sample.features).for_each(|(entry, feature)| *entry -= pull * feature);
    }
    total
}

/// A sample whose label follows the logistic model with the weights `truth`.
fn draw(truth: &[f64], random: &mut Rng) -> Sample {
    let mut sample = Sample { features: [(); FEATURES].map(|()| 2.0 * random.f64() - 1.0), label: 1.0 };
    if random.f64() > 1.0 / (1.0 + (-sample.margin(truth)).exp()) {
        sample.label = -1.0;
    }
    sample
}

fn accuracy(samples: &[Sample], weights: &[f64]) -> f64 {
    samples.iter().filter(|sample| sample.margin(weights) > 0.0).count() as f64 / samples.len() as f64
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut random = Rng::with_seed(1);
    let truth = [(); FEATURES].map(|()| 4.0 * random.f64() - 2.0);
    let samples: Vec<Sample> = (0..12_000).map(|_| draw(&truth, &mut random)).collect();
    let (training, held_out) = samples.split_at(8_000);

    let objective = |weights: &[f64], gradient: &mut [f64]| loss(training, weights, gradient);
    let mut weights = [0.0; FEATURES];
    let check = cg_core::check_gradient(objective, &weights)?;
    println!("{check}");
    assert!(check.passed());

    let report = cg_core::minimize(objective, &mut weights)?;
    println!("{report}");
    let (fitted, ideal) = (accuracy(held_out, &weights), accuracy(held_out, &truth));
    println!("held-out accuracy {:.1}%; the true weights reach {:.1}%", 100.0 * fitted, 100.0 * ideal);

    assert!(report.converged());
    assert!(fitted > ideal - 0.01, "the fit should predict nearly as well as the model that made the data");
    Ok(())
}
