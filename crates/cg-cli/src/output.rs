//! Results to stdout and remarks to stderr. Commands print through here, so that a closed pipe is never a panic.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use comfy_table::{ContentArrangement, Row, Table, presets};
use console::{Term, style};
use serde::Serialize;

use crate::exit::{Failure, Result};

/// Stdout, in the form that the user asked for.
pub(crate) struct Output {
    json: bool,
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        // `console` lets CLICOLOR_FORCE overrule NO_COLOR; the convention, and clap, have it the other way.
        if std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
            console::set_colors_enabled(false);
            console::set_colors_enabled_stderr(false);
        }
        Self { json }
    }

    /// Prints a command's result: `document` with `--json`, where NaN and ±∞ become `null`, and else `text()`.
    pub(crate) fn print<T: Display>(
        &self,
        document: &impl Serialize,
        text: impl FnOnce() -> T,
    ) -> Result<()> {
        let mut stdout = BufWriter::new(io::stdout().lock());
        let written = if self.json {
            serde_json::to_writer_pretty(&mut stdout, document).map_err(io::Error::from)
        } else {
            stdout.write_all(text().to_string().trim_end().as_bytes())
        };
        match written.and_then(|()| writeln!(stdout)).and_then(|()| stdout.flush()) {
            // A reader such as `head` may leave once it has seen enough.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::new(format!("cannot write to standard output: {error}")))
            }
            _ => Ok(()),
        }
    }
}

/// Aligned columns, wrapped to the width of the terminal if there is one.
pub(crate) fn table(header: impl Into<Row>, rows: impl IntoIterator<Item = impl Into<Row>>) -> String {
    let mut table = Table::new();
    table.load_preset(presets::NOTHING).set_header(header).add_rows(rows);
    table.column_iter_mut().for_each(|column| _ = column.set_padding((0, 2)));
    if let Some((_, width)) = Term::stdout().size_checked() {
        table.set_content_arrangement(ContentArrangement::Dynamic).set_width(width);
    }
    table.trim_fmt()
}

/// A line on stderr. If that is closed there is nowhere left to say so.
pub(crate) fn remark(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

pub(crate) fn warn(message: impl Display) {
    remark(format_args!("{} {message}", style("warning:").for_stderr().yellow().bold()));
}

pub(crate) fn error(message: impl Display) {
    remark(format_args!("{} {message}", style("error:").for_stderr().red().bold()));
}
