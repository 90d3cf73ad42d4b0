//! Numbers and long vectors as text for people.

use crate::output::table;

/// The shortest text that reads back as `value`.
pub(crate) fn exact(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").to_owned()
}

/// A table with a row for each of `n` coordinates. A long one loses its middle.
pub(crate) fn coordinates<const N: usize>(
    header: [&str; N],
    n: usize,
    row: impl Fn(usize) -> [String; N],
) -> String {
    const ALL_SHOWN: usize = 30;
    const ENDS: usize = 4;
    if n <= ALL_SHOWN {
        return table(header, (0..n).map(row));
    }
    let gap = std::array::from_fn(|_| "…".to_owned());
    let rows = (0..ENDS).map(&row).chain([gap]).chain((n - ENDS..n).map(&row));
    format!("{}\n(--json prints all {n})", table(header, rows))
}
