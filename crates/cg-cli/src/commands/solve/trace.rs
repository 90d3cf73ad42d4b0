//! The iterations as CSV, written as they happen.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use cg_core::Iteration;

use crate::exit::{Failure, Result};
use crate::file::OutputFile;
use crate::input::Function;
use crate::numbers::exact;

const COLUMNS: [&str; 9] = [
    "iteration",
    "f",
    "gradient_norm",
    "step",
    "beta",
    "restart",
    "inferred",
    "f_evaluations",
    "g_evaluations",
];

/// With more variables than this, the rows leave out the point.
const MOST_COORDINATES: usize = 20;

pub(super) struct Trace<'a> {
    path: &'a Path,
    /// After a failure the run goes on without a trace, and the failure is reported at its end.
    file: io::Result<BufWriter<File>>,
}

impl<'a> Trace<'a> {
    pub(super) fn create(path: &'a Path, function: &Function, n: usize) -> Result<Self> {
        OutputFile::new(path)?;
        let file = File::create(path).map_err(|cause| Failure::file("write", path, cause))?;
        let mut trace = Self { path, file: Ok(BufWriter::new(file)) };
        // A name has no character that CSV treats specially, but it may be that of another column.
        let heading =
            |name: String| if COLUMNS.contains(&name.as_str()) { format!("x.{name}") } else { name };
        trace.row(COLUMNS.map(String::from), n, |i| heading(function.variable(i)));
        Ok(trace)
    }

    pub(super) fn record(&mut self, at: &Iteration<'_, f64>) {
        let restart = at.heading.and_then(|heading| heading.restart);
        let cells = [
            at.iteration.to_string(),
            exact(at.f),
            exact(at.gradient_norm),
            exact(at.step),
            at.heading.map(|heading| exact(heading.direction.d)).unwrap_or_default(),
            restart.map(|cause| format!("{cause:?}").to_lowercase()).unwrap_or_default(),
            at.inferred.to_string(),
            at.f_evaluations.to_string(),
            at.g_evaluations.to_string(),
        ];
        self.row(cells, at.x.len(), |i| exact(at.x[i]));
    }

    pub(super) fn finish(self) -> Result<()> {
        self.file.and_then(|mut file| file.flush()).map_err(|cause| Failure::file("write", self.path, cause))
    }

    fn row(&mut self, cells: [String; COLUMNS.len()], n: usize, coordinate: impl Fn(usize) -> String) {
        let Ok(file) = &mut self.file else { return };
        let shown = if n <= MOST_COORDINATES { n } else { 0 };
        let cells: Vec<String> = cells.into_iter().chain((0..shown).map(coordinate)).collect();
        if let Err(cause) = writeln!(file, "{}", cells.join(",")) {
            self.file = Err(cause);
        }
    }
}
