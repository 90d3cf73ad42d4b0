//! The text format of perprof-py: an optional YAML header, then a problem, a flag and a cost on each line.

use std::collections::HashSet;
use std::path::Path;

use yaml_rust2::parser::{Event, Parser};

use super::numbers::{self, Reading};
use super::{Input, Source, status, titles};
use crate::error::{counted, quote};
use crate::{Error, Run, Setting};

/// The header's keys for columns, in their default order.
const COLUMN_KEYS: [&str; 6] = ["col_name", "col_exit", "col_time", "col_fval", "col_primal", "col_dual"];

#[derive(Default)]
struct Options {
    name: Option<String>,
    success: Option<Vec<String>>,
    free_format: bool,
    mintime: Option<f64>,
    maxtime: Option<f64>,
    subset: Option<String>,
    columns: [Option<usize>; 6],
}

/// A header, or a first line of a name, a word and a number with no title among them.
pub(super) fn recognise(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let is_run = |line: &str| {
        let fields: Vec<&str> = line.split_whitespace().take(3).collect();
        matches!(fields[..], [name, flag, cost] if !line.contains([',', ';', '|'])
            && cost.parse::<f64>().is_ok()
            && (flag.parse::<f64>().is_err() || flag.parse::<i8>().is_ok())
            && titles::meaning(name) != titles::Meaning::Role(titles::Role::Problem))
    };
    match lines.next() {
        Some(first) if first == "---" || first.starts_with("#Name ") => true,
        Some(first) => is_run(first) && lines.next().is_none_or(is_run),
        None => false,
    }
}

pub(super) fn read(text: &str, folder: Option<&Path>, source: &mut Source) -> Result<(), Error> {
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()).peekable();
    let mut options = Options::default();
    let mut named = lines.next_if(|(_, line)| line.starts_with("#Name "));
    if let Some((opening, _)) = lines.next_if(|(_, line)| *line == "---") {
        let unclosed = || Error::new("the header is not closed by a second `---`").on_line(opening);
        let (closing, _) = lines.find(|(_, line)| *line == "---").ok_or_else(unclosed)?;
        let yaml: Vec<&str> = text.lines().take(closing as usize - 1).skip(opening as usize).collect();
        options.parse(&yaml.join("\n"), opening)?;
    }
    named = lines.next_if(|(_, line)| line.starts_with("#Name ")).or(named);
    let legacy = named.map(|(_, line)| line["#Name".len()..].trim());
    let solver = legacy.or(options.name.as_deref()).unwrap_or(source.stem);
    source.claim_solver(solver)?;
    let subset = options.subset.as_deref().map(|name| subset(name, folder)).transpose()?;
    let (mut raised, mut late) = (0, 0);
    for (line, row) in lines {
        let fields: Vec<&str> = row.split_whitespace().collect();
        let (problem, solved, mut cost, f) =
            options.row(&fields, source).map_err(|error| error.on_line(line))?;
        if subset.as_ref().is_some_and(|subset| !subset.contains(problem)) {
            continue;
        }
        if let Some(floor) = options.mintime.filter(|&floor| (0.0..floor).contains(&cost)) {
            (cost, raised) = (floor, raised + usize::from(solved));
        }
        if options.maxtime.is_some_and(|limit| cost >= limit) {
            (cost, late) = (f64::NAN, late + usize::from(solved));
        }
        source.push(Run::new(problem, solver, solved, cost).f(f), line)?;
    }
    if raised > 0 {
        source.warn(format_args!("{} raised to mintime", counted(raised, "cost")));
    }
    if late > 0 {
        source.warn(format_args!("{} at or over maxtime, counted as failed", counted(late, "run")));
    }
    Ok(())
}

/// The names in the header's subset file, which lies beside the results or in the working folder.
fn subset(name: &str, folder: Option<&Path>) -> Result<HashSet<String>, Error> {
    let folder = folder.ok_or_else(|| Error::new("only a file on disk can name a subset file"))?;
    let beside = folder.join(name);
    let path = if beside.is_file() { beside } else { name.into() };
    if !path.is_file() {
        return Err(Error::new(format!("the subset {} is not a file", quote(name))));
    }
    Ok(Input::file(path).names()?.into_iter().collect())
}

fn number(text: &str) -> Option<f64> {
    match numbers::read(text) {
        Reading::Plain(value) | Reading::Under(_, value) => Some(value),
        Reading::Either { mark: numbers::Decimal::Point, fraction, .. } => Some(fraction),
        _ => None,
    }
}

impl Options {
    /// Reads events rather than a document, so that aliases are refused instead of expanded.
    fn parse(&mut self, yaml: &str, opening: u32) -> Result<(), Error> {
        let mut parser = Parser::new_from_str(yaml);
        let (mut key, mut list, mut in_map) = (None::<String>, None::<Vec<String>>, false);
        loop {
            let (event, place) = parser.next_token().map_err(|error| {
                let message = format!("the header is not valid YAML: {}", error.info());
                Error::new(message).on_line(opening + error.marker().line() as u32)
            })?;
            let line = opening + place.line() as u32;
            let values = match (event, &mut list) {
                (Event::StreamEnd, _) => return Ok(()),
                (Event::StreamStart | Event::DocumentStart | Event::DocumentEnd | Event::MappingEnd, _) => {
                    None
                }
                (Event::MappingStart(..), _) if !std::mem::replace(&mut in_map, true) => None,
                (Event::SequenceStart(..), None) if key.is_some() => list.replace(Vec::new()),
                (Event::SequenceEnd, _) => list.take(),
                (Event::Scalar(item, ..), Some(items)) => {
                    items.push(item);
                    None
                }
                (Event::Scalar(value, ..), None) if key.is_some() => Some(vec![value]),
                (Event::Scalar(name, ..), None) if in_map => {
                    key = Some(name);
                    None
                }
                _ => return Err(Error::new("the header may hold only lines of `key: value`").on_line(line)),
            };
            if let Some(values) = values {
                self.set(&key.take().unwrap_or_default(), &values.join(","))
                    .map_err(|error| error.on_line(line))?;
            }
        }
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let wrong = |kind: &str| Error::new(format!("{key} must be {kind}, not {}", quote(value)));
        let time = || {
            number(value)
                .or_else(|| value.trim_start_matches('.').parse().ok())
                .ok_or_else(|| wrong("a number"))
        };
        let key = key.to_lowercase();
        match key.as_str() {
            "algname" => self.name = Some(value.trim().to_owned()).filter(|name| !name.is_empty()),
            "success" => self.success = Some(value.split(',').map(str::to_owned).collect()),
            "subset" => self.subset = Some(value.to_owned()).filter(|name| !name.is_empty()),
            "mintime" => self.mintime = Some(time()?),
            "maxtime" => self.maxtime = Some(time()?),
            "free_format" => {
                self.free_format = match value.to_lowercase().as_str() {
                    "true" | "yes" | "on" | "1" => true,
                    "false" | "no" | "off" | "0" => false,
                    _ => return Err(wrong("true or false")),
                }
            }
            _ => {
                let column = COLUMN_KEYS.iter().position(|known| *known == key).ok_or_else(|| {
                    let known = format!(
                        "algname, success, free_format, mintime, maxtime, subset, {}",
                        COLUMN_KEYS.join(", ")
                    );
                    Error::new(format!("{} is not a key of the header; the keys are {known}", quote(&key)))
                })?;
                let index = value.parse().ok().and_then(|number: usize| number.checked_sub(1));
                self.columns[column] = Some(index.ok_or_else(|| wrong("a column's number, from 1"))?);
            }
        }
        Ok(())
    }

    /// A row's problem, whether it claims success, its cost and its final value.
    fn row<'a>(&self, fields: &[&'a str], source: &Source) -> Result<(&'a str, bool, f64, f64), Error> {
        let reader = source.reader;
        let [problem, flag, cost, f, primal, dual] =
            std::array::from_fn(|k| fields.get(self.columns[k].unwrap_or(k)).copied());
        let (Some(problem), Some(flag), Some(cost)) = (problem, flag, cost) else {
            return Err(Error::new("the row lacks its problem, exit flag or cost"));
        };
        let solved = match self.success.as_ref().or(reader.success.as_ref()) {
            Some(words) => status::is_listed(words, flag),
            None => flag.eq_ignore_ascii_case("c"),
        };
        // A list given to the reader makes every other flag a failure, as it does in other formats.
        let is_free = self.free_format || reader.success.is_some();
        if !solved && !is_free && !flag.eq_ignore_ascii_case("d") && !status::is_listed(&reader.failure, flag)
        {
            let message = format!(
                "the exit flag {} is neither a success nor `d`; list the flags that mean solved, or put \
                 `free_format: true` in the header",
                quote(flag)
            );
            return Err(Error::new(message).settled_by(Setting::Success));
        }
        let is_infeasible = |text: &str| {
            reader.max_infeasibility.is_some_and(|most| !number(text).is_some_and(|size| size <= most))
        };
        let cost = match number(cost) {
            _ if status::is_listed(&reader.failure, cost)
                || primal.into_iter().chain(dual).any(is_infeasible) =>
            {
                f64::NAN
            }
            Some(cost) => cost,
            None if !solved || status::is_failure_mark(cost) => f64::NAN,
            None => {
                return Err(Error::new(format!("the cost {} is not a number", quote(cost)))
                    .settled_by(Setting::Failure));
            }
        };
        Ok((problem, solved, cost, f.and_then(number).unwrap_or(f64::NAN)))
    }
}
