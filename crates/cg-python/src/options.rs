//! The options, methods and searches, all read from the tables of `cg-core`.

use std::fmt::Display;
use std::hint::black_box;

use cg_core::{Method, Search, Solver};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

/// Names and values of options, as text.
pub(crate) type Settings = Vec<(String, String)>;

/// A solver for `n` variables.
pub(crate) fn solver(settings: &Settings, n: usize) -> PyResult<Solver> {
    let mut solver = Solver::new();
    for (name, value) in settings {
        solver.set(name, value).map_err(value_error)?;
    }
    solver.validate().map_err(value_error)?;
    ensure_room(solver.vectors(n), n)?;
    Ok(solver)
}

/// A failed allocation inside the solver would abort the interpreter, so one of the same size is tried first.
fn ensure_room(vectors: usize, n: usize) -> PyResult<()> {
    let mut probe = Vec::<f64>::new();
    let reserved = probe.try_reserve_exact(vectors.saturating_mul(n));
    black_box(probe);
    reserved.map_err(|_| {
        let gigabytes = 8e-9 * vectors as f64 * n as f64;
        PyMemoryError::new_err(format!(
            "the solver's {vectors} vectors of {n} variables need {gigabytes:.1} GB: lower `memory`"
        ))
    })
}

pub(crate) fn value_error(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

#[pyfunction]
pub(crate) fn options() -> Vec<(String, &'static str)> {
    Solver::options().iter().map(|option| (option.name().replace('-', "_"), option.help())).collect()
}

#[pyfunction]
pub(crate) fn methods() -> Vec<(String, &'static str)> {
    Method::all().map(|method| (method.id().to_owned(), method.formula())).collect()
}

#[pyfunction]
pub(crate) fn searches() -> Vec<(&'static str, &'static str)> {
    Search::all().map(|search| (search.id(), search.summary())).collect()
}
