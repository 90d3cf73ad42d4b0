//! Chooses the column of costs.

use super::plan::{Column, Planner, is_metric};
use super::titles::{self, Meaning};
use crate::error::{list, quote};
use crate::{Error, Setting};

impl Planner<'_, '_> {
    /// The column asked for, else the one that an earlier file used, else iterations, else the only candidate.
    pub(super) fn cost<'c>(&self, columns: &[Column<'c>]) -> Result<Column<'c>, Error> {
        let matching =
            |test: &dyn Fn(&Column) -> bool| columns.iter().copied().filter(test).collect::<Vec<_>>();
        let named = |word: &str| {
            let meaning = titles::meaning(word);
            let tests: [&dyn Fn(&Column) -> bool; 3] = [
                &|column| titles::same(column.title, word),
                &|column| titles::key(column.title) == titles::key(word) && !column.title.is_empty(),
                &|column| is_metric(column) && column.meaning == meaning,
            ];
            tests.into_iter().map(matching).find(|found| !found.is_empty())
        };
        let earlier = Some(&self.source.table.metric).filter(|metric| !metric.is_empty());
        let found = match self.source.reader.metric.as_ref().or(earlier) {
            Some(word) => {
                named(word).ok_or_else(|| format!("there is no column of costs called {}", quote(word)))
            }
            None => {
                let numeric =
                    || matching(&|column| column.meaning == Meaning::Unknown && self.is_numeric(column));
                let known = || Some(matching(&is_metric)).filter(|found| !found.is_empty());
                let unknown = || matching(&|column| column.meaning == Meaning::Unknown);
                let guessed = || Some(numeric()).filter(|found| !found.is_empty()).unwrap_or_else(unknown);
                Ok(named(titles::ITERATIONS).or_else(known).unwrap_or_else(guessed))
            }
        };
        let all = || format!("; the columns are {}", list(&self.header.titles));
        let message = match found.as_deref() {
            Ok([only]) => return Ok(*only),
            Ok([]) => format!("no column holds a cost{}", all()),
            Ok(several) => {
                format!("{} could each be the cost; choose one", list(several.iter().map(|c| c.title)))
            }
            Err(absent) => format!("{absent}{}", all()),
        };
        Err(Error::new(message).settled_by(Setting::Metric))
    }

    /// The first file names the table's cost, and the others must give it in the same unit.
    pub(super) fn record_metric(&mut self, title: &str, columns: &[Column]) -> Result<(), Error> {
        if self.source.table.metric.is_empty() {
            let is_cost = |c: &&Column| is_metric(c) || (c.meaning == Meaning::Unknown && self.is_numeric(c));
            let others =
                columns.iter().filter(is_cost).map(|column| column.title).filter(|other| *other != title);
            self.source.table.other_metrics = others.map(str::to_owned).collect();
            self.source.table.metric = title.to_owned();
        }
        let first = &self.source.table.metric;
        match (titles::unit(first), titles::unit(title)) {
            (Some(a), Some(b)) if a != b => Err(Error::new(format!(
                "the costs {} and {} are in different units",
                quote(title),
                quote(first)
            ))),
            _ => Ok(()),
        }
    }
}
