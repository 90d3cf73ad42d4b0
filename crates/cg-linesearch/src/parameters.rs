//! The named constants of a search or a method.

use alloc::{
    string::{String, ToString},
    vec::Vec,
};
use core::fmt;

const CAPACITY: usize = 6;

/// Up to six named numbers. Prints as `(delta=0.0001,sigma=0.1)`, or as nothing when there are none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    defaults: &'static [(&'static str, f64)],
    values: [f64; CAPACITY],
}

/// A parameter that does not exist, or a value that it cannot take.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ParameterError {
    /// No parameter has this name.
    #[error("there is no parameter `{name}`; {}", list(known))]
    Unknown {
        /// The name given.
        name: String,
        /// The names that exist.
        known: Vec<&'static str>,
    },
    /// The values break a rule.
    #[error("the parameters must satisfy {rule}")]
    OutOfRange {
        /// The rule, such as `0 < delta < sigma < 1`.
        rule: &'static str,
    },
}

fn list(names: &[&str]) -> String {
    if names.is_empty() { "it takes none".into() } else { alloc::format!("it takes {}", names.join(", ")) }
}

impl ParameterError {
    /// `Ok` if `holds`, else the error that quotes `rule`.
    pub fn require(holds: bool, rule: &'static str) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::OutOfRange { rule }) }
    }
}

impl Parameters {
    /// Parameters with these names and default values.
    ///
    /// # Panics
    /// With more than six; in a constant, that is an error at compile time.
    pub const fn new(defaults: &'static [(&'static str, f64)]) -> Self {
        let mut values = [0.0; CAPACITY];
        let mut index = 0;
        while index < defaults.len() {
            values[index] = defaults[index].1;
            index += 1;
        }
        Self { defaults, values }
    }

    /// Each name with its value, in the order declared.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.defaults.iter().zip(self.values).map(|(&(name, _), value)| (name, value))
    }

    /// The first `N` values, in the order declared.
    pub fn values<const N: usize>(&self) -> [f64; N] {
        core::array::from_fn(|index| self.values[index])
    }

    /// Changes one value, which must be finite.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), ParameterError> {
        let index = self.defaults.iter().position(|(known, _)| *known == name).ok_or_else(|| {
            ParameterError::Unknown {
                name: name.to_string(),
                known: self.iter().map(|(name, _)| name).collect(),
            }
        })?;
        ParameterError::require(value.is_finite(), "being finite numbers")?;
        self.values[index] = value;
        Ok(())
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (name, value)) in self.iter().enumerate() {
            write!(out, "{}{name}={value:?}", if index == 0 { '(' } else { ',' })?;
        }
        if self.defaults.is_empty() { Ok(()) } else { out.write_str(")") }
    }
}
