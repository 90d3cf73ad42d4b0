//! The table of solvers, as cells, Markdown and LaTeX.

use cg_plot::escape_latex;

use crate::profile::Measure;
use crate::{Comparison, Profile};

/// A row for each solver: problems solved, wins, the profile's height at two points and any comparison.
#[derive(Clone, Debug)]
pub struct Summary {
    /// The titles, then the rows.
    cells: Vec<Vec<String>>,
    comparisons: Vec<Comparison>,
}

/// Three significant digits.
fn significant(value: f64) -> String {
    match value {
        0.01..0.1 => format!("{value:.4}"),
        0.1..1.0 => format!("{value:.3}"),
        1.0..10.0 => format!("{value:.2}"),
        10.0..100.0 => format!("{value:.1}"),
        100.0..1e4 => format!("{value:.0}"),
        _ => format!("{value:.2e}"),
    }
}

/// One decimal, never rounded to all or none.
fn percent(share: f64) -> String {
    format!(
        "{:.1}%",
        if share > 0.0 && share < 1.0 { (100.0 * share).clamp(0.1, 99.9) } else { 100.0 * share }
    )
}

impl Summary {
    /// `against` is the baseline and the confidence level of the comparisons, of which there is one for each curve.
    pub(crate) fn new(profile: &Profile, against: Option<(&str, f64)>, comparisons: Vec<Comparison>) -> Self {
        let (symbol, marks) =
            if profile.measure == Measure::Ratio { ("τ", [2.0, 10.0]) } else { ("κ", [10.0, 100.0]) };
        let mut titles: Vec<String> = ["solver", "solved", "share", "wins"].map(String::from).into();
        titles.extend(marks.map(|mark| format!("{symbol} ≤ {mark}")));
        if let Some((baseline, level)) = against {
            let percentage = (level * 1e4).round() / 100.0;
            titles.extend([
                "both solve".to_owned(),
                format!("cost ÷ {baseline}"),
                format!("{percentage}% interval"),
            ]);
        }
        let mut cells = vec![titles];
        for (k, curve) in profile.curves().iter().enumerate() {
            let share = percent(curve.solved() as f64 / profile.problems() as f64);
            let mut row =
                vec![curve.name().to_owned(), curve.solved().to_string(), share, curve.wins().to_string()];
            row.extend(marks.map(|mark| percent(curve.at(mark))));
            if let Some(comparison) = comparisons.get(k) {
                let interval =
                    comparison.interval.filter(|_| against.is_some_and(|(name, _)| name != curve.name()));
                let interval = interval.map(|ends| ends.map(significant).join(" to "));
                let figures = [comparison.ratio.map(significant), interval];
                row.push(comparison.both.to_string());
                row.extend(figures.map(|figure| figure.unwrap_or_else(|| "–".to_owned())));
            }
            cells.push(row);
        }
        Self { cells, comparisons }
    }

    /// The row of titles and then the solvers' rows, as plain text.
    pub fn cells(&self) -> &[Vec<String>] {
        &self.cells
    }

    /// Each solver against the baseline, in the solvers' order. Empty without a baseline.
    pub fn comparisons(&self) -> &[Comparison] {
        &self.comparisons
    }

    /// A GitHub-flavoured Markdown table.
    pub fn to_markdown(&self) -> String {
        let mut lines = self.lines(escape_markdown, ["| ", " | ", " |\n"]);
        lines.insert(1, format!("|:--|{}\n", "--:|".repeat(self.cells[0].len() - 1)));
        lines.concat()
    }

    /// A LaTeX `tabular`, which needs no package.
    pub fn to_latex(&self) -> String {
        let lines = self.lines(escape_latex, ["", " & ", " \\\\\n"]);
        let (columns, head, body) = ("r".repeat(self.cells[0].len() - 1), &lines[0], lines[1..].concat());
        format!("\\begin{{tabular}}{{l{columns}}}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}\n")
    }

    fn lines(&self, escape: fn(&str) -> String, [before, between, after]: [&str; 3]) -> Vec<String> {
        let escaped =
            |row: &Vec<String>| row.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(between);
        self.cells.iter().map(|row| format!("{before}{}{after}", escaped(row))).collect()
    }
}

fn escape_markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            // Not every Markdown honours a backslash before these.
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => escaped.extend(['\\', character]),
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}
