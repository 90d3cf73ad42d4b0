//! Axes: what the caller asks for, and the map from values to the page that follows from it.

use crate::ticks::{self, Tick};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    Linear,
    Log2,
    Log10,
}

/// An axis: its label, its scale and, if wanted, its ends. An end that is not given follows the data.
#[derive(Clone, Debug)]
pub struct Axis {
    pub(crate) label: String,
    scale: Scale,
    min: Option<f64>,
    max: Option<f64>,
}

/// Room left beyond the data at a free end, as a share of the data's extent.
const PADDING: f64 = 0.03;
/// Ends are kept within this magnitude, so that their difference is finite.
const LARGEST: f64 = f64::MAX / 4.0;

impl Axis {
    /// A linear axis.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), scale: Scale::Linear, min: None, max: None }
    }

    /// A logarithmic axis with ticks at powers of ten.
    pub fn log(label: impl Into<String>) -> Self {
        Self { scale: Scale::Log10, ..Self::linear(label) }
    }

    /// A logarithmic axis with ticks at 1, 2, 4, 8…, or at powers of ten where those would be long.
    pub fn log2(label: impl Into<String>) -> Self {
        Self { scale: Scale::Log2, ..Self::linear(label) }
    }

    /// Fixes the lower end. A value that the scale cannot show is ignored.
    pub fn min(self, min: f64) -> Self {
        Self { min: Some(min), ..self }
    }

    /// Fixes the upper end. A value that the scale cannot show is ignored.
    pub fn max(self, max: f64) -> Self {
        Self { max: Some(max), ..self }
    }

    /// Fixes both ends.
    pub fn range(self, min: f64, max: f64) -> Self {
        self.min(min).max(max)
    }

    /// Settles the ends and the ticks for these data.
    pub(crate) fn fit(&self, values: impl Iterator<Item = f64>) -> Ruler {
        let scale = self.scale;
        let (mut low, mut high, mut whole) = (f64::INFINITY, f64::NEG_INFINITY, true);
        for value in values.filter(|&value| scale.shows(value)) {
            (low, high, whole) = (low.min(value), high.max(value), whole && value.fract() == 0.0);
        }
        let (mut low, mut high) =
            if low <= high { (scale.forward(low), scale.forward(high)) } else { (0.0, 1.0) };
        let fixed = |end: Option<f64>| end.filter(|&end| scale.shows(end)).map(|end| scale.forward(end));
        let (min, max) = (fixed(self.min), fixed(self.max));
        (low, high) = (min.unwrap_or(low), max.unwrap_or(high));
        let padding = PADDING * (high - low);
        low = min.unwrap_or(low - padding);
        high = max.unwrap_or(high + padding);
        if !(high - low > (1e-12 * low.abs().max(high.abs())).max(1e-290)) {
            let width = |at: f64| if scale == Scale::Linear { (0.1 * at.abs()).max(1.0) } else { 1.0 };
            (low, high) = match (min, max) {
                (Some(min), _) => (min, min + width(min)),
                (None, Some(max)) => (max - width(max), max),
                (None, None) => (low - width(low), low + width(low)),
            };
        }
        let (first, last) = (scale.backward(low), scale.backward(high));
        let ticks = match scale {
            Scale::Linear => ticks::linear(first, last, whole && (min.is_none() || max.is_none())),
            Scale::Log2 => ticks::binary(first, last),
            Scale::Log10 => ticks::decimal(first, last),
        };
        Ruler { scale, low, high, ticks }
    }
}

impl Scale {
    fn shows(self, value: f64) -> bool {
        value.is_finite() && (self == Self::Linear || value > 0.0)
    }

    fn forward(self, value: f64) -> f64 {
        if self == Self::Linear { value.clamp(-LARGEST, LARGEST) } else { libm::log2(value) }
    }

    fn backward(self, position: f64) -> f64 {
        if self == Self::Linear { position } else { libm::exp2(position).clamp(5e-324, f64::MAX) }
    }
}

/// An axis whose ends are settled. It maps them to 0 and 1.
pub(crate) struct Ruler {
    scale: Scale,
    low: f64,
    high: f64,
    pub(crate) ticks: Vec<Tick>,
}

impl Ruler {
    /// Where a value falls, or `None` if the scale cannot show it.
    pub(crate) fn position(&self, value: f64) -> Option<f64> {
        // Far enough out that a line towards the point keeps its look, near enough to clip accurately.
        const FAR: f64 = 1e9;
        let position = || (self.scale.forward(value) - self.low) / (self.high - self.low);
        self.scale.shows(value).then(|| position().clamp(-FAR, FAR))
    }

    pub(crate) fn value(&self, position: f64) -> f64 {
        self.scale.backward(self.low + position * (self.high - self.low))
    }

    pub(crate) fn is_log(&self) -> bool {
        self.scale != Scale::Linear
    }
}
