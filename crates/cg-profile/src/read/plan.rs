//! Decides what each column is.

use indexmap::IndexMap;

use super::header::{self, Header};
use super::rows::Row;
use super::titles::{self, Meaning, Role};
use super::{Layout, Source, numbers, status};
use crate::error::{list, quote};
use crate::text::unescape_cell;
use crate::{Error, Setting};

/// The columns that identify a row's problem, and those that hold its runs.
pub(super) struct Plan {
    pub(super) problem: Vec<usize>,
    pub(super) n: Option<usize>,
    pub(super) start: Vec<usize>,
    /// Empty where each slot has its own name.
    pub(super) solver: Vec<usize>,
    pub(super) slots: Vec<Slot>,
    pub(super) is_wide: bool,
}

/// The columns of one run: a long table has one slot, a wide table one for each solver.
pub(super) struct Slot {
    pub(super) name: String,
    pub(super) status: Option<usize>,
    pub(super) cost: usize,
    pub(super) f: Option<usize>,
}

#[derive(Clone, Copy)]
struct Column<'a> {
    index: usize,
    title: &'a str,
    meaning: Meaning,
    /// The reader was told its role.
    given: bool,
}

struct Planner<'a, 's> {
    header: &'a Header,
    preview: &'a [Row],
    source: &'a mut Source<'s>,
}

pub(super) fn make(header: &Header, preview: &[Row], source: &mut Source) -> Result<Plan, Error> {
    let reader = source.reader;
    let has = |word: &str| header.titles.iter().any(|title| titles::same(title, word));
    if let Some((role, word)) =
        reader.columns.iter().find(|(role, word)| *role != Role::Ignored && !has(word))
    {
        let message = format!("there is no column {}; there are {}", quote(word), list(&header.titles));
        return Err(Error::new(message).settled_by(Setting::Column(*role)));
    }
    let columns: Vec<Column> = (header.titles.iter().enumerate())
        .map(|(index, title)| {
            let given = reader.columns.iter().any(|(_, word)| titles::same(title, word));
            Column { index, title, meaning: header::meaning(title, reader), given }
        })
        .collect();
    Planner { header, preview, source }.plan(columns)
}

/// The columns that have a role: those given it, else the one with the usual title, else the only synonym.
fn with_role(columns: &[Column], role: Role) -> Result<Vec<usize>, Error> {
    let mut found: Vec<&Column> =
        columns.iter().filter(|column| column.meaning == Meaning::Role(role)).collect();
    let given = found.iter().any(|column| column.given);
    if given {
        found.retain(|column| column.given);
    } else if found.iter().any(|column| titles::is_usual(column.title)) {
        found.retain(|column| titles::is_usual(column.title));
    }
    if found.len() > 1 && !(given && matches!(role, Role::Problem | Role::Start | Role::Solver)) {
        let (titles, what) =
            (list(found.iter().map(|column| column.title)), format!("{role:?}").to_lowercase());
        let message = format!("the columns {titles} could each give the {what}; name the right one");
        return Err(Error::new(message).settled_by(Setting::Column(role)));
    }
    Ok(found.iter().map(|column| column.index).collect())
}

fn is_metric(column: &Column) -> bool {
    matches!(column.meaning, Meaning::Metric(_))
}

impl Planner<'_, '_> {
    /// The first cells of a column that are not blank.
    fn samples(&self, column: &Column) -> impl Iterator<Item = &str> {
        let index = column.index;
        let cells = self.header.below(self.preview).filter_map(move |row| row.cells.get(index));
        cells.map(String::as_str).filter(|cell| !cell.is_empty())
    }

    fn is_numeric(&self, column: &Column) -> bool {
        self.samples(column).any(numbers::looks_numeric)
    }

    fn plan(mut self, mut columns: Vec<Column>) -> Result<Plan, Error> {
        columns.retain(|column| !column.title.is_empty() || self.samples(column).next().is_some());
        let problem = self.problem(&columns)?;
        let (n, start) = (with_role(&columns, Role::N)?.pop(), with_role(&columns, Role::Start)?);
        let solver = with_role(&columns, Role::Solver)?;
        columns.retain(|column| {
            let identifies =
                matches!(column.meaning, Meaning::Role(Role::Problem | Role::Solver | Role::Ignored));
            let numbers_rows = column.meaning == Meaning::Index || column.title.is_empty();
            let is_used =
                problem.contains(&column.index) || start.contains(&column.index) || n == Some(column.index);
            !(identifies
                || is_used
                || (numbers_rows && (column.index < problem[0] || !column.title.is_empty())))
        });
        let layout = self.source.reader.layout;
        let (slots, is_wide) = if !solver.is_empty() && layout != Some(Layout::Wide) {
            (vec![self.slot(String::new(), &columns)?], false)
        } else if let Some(groups) = self.groups(&columns).filter(|_| layout != Some(Layout::Long)) {
            let slots = groups.into_iter().map(|(name, columns)| self.slot(name.to_owned(), &columns));
            (slots.collect::<Result<_, _>>()?, true)
        } else if layout.map_or_else(|| self.is_wide(&columns), |layout| Ok(layout == Layout::Wide))? {
            (self.one_column_each(&columns)?, true)
        } else {
            self.source.claim_solver(self.source.stem)?;
            (vec![self.slot(self.source.stem.to_owned(), &columns)?], false)
        };
        Ok(Plan { problem, n, start, solver: if is_wide { Vec::new() } else { solver }, slots, is_wide })
    }

    /// Failing a known title: a column called `name`, the first column if it holds words, or the row numbers.
    fn problem(&self, columns: &[Column]) -> Result<Vec<usize>, Error> {
        let known = with_role(columns, Role::Problem)?;
        if !known.is_empty() {
            return Ok(known);
        }
        let is_numbering = |column: &&Column| {
            column.meaning == Meaning::Index || (column.title.is_empty() && self.is_numeric(column))
        };
        let is_named = |column: &&Column| titles::key(column.title) == "name";
        let holds_words = |column: &&Column| {
            let is_word = |cell| !numbers::looks_numeric(cell) && !status::is_failure_mark(cell);
            column.meaning == Meaning::Unknown && self.samples(column).next().is_some_and(is_word)
        };
        let first = || columns.iter().find(|column| !is_numbering(column)).filter(holds_words);
        let found =
            columns.iter().find(is_named).or_else(first).or_else(|| columns.first().filter(is_numbering));
        found.map(|column| vec![column.index]).ok_or_else(|| self.missing("problem", Role::Problem))
    }

    fn missing(&self, what: &str, role: Role) -> Error {
        let message = format!("no column names the {what}; the columns are {}", list(&self.header.titles));
        Error::new(message).settled_by(Setting::Column(role))
    }

    /// Several columns for each solver: under its name in a header of two rows, or titled `FR_iter`, `FR_time`.
    fn groups<'c>(&self, columns: &[Column<'c>]) -> Option<IndexMap<String, Vec<Column<'c>>>> {
        let mut groups: IndexMap<String, Vec<Column>> = IndexMap::new();
        for &column in columns {
            let (solver, title) = match self.header.above.get(column.index) {
                Some(solver) => Some((solver.as_str(), column.title)).filter(|_| !solver.is_empty())?,
                None => titles::split(column.title)?,
            };
            let column = Column { title, meaning: header::meaning(title, self.source.reader), ..column };
            groups.entry(unescape_cell(solver).to_owned()).or_default().push(column);
        }
        let is_grouped = !self.header.above.is_empty() || groups.len() < columns.len();
        (groups.len() > 1 && is_grouped).then_some(groups)
    }

    /// With no solver column: whether the other columns are solvers, rather than one solver's measures.
    fn is_wide(&self, columns: &[Column]) -> Result<bool, Error> {
        let asked =
            |column: &Column| self.source.reader.metric.iter().any(|word| titles::same(column.title, word));
        let has_status = columns.iter().any(|column| column.meaning == Meaning::Role(Role::Status));
        let measures = columns.iter().filter(|column| is_metric(column) || asked(column)).count();
        let unknown =
            columns.iter().filter(|column| column.meaning == Meaning::Unknown && !asked(column)).count();
        if !has_status && measures == 0 && !columns.is_empty() {
            Ok(true)
        } else if !has_status && measures > 0 && unknown > 0 {
            let titles = list(columns.iter().map(|column| column.title));
            let message =
                format!("no column names the solver, and {titles} could be solvers or one solver's measures");
            Err(Error::new(message).settled_by(Setting::Layout))
        } else if self.source.is_only_file {
            Err(self.missing("solver", Role::Solver))
        } else {
            Ok(false)
        }
    }

    fn one_column_each(&self, columns: &[Column]) -> Result<Vec<Slot>, Error> {
        let mut slots: IndexMap<&str, usize> = IndexMap::new();
        for column in columns {
            let number = column.index + 1;
            if column.title.is_empty() {
                return Err(Error::new(format!("column {number} holds values but has no title")));
            }
            if let Some(first) = slots.insert(unescape_cell(column.title), column.index) {
                let (first, name) = (first + 1, quote(column.title));
                return Err(Error::new(format!("columns {first} and {number} both name the solver {name}")));
            }
        }
        Ok(slots
            .into_iter()
            .map(|(name, cost)| Slot { name: name.into(), status: None, cost, f: None })
            .collect())
    }

    fn slot(&mut self, name: String, columns: &[Column]) -> Result<Slot, Error> {
        let cost = self.cost(columns)?;
        self.record_metric(cost.title, columns)?;
        let others: Vec<Column> =
            columns.iter().copied().filter(|column| column.index != cost.index).collect();
        let status = with_role(&others, Role::Status)?.pop();
        let hides_status = |column: &&Column| {
            column.meaning == Meaning::Unknown && self.samples(column).any(status::is_plain_success)
        };
        if let Some(column) = others.iter().find(hides_status).filter(|_| status.is_none()) {
            let message = format!("there is no status column, but {} looks like one", quote(column.title));
            return Err(Error::new(message).settled_by(Setting::Column(Role::Status)));
        }
        // Few profiles use f, so doubt about it leaves it out rather than stop them.
        let f = with_role(columns, Role::F).ok().and_then(|mut found| found.pop());
        Ok(Slot { name, status, cost: cost.index, f })
    }

    fn cost<'c>(&self, columns: &[Column<'c>]) -> Result<Column<'c>, Error> {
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
    fn record_metric(&mut self, title: &str, columns: &[Column]) -> Result<(), Error> {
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
