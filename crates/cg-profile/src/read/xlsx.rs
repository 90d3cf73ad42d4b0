//! Excel workbooks.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{DataRef, Reader as _, SheetType, SheetVisible, Xlsx, XlsxError};

use super::input::MOST_BYTES;
use super::rows::{self, Cell, MOST_COLUMNS, Rows, Visitor};
use super::{Reader, header};
use crate::error::{list, quote};
use crate::{Error, Setting};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The most cells that are not empty in a sheet.
const MOST_CELLS: usize = 50_000_000;

/// A cell that is not empty. Its text runs from the end of the one before to `end`.
struct Stored {
    row: u32,
    column: u16,
    typed: bool,
    end: u32,
}

/// A sheet's cells, stored sparsely: one stray cell far from the table costs nothing.
pub(super) struct Sheet {
    text: String,
    cells: Vec<Stored>,
}

fn damaged(error: XlsxError) -> Error {
    Error::new(format!("not a readable .xlsx workbook ({error}); save it again as .xlsx or CSV"))
}

/// The chosen sheet, or the only visible one that holds a table.
pub(super) fn open(bytes: &[u8], reader: &Reader) -> Result<Sheet, Error> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let unsettled = |message: String| Err(Error::new(message).settled_by(Setting::Sheet));
    let all = list(sheets.iter().map(|sheet| &sheet.name));
    if let Some(wanted) = &reader.sheet {
        return match sheets.iter().find(|sheet| sheet.name.trim().eq_ignore_ascii_case(wanted.trim())) {
            Some(sheet) => load(&mut workbook, &sheet.name, usize::MAX),
            None => unsettled(format!("there is no sheet {}; there are {all}", quote(wanted))),
        };
    }
    sheets.retain(|sheet| sheet.visible == SheetVisible::Visible);
    if let [only] = &sheets[..] {
        return load(&mut workbook, &only.name, usize::MAX);
    }
    let mut tables = Vec::new();
    for sheet in &sheets {
        let preview = rows::preview(&load(&mut workbook, &sheet.name, rows::PREVIEW)?)?;
        let found = header::find(&preview, reader).filter(|header| header.has_numbers_below(&preview));
        tables.extend(found.map(|_| &sheet.name));
    }
    match tables[..] {
        [name] => load(&mut workbook, name, usize::MAX),
        [] => unsettled(format!("found no table on any sheet ({all})")),
        _ => unsettled(format!("several sheets hold a table ({}); choose one", list(tables))),
    }
}

/// Reads up to `most_rows` rows that are not empty.
fn load(workbook: &mut Workbook, name: &str, mut most_rows: usize) -> Result<Sheet, Error> {
    let mut sheet = Sheet { text: String::new(), cells: Vec::new() };
    let mut stream = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = stream.next_cell_with_formula().map_err(damaged)? {
        let (row, column) = (cell.pos.0.saturating_add(1), cell.pos.1);
        let typed = matches!(cell.value, DataRef::Int(_) | DataRef::Float(_));
        let text = &mut sheet.text;
        _ = match cell.value {
            DataRef::Int(number) => write!(text, "{number}"),
            DataRef::Float(number) => write!(text, "{number}"),
            DataRef::String(string) => text.write_str(&string),
            DataRef::SharedString(string) => text.write_str(string),
            DataRef::Bool(truth) => write!(text, "{truth}"),
            DataRef::Error(error) => write!(text, "{error}"),
            // Neither may pass for a cost or for a failure.
            DataRef::DateTime(date) => write!(text, "date {}", date.as_f64()),
            DataRef::DateTimeIso(date) | DataRef::DurationIso(date) => write!(text, "date {date}"),
            DataRef::Empty => match cell.formula {
                Some(formula) => write!(text, "={formula}"),
                None => continue,
            },
        };
        if column as usize >= MOST_COLUMNS {
            return Err(rows::too_wide().on_line(row));
        }
        if sheet.cells.len() == MOST_CELLS || sheet.text.len() as u64 > MOST_BYTES {
            return Err(Error::new(format!(
                "the sheet is past the limit of {MOST_CELLS} cells or 1 GiB of text"
            )));
        }
        if sheet.cells.last().is_none_or(|last| last.row != row) {
            let Some(left) = most_rows.checked_sub(1) else { break };
            most_rows = left;
        }
        sheet.cells.push(Stored { row, column: column as u16, typed, end: sheet.text.len() as u32 });
    }
    Ok(sheet)
}

impl Rows for Sheet {
    fn visit(&self, visitor: &mut Visitor) -> Result<(), Error> {
        // A sheet has no short rows: what is absent is empty.
        let (mut cells, mut start) = (Vec::new(), 0);
        for row in self.cells.chunk_by(|a, b| a.row == b.row) {
            cells.fill(Cell::default());
            for stored in row {
                let (column, end) = (usize::from(stored.column), stored.end as usize);
                cells.resize(cells.len().max(column + 1), Cell::default());
                cells[column] = Cell { typed: stored.typed, ..Cell::text(&self.text[start..end]) };
                start = end;
            }
            if !visitor(row[0].row, &cells)? {
                break;
            }
        }
        Ok(())
    }
}
