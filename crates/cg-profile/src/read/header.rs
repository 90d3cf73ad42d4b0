//! Finds the column titles, below any heading and over one row or two.

use super::rows::Row;
use super::titles::{self, Meaning, Role};
use super::{Reader, numbers, status};

pub(super) struct Header {
    /// The line of the last row of titles.
    pub(super) line: u32,
    /// That row as it is written, to know it if it comes again.
    pub(super) written: Vec<String>,
    pub(super) titles: Vec<String>,
    /// In a header of two rows, the solver that stands over each title.
    pub(super) above: Vec<String>,
    /// How many kinds of title are known, and how many rows below fit. It decides between delimiters.
    pub(super) merit: (usize, usize),
}

impl Header {
    pub(super) fn below<'a>(&self, preview: &'a [Row]) -> impl Iterator<Item = &'a Row> + use<'a> {
        let line = self.line;
        preview.iter().filter(move |row| row.line > line)
    }

    #[cfg(feature = "xlsx")]
    pub(super) fn has_numbers_below(&self, preview: &[Row]) -> bool {
        let rows = self.below(preview).filter(|row| row.filled().skip(1).any(numbers::looks_numeric)).count();
        rows > 0 && 2 * rows >= self.below(preview).count()
    }
}

/// What a title means: what the reader was told, or else what it usually does.
pub(super) fn meaning(title: &str, reader: &Reader) -> Meaning {
    let given = reader.columns.iter().find(|(_, word)| titles::same(title, word));
    given.map_or_else(|| titles::meaning(title), |(role, _)| Meaning::Role(*role))
}

/// The number of different known titles in a row, if one of them names the problem or the solver.
fn known(row: &Row, reader: &Reader) -> usize {
    let mut meanings = vec![Meaning::Unknown];
    for meaning in row.filled().map(|title| meaning(title, reader)) {
        if !meanings.contains(&meaning) {
            meanings.push(meaning);
        }
    }
    let names = meanings.iter().any(|meaning| matches!(meaning, Meaning::Role(Role::Problem | Role::Solver)));
    if names || meanings.len() > 2 { meanings.len() - 1 } else { 0 }
}

fn has_numbers(row: &Row) -> bool {
    row.filled().any(numbers::looks_numeric)
}

/// Whether a row lists what is measured under each solver: `NOI, CPU, NOI, CPU`.
fn repeats_metrics(row: &Row) -> bool {
    let meanings = row.filled().map(titles::meaning);
    let metrics: Vec<Meaning> = meanings.filter(|meaning| matches!(meaning, Meaning::Metric(_))).collect();
    metrics.first().is_some_and(|first| metrics[1..].contains(first)) && !has_numbers(row)
}

/// The row with the most known titles; without any, the first row of words that stands over a row of costs.
pub(super) fn find(preview: &[Row], reader: &Reader) -> Option<Header> {
    let covers = |k: usize| preview.get(k + 1).is_none_or(|next| preview[k].extent() >= next.extent());
    let has_costs = |row: &Row| {
        let mut costs = row.cells.iter().skip(1).filter(|cell| !cell.is_empty());
        costs.any(|cell| numbers::looks_numeric(cell) || status::is_failure_mark(cell))
    };
    let over_costs = |k: usize| preview.get(k + 1).is_some_and(has_costs) && !has_costs(&preview[k]);
    let candidates = || (0..preview.len()).filter(|&k| preview[k].extent() >= 2);
    let rank = |k: usize| (known(&preview[k], reader), covers(k), over_costs(k), std::cmp::Reverse(k));
    let titled = candidates().max_by_key(|&k| rank(k)).filter(|&k| rank(k).0 > 0);
    let first_costs = preview.iter().position(|row| has_costs(row) && row.filled().count() > 2);
    let untitled =
        || candidates().find(|&k| covers(k) && over_costs(k) && first_costs.is_none_or(|at| at > k));
    let found = titled.or_else(untitled)?;
    let names_solver =
        preview[found].filled().any(|title| meaning(title, reader) == Meaning::Role(Role::Solver));
    let is_lower_row = |k: usize| preview.get(k).is_some_and(repeats_metrics) && !names_solver;
    let (upper, lower) = match found {
        k if k > 0 && is_lower_row(k) && preview[k - 1].filled().count() > 1 => (Some(k - 1), k),
        k if is_lower_row(k + 1) => (Some(k), k + 1),
        k => (None, k),
    };
    let row = &preview[lower];
    let (titles, above) = match upper {
        Some(upper) => join(&preview[upper], row),
        None => (row.cells[..row.extent()].to_vec(), Vec::new()),
    };
    let fitting = preview[lower + 1..].iter().filter(|below| below.cells.len() == row.cells.len()).count();
    let merit = (rank(found).0, fitting);
    Some(Header { line: row.line, written: row.cells[..row.extent()].to_vec(), titles, above, merit })
}

/// A merged cell is saved as its text and then blanks, across for a solver and downwards for the other titles.
fn join(upper: &Row, lower: &Row) -> (Vec<String>, Vec<String>) {
    let mut solver = String::new();
    let column = |k: usize| {
        let [upper, lower] = [upper, lower].map(|row| row.cells.get(k).cloned().unwrap_or_default());
        if lower.is_empty() {
            solver.clear();
            return (upper, String::new());
        }
        if !upper.is_empty() {
            solver = upper;
        }
        (lower, solver.clone())
    };
    (0..upper.extent().max(lower.extent())).map(column).unzip()
}
