//! The report as a list of blocks, from which the page, the manual's page and the snapshots are all written.

mod html;
mod markdown;

use cg_profile::plot::Figure;

pub(super) use self::markdown::FIGURES;
use super::verdict::Verdict;

/// Where a block appears besides the HTML page. A snapshot holds the tables of every reach but `Page`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// In the manual too.
    Manual,
    /// Too fine for the manual.
    Detail,
    /// Too long for the manual, and folded on the page.
    Folded,
    /// Depends on the clock, or repeats the inputs: on the page alone.
    Page,
}

enum Block {
    Heading { level: usize, anchor: String, text: String },
    Text(String),
    List(Vec<String>),
    Table(Table),
    Figure { file: String, caption: String, svg: String },
}

#[derive(Default)]
pub(super) struct Document {
    blocks: Vec<(Reach, Block)>,
}

pub(super) struct Table {
    caption: String,
    header: Vec<Cell>,
    rows: Vec<Vec<Cell>>,
    /// How many columns on the left hold words and not numbers.
    words: usize,
}

#[derive(Clone, Default)]
pub(super) struct Cell {
    text: String,
    /// Shown on the page alone. A column whose header has only this is left out elsewhere.
    clocked: String,
    /// With the verdict before the clock is consulted, which is what a snapshot holds.
    verdict: Option<[Verdict; 2]>,
    anchor: Option<String>,
    is_marked: bool,
}

impl<T: ToString> From<T> for Cell {
    fn from(value: T) -> Self {
        Self { text: value.to_string(), ..Self::default() }
    }
}

impl Cell {
    pub(super) fn verdict(verdict: Verdict, counted: Verdict) -> Self {
        Self { verdict: Some([verdict, counted]), ..Self::default() }
    }

    /// Adds text that differs from run to run.
    pub(super) fn clocked(self, text: impl Into<String>) -> Self {
        Self { clocked: text.into(), ..self }
    }

    pub(super) fn link(self, anchor: &str) -> Self {
        Self { anchor: Some(anchor.to_owned()), ..self }
    }

    /// Draws the eye to it on the page.
    pub(super) fn marked(self, is_marked: bool) -> Self {
        Self { is_marked, ..self }
    }
}

/// A row of cells, from anything that prints.
macro_rules! cells {
    ($($cell:expr),* $(,)?) => { vec![$($crate::replicate::document::Cell::from($cell)),*] };
}
pub(super) use cells;

impl Table {
    pub(super) fn new(caption: impl Into<String>, words: usize, header: Vec<Cell>) -> Self {
        Self { caption: caption.into(), header, rows: Vec::new(), words }
    }

    pub(super) fn row(&mut self, row: Vec<Cell>) {
        assert_eq!(row.len(), self.header.len(), "a row of “{}” does not fit its header", self.caption);
        self.rows.push(row);
    }
}

impl Document {
    pub(super) fn heading(&mut self, reach: Reach, level: usize, anchor: &str, text: &str) {
        self.blocks.push((reach, Block::Heading { level, anchor: anchor.to_owned(), text: text.to_owned() }));
    }

    /// A heading inside a section.
    pub(super) fn topic(&mut self, reach: Reach, text: &str) {
        self.heading(reach, 3, "", text);
    }

    /// A paragraph. Text between backticks is code.
    pub(super) fn text(&mut self, reach: Reach, text: impl Into<String>) {
        self.blocks.push((reach, Block::Text(text.into())));
    }

    pub(super) fn list(&mut self, reach: Reach, items: impl IntoIterator<Item = String>) {
        self.blocks.push((reach, Block::List(items.into_iter().collect())));
    }

    pub(super) fn table(&mut self, reach: Reach, table: Table) {
        self.blocks.push((reach, Block::Table(table)));
    }

    /// `name` is that of its file beside the manual.
    pub(super) fn figure(&mut self, reach: Reach, name: &str, caption: String, figure: &Figure) {
        self.blocks
            .push((reach, Block::Figure { file: format!("{name}.svg"), caption, svg: figure.to_svg() }));
    }

    pub(super) fn append(&mut self, other: Self) {
        self.blocks.extend(other.blocks);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn document() -> Document {
        let mut table =
            Table::new("Costs", 1, cells!["Method", "Verdict", Cell::default().clocked("Seconds")]);
        let verdict = Cell::verdict(Verdict::Inconclusive, Verdict::Reproduced);
        table.row(cells![
            Cell::from("<b>|x*</b>").clocked("0.25 s"),
            verdict,
            Cell::default().clocked("0.5")
        ]);
        let mut document = Document::default();
        document.table(Reach::Manual, table);
        document
    }

    #[test]
    fn times_appear_on_the_page_alone() {
        let (document, times) = (document(), ["Seconds", "0.25 s", "0.5"]);
        assert!(times.iter().all(|time| document.html("").contains(time)));
        assert!(
            !times
                .iter()
                .any(|time| document.markdown().contains(time) || document.snapshot().contains(time))
        );
    }

    #[test]
    fn a_snapshot_holds_the_verdict_from_before_the_clock() {
        assert!(document().snapshot().contains("reproduced"));
        assert!(document().markdown().contains("inconclusive"));
    }

    #[test]
    fn text_stays_text() {
        assert!(document().html("").contains("&lt;b&gt;|x*&lt;/b&gt;"));
        assert!(document().markdown().contains(r"\<b>\|x\*\</b>"));
    }
}
