//! Round values along an axis, and their labels.

/// A tick. Its label is `digits`, times ten to the `exponent` if there is one.
pub(crate) struct Tick {
    pub(crate) value: f64,
    pub(crate) digits: String,
    pub(crate) exponent: Option<i32>,
}

/// Lets a tick stand on an end that rounding has moved slightly.
const SLACK: f64 = 1e-9;

impl Tick {
    /// The tick at `count × 10^power`, read from decimal text so that its label is short.
    fn new(count: i64, power: i32, scientific: bool) -> Self {
        let value: f64 = format!("{count}e{power}").parse().unwrap_or(f64::NAN);
        let text = format!("{value:e}");
        match text.split_once('e') {
            Some((digits, exponent)) if scientific && count != 0 => {
                Self { value, digits: digits.to_owned(), exponent: exponent.parse().ok() }
            }
            _ => Self { value, digits: value.to_string(), exponent: None },
        }
    }

    /// What stands before the raised exponent, with `times` for the multiplication sign.
    pub(crate) fn base(&self, times: &str) -> String {
        match (self.exponent, self.digits.as_str()) {
            (None, digits) => digits.to_owned(),
            (Some(_), "1") => "10".to_owned(),
            (Some(_), digits) => format!("{digits}{times}10"),
        }
    }
}

/// Multiples of 1, 2 or 5 times a power of ten; of at least 1 if the data are `whole` numbers.
pub(crate) fn linear(low: f64, high: f64, whole: bool) -> Vec<Tick> {
    let magnitude = low.abs().max(high.abs());
    let intervals = if magnitude > 1e3 * (high - low) { 4.0 } else { 7.0 };
    let least = ((high - low) / intervals).max(if whole { 1.0 } else { 1e-300 });
    let power = libm::log10(least).floor();
    let unit = libm::exp10(power);
    let factor = [1, 2, 5].into_iter().find(|&k| k as f64 * unit >= least * (1.0 - SLACK)).unwrap_or(10);
    let step = factor as f64 * unit;
    let scientific = !(1e-3..1e6).contains(&magnitude);
    let (first, last) = ((low / step - SLACK).ceil() as i64, (high / step + SLACK).floor() as i64);
    (first..=last).take(12).map(|k| Tick::new(k.saturating_mul(factor), power as i32, scientific)).collect()
}

/// Powers of two, where they are short and there are enough of them.
pub(crate) fn binary(low: f64, high: f64) -> Vec<Tick> {
    let (first, last) = ((libm::log2(low) - SLACK).ceil() as i32, (libm::log2(high) + SLACK).floor() as i32);
    if first < -3 || last > 13 || last - first < 2 {
        return decimal(low, high);
    }
    let tick = |k| {
        let value = libm::ldexp(1.0, k);
        Tick { value, digits: value.to_string(), exponent: None }
    };
    (first..=last).filter(|k| last - first <= 10 || k % 2 == 0).map(tick).collect()
}

/// Powers of ten: with 2 and 5 between them on a short axis, and every few on a long one.
pub(crate) fn decimal(low: f64, high: f64) -> Vec<Tick> {
    let (from, to) = (libm::log10(low), libm::log10(high));
    if to - from < 0.9 {
        return linear(low, high, false);
    }
    let counts: &[i64] = if to - from < 2.5 { &[1, 2, 5] } else { &[1] };
    let stride = [1, 2, 3, 5, 10, 20, 50].into_iter().find(|&k| to - from <= 9.0 * f64::from(k));
    let scientific = low <= 1e-4 || high >= 1e6;
    (from.floor() as i32..=to.ceil() as i32)
        .filter(|power| power % stride.unwrap_or(100) == 0)
        .flat_map(|power| counts.iter().map(move |&k| Tick::new(k, power, scientific && power != 0)))
        .filter(|tick| tick.value >= low * (1.0 - SLACK) && tick.value / (1.0 + SLACK) <= high)
        .collect()
}
