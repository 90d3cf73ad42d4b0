//! A profile as a figure.

use cg_plot::{Axis, Figure, Series};

use crate::Profile;
use crate::profile::Measure;

/// How a profile's horizontal axis is drawn. It changes no number.
#[derive(Clone, Copy, Debug, Default)]
pub struct View {
    log: Option<bool>,
    max: Option<f64>,
}

impl View {
    /// A log axis for a performance profile and a linear one for a data profile, running past the last step.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses a log axis or a linear one.
    pub fn log(self, log: bool) -> Self {
        Self { log: Some(log), ..self }
    }

    /// Ends the axis at this value.
    pub fn max(self, max: f64) -> Self {
        Self { max: Some(max), ..self }
    }
}

/// The axis runs past the last step by this share of its length.
const OVERRUN: f64 = 0.06;

impl Profile {
    /// The figure with the default [`View`].
    pub fn figure(&self) -> Figure {
        self.figure_with(View::new())
    }

    /// The figure, as exact steps. A solver has the same look in all figures made from one table.
    pub fn figure_with(&self, view: View) -> Figure {
        let log = view.log.unwrap_or(self.measure == Measure::Ratio);
        let rises =
            || self.curves.iter().flat_map(|curve| &curve.steps).map(|step| step[0]).filter(|&x| x > 0.0);
        let first = match self.measure {
            Measure::Ratio => 1.0,
            Measure::Budget if log => rises().reduce(f64::min).unwrap_or(1.0) / 1.25,
            Measure::Budget => 0.0,
        };
        // With no rise to show, the axis still has a width.
        let last = rises().filter(|&x| x > first).reduce(f64::max).unwrap_or(first + 1.0);
        let end = if log { last * libm::pow(last / first, OVERRUN) } else { last + OVERRUN * (last - first) };
        let end = view.max.filter(|&max| max > first).unwrap_or(end.max(1.05 * first)).min(f64::MAX);
        let (metric, scale) = (&self.metric, if log { "log" } else { "linear" });
        let (x_label, y_label) = match self.measure {
            Measure::Ratio => {
                (format!("τ: ratio to the best, by {metric} ({scale} scale)"), "solved within τ")
            }
            Measure::Budget => (format!("κ: {metric} / (n + 1) ({scale} scale)"), "solved within κ"),
        };
        let x = if log { Axis::log2(x_label) } else { Axis::linear(x_label) };
        // A curve at 0 or 1 must not hide under the frame.
        let y = Axis::linear(format!("share {y_label}")).range(-0.02, 1.02);
        let mut figure = Figure::new(x.range(first, end), y);
        figure.extend(self.curves.iter().map(|curve| {
            let steps = curve.steps.iter().map(|&[x, share]| [x.max(first), share]);
            Series::steps(&curve.name, steps).style(curve.style)
        }));
        figure
    }
}
