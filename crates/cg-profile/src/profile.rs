//! A profile: one step function for each solver.

/// What runs along the horizontal axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measure {
    /// Cost over the best cost.
    Ratio,
    /// Cost over n + 1.
    Budget,
}

/// A performance profile or a data profile.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    pub(crate) metric: String,
    pub(crate) measure: Measure,
    pub(crate) problems: usize,
    pub(crate) curves: Vec<Curve>,
}

/// One solver's part of a [`Profile`].
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub(crate) name: String,
    pub(crate) style: usize,
    pub(crate) solved: usize,
    pub(crate) wins: usize,
    pub(crate) steps: Vec<[f64; 2]>,
}

impl Profile {
    /// The solvers' curves, in the solvers' order. There is at least one.
    pub fn curves(&self) -> &[Curve] {
        &self.curves
    }

    /// The curve of the solver with this name.
    pub fn curve(&self, name: &str) -> Option<&Curve> {
        self.curves.iter().find(|curve| curve.name == name)
    }

    /// The number of problems.
    pub fn problems(&self) -> usize {
        self.problems
    }

    /// The solver with the most wins. A tie goes to the one that solves more, then to the lower mean of
    /// log τ, then to the first name in alphabetical order.
    pub fn leader(&self) -> &Curve {
        let ahead = |a: &&Curve, b: &&Curve| {
            ((b.wins, b.solved).cmp(&(a.wins, a.solved)))
                .then_with(|| a.log_moment().total_cmp(&b.log_moment()))
                .then_with(|| a.name.cmp(&b.name))
        };
        self.curves.iter().min_by(ahead).expect("the rules keep at least one solver")
    }
}

impl Curve {
    /// The solver's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of problems solved.
    pub fn solved(&self) -> usize {
        self.solved
    }

    /// The number of problems on which no solver of this profile is cheaper. Tied solvers all win.
    pub fn wins(&self) -> usize {
        self.wins
    }

    /// `[τ, ρ]` at τ = 1 and at each rise after it; τ is not logged. A data profile begins at 0.
    pub fn steps(&self) -> &[[f64; 2]] {
        &self.steps
    }

    /// The height ρ(τ).
    pub fn at(&self, tau: f64) -> f64 {
        let passed = self.steps.partition_point(|step| step[0] <= tau);
        self.steps[..passed].last().map_or(0.0, |step| step[1])
    }

    /// `∫ log τ dρ`.
    fn log_moment(&self) -> f64 {
        self.steps.windows(2).map(|pair| libm::log(pair[1][0]) * (pair[1][1] - pair[0][1])).sum()
    }
}
