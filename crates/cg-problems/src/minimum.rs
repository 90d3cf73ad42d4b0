//! What is known about a function's minimum.

use crate::Point;

/// A known minimum, for [`Problem::with_minimum`](crate::Problem::with_minimum).
#[derive(Clone, Copy, Debug)]
pub struct Minimum {
    pub(crate) value: fn(f64) -> f64,
    pub(crate) point: Option<Point>,
    pub(crate) is_global: bool,
}

impl Minimum {
    /// The least value of the function, as a function of n.
    pub const fn global(value: fn(f64) -> f64) -> Self {
        Self { value, point: None, is_global: true }
    }

    /// The value, as a function of n, at a minimum that is only local.
    pub const fn local(value: fn(f64) -> f64) -> Self {
        Self { value, point: None, is_global: false }
    }

    /// A global minimum of zero, at `pattern` repeated to length n.
    pub const fn zero_at(pattern: &'static [f64]) -> Self {
        Self::global(|_| 0.0).at(Point::Repeat(pattern))
    }

    /// Names a point where the value is attained.
    pub const fn at(mut self, point: Point) -> Self {
        self.point = Some(point);
        self
    }
}

/// The root of `increasing` between `low` and `high`, by bisection to the last bit.
pub(crate) fn root(mut low: f64, mut high: f64, increasing: impl Fn(f64) -> f64) -> f64 {
    loop {
        let middle = 0.5 * (low + high);
        if !(low < middle && middle < high) {
            return middle;
        }
        if increasing(middle) < 0.0 { low = middle } else { high = middle }
    }
}

/// `Σ term(i)` over i = 1, …, n.
pub(crate) fn series(n: f64, term: impl Fn(f64) -> f64) -> f64 {
    (1..=n as usize).map(|i| term(i as f64)).sum()
}
