#![doc = include_str!("../README.md")]

mod comparison;
mod costs;
mod error;
mod figure;
mod profile;
mod rules;
mod table;
pub mod text;

pub use cg_plot as plot;
pub use comparison::{Bootstrap, Comparison};
pub use costs::Costs;
pub use error::{Error, Setting};
pub use figure::View;
pub use profile::{Curve, Profile};
pub use rules::Rules;
pub use table::{Run, Table};
