//! The forms that hold no times: the manual's page, and the snapshots.

use super::{Block, Cell, Document, Reach, Table};

/// The folder of the figures, beside the manual's page.
pub(in crate::replicate) const FIGURES: &str = "replication";

fn escape(text: &str) -> String {
    text.replace('*', r"\*").replace('<', r"\<").replace('|', r"\|")
}

impl Table {
    /// The header and the rows, without the columns of times.
    fn lines(&self, write: impl Fn(&Cell) -> String) -> impl Iterator<Item = Vec<String>> {
        let line = move |cells: &Vec<Cell>| {
            let kept = cells.iter().zip(&self.header).filter(|(_, title)| title.clocked.is_empty());
            kept.map(|(cell, _)| write(cell)).collect()
        };
        [&self.header].into_iter().chain(&self.rows).map(line)
    }

    fn markdown(&self) -> String {
        let write =
            |cell: &Cell| cell.verdict.map_or_else(|| escape(&cell.text), |[v, _]| format!("`{}`", v.name()));
        let mut lines: Vec<_> = self.lines(write).collect();
        let rule = |index| if index < self.words { "---" } else { "--:" }.to_owned();
        lines.insert(1, (0..lines[0].len()).map(rule).collect());
        let lines: Vec<_> = lines.iter().map(|cells| format!("| {} |", cells.join(" | "))).collect();
        format!("{}\n\n{}", escape(&self.caption), lines.join("\n"))
    }

    fn snapshot(&self) -> String {
        let write = |cell: &Cell| cell.verdict.map_or(&*cell.text, |[_, counted]| counted.name()).to_owned();
        self.lines(write).map(|cells| cells.join(" | ").trim_end().to_owned() + "\n").collect()
    }
}

impl Document {
    fn manual(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(|(reach, _)| *reach == Reach::Manual).map(|(_, block)| block)
    }

    pub(in crate::replicate) fn markdown(&self) -> String {
        let write = |block: &Block| match block {
            Block::Heading { level, text, .. } => format!("{} {}", "#".repeat(*level), escape(text)),
            Block::Text(text) => escape(text),
            Block::List(items) => {
                Vec::from_iter(items.iter().map(|item| format!("- {}", escape(item)))).join("\n")
            }
            Block::Table(table) => table.markdown(),
            Block::Figure { file, caption, .. } => {
                format!("![Performance profile]({FIGURES}/{file})\n\n{}", escape(caption))
            }
        };
        self.manual().map(write).collect::<Vec<_>>().join("\n\n") + "\n"
    }

    /// The file names and contents of the figures that [`markdown`](Self::markdown) shows.
    pub(in crate::replicate) fn figures(&self) -> impl Iterator<Item = (&str, &str)> {
        self.manual().filter_map(|block| match block {
            Block::Figure { file, svg, .. } => Some((file.as_str(), svg.as_str())),
            _ => None,
        })
    }

    /// The tables alone, so that a change of wording elsewhere is no change of result.
    pub(in crate::replicate) fn snapshot(&self) -> String {
        let tables = self.blocks.iter().filter_map(|block| match block {
            (reach, Block::Table(table)) if *reach != Reach::Page => Some(table.snapshot()),
            _ => None,
        });
        tables.collect::<Vec<_>>().join("\n")
    }
}
