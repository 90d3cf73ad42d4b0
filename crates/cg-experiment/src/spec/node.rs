//! TOML values that remember where they stand, so that every mistake has a line.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::Error;
use crate::error::{excerpt, unknown};
use crate::start::number_text;

/// A spec's name and text.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
}

impl<'a> Source<'a> {
    pub(super) fn parse(self) -> Result<Spanned<DeValue<'a>>, Error> {
        let table = DeTable::parse(self.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = self.text.get(offset..).and_then(|rest| rest.lines().next()).unwrap_or_default();
            let hint = if line.contains(['“', '”', '‘', '’', '„']) {
                "; TOML needs straight quotes (\")"
            } else if line.contains(['\u{a0}', '−']) {
                "; TOML needs plain spaces and the ASCII minus sign"
            } else {
                ""
            };
            Error::at(self.name, self.text, offset, format!("{}{hint}", error.message().trim_end()))
        })?;
        Ok(Spanned::new(0..0, DeValue::Table(table.into_inner())))
    }
}

/// A value, with the key that it belongs to.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    source: Source<'a>,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Node<'a> {
    pub(super) fn root(source: Source<'a>, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { source, key: "spec", value }
    }

    /// The key as it was written.
    pub(super) fn key(self) -> &'a str {
        self.key
    }

    /// The key in lower case, with `-` for `_`.
    pub(super) fn name(self) -> String {
        self.key.to_lowercase().replace('_', "-")
    }

    pub(super) fn span(self) -> Range<usize> {
        self.value.span()
    }

    pub(super) fn error(self, message: impl ToString) -> Error {
        Error::at(self.source.name, self.source.text, self.span().start, message)
    }

    /// Gives this node's place to an error that has none.
    pub(super) fn blame<T>(self, result: Result<T, Error>) -> Result<T, Error> {
        result.map_err(|error| if matches!(error, Error::Spec { .. }) { error } else { self.error(error) })
    }

    fn expected(self, what: &str) -> Error {
        let found = match self.value.get_ref() {
            DeValue::Array(_) => "a list".to_owned(),
            DeValue::Table(_) => "a table".to_owned(),
            _ => excerpt(self.source.text.get(self.span()).unwrap_or_default()),
        };
        self.error(format!("`{}` takes {what}, not {found}", excerpt(self.key)))
    }

    pub(super) fn is_list(self) -> bool {
        matches!(self.value.get_ref(), DeValue::Array(_))
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self.value.get_ref(), DeValue::String(_))
    }

    pub(super) fn text(self) -> Result<&'a str, Error> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub(super) fn flag(self) -> Result<bool, Error> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    fn integer(self) -> Option<i128> {
        let integer = self.value.get_ref().as_integer()?;
        i128::from_str_radix(integer.as_str(), integer.radix()).ok()
    }

    pub(super) fn number(self) -> Result<f64, Error> {
        let float = || self.value.get_ref().as_float()?.as_str().parse().ok();
        self.integer().map(|value| value as f64).or_else(float).ok_or_else(|| self.expected("a number"))
    }

    /// A whole number, which may be written as `1e4`.
    pub(super) fn count<T: TryFrom<i128>>(self) -> Result<T, Error> {
        let from_float =
            || self.number().ok().filter(|value| value.fract() == 0.0).map(|value| value as i128);
        let whole = self.integer().or_else(from_float).filter(|&value| value >= 0);
        let whole = whole.ok_or_else(|| self.expected("a whole number that is not negative"))?;
        T::try_from(whole).map_err(|_| self.error(format!("`{}` is too large", excerpt(self.key))))
    }

    /// The text that a solver option takes. Equal numbers give equal text, however they were written.
    pub(super) fn option_text(self) -> Result<String, Error> {
        match self.value.get_ref() {
            DeValue::String(text) => Ok(text.trim().to_owned()),
            DeValue::Boolean(flag) => Ok(flag.to_string()),
            DeValue::Integer(_) | DeValue::Float(_) => {
                self.integer().map_or_else(|| self.number().map(number_text), |value| Ok(value.to_string()))
            }
            _ => Err(self.expected("a number, text, true or false, or a list of these")),
        }
    }

    /// The items of a list, or the value itself if it is no list.
    pub(super) fn items(self) -> Result<Vec<Self>, Error> {
        match self.value.get_ref() {
            DeValue::Array(items) if items.is_empty() => {
                Err(self.error(format!("`{}` is an empty list", excerpt(self.key))))
            }
            DeValue::Array(items) => Ok(items.iter().map(|value| Self { value, ..self }).collect()),
            _ => Ok(vec![self]),
        }
    }

    /// The entries of a table, in the order in which they were written.
    pub(super) fn entries(self) -> Result<Vec<Self>, Error> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        let mut entries: Vec<_> =
            table.iter().map(|(key, value)| Self { key: key.get_ref(), value, ..self }).collect();
        entries.sort_by_key(|entry| entry.span().start);
        Ok(entries)
    }

    /// The table, once each key is known to be one of `known` and to stand only once.
    pub(super) fn table(self, kind: &str, known: &[&str]) -> Result<Table<'a>, Error> {
        let entries = self.entries()?;
        for (index, entry) in entries.iter().enumerate() {
            let name = entry.name();
            if !known.contains(&name.as_str()) {
                return Err(entry.error(unknown(kind, entry.key, known)));
            }
            if entries[..index].iter().any(|earlier| earlier.name() == name) {
                return Err(entry.error(format!("`{name}` is given twice")));
            }
        }
        Ok(Table(entries))
    }
}

/// A table whose keys have been checked.
#[derive(Default)]
pub(super) struct Table<'a>(pub(super) Vec<Node<'a>>);

impl<'a> Table<'a> {
    pub(super) fn get(&self, name: &str) -> Option<Node<'a>> {
        self.0.iter().copied().find(|entry| entry.name() == name)
    }

    /// The entry under one of `names`, which exclude each other.
    pub(super) fn one_of(&self, names: &[&str]) -> Result<Option<Node<'a>>, Error> {
        let mut found = self.0.iter().copied().filter(|entry| names.contains(&entry.name().as_str()));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                Err(second.error(format!("give `{}` or `{}`, not both", first.key, second.key)))
            }
            (first, _) => Ok(first),
        }
    }
}
