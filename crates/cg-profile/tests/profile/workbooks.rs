//! Excel workbooks, written by openpyxl.

use cg_profile::{Reader, Setting};

use crate::{assert_is_sample, read};

/// A sheet of notes, then a table at C3 under a title, with merged cells and a stray note in the last row.
const ONE_TABLE: &[u8] = include_bytes!("one-table.xlsx");
/// The sheets `good`, `dated` (a cost has become a date) and `unsaved` (a formula with no stored value).
const THREE_TABLES: &[u8] = include_bytes!("three-tables.xlsx");

#[test]
fn the_one_sheet_with_a_table_is_found() {
    assert_is_sample(read(Reader::new(), ONE_TABLE), "one table");
}

#[test]
fn several_tables_need_a_choice() {
    assert_eq!(read(Reader::new(), THREE_TABLES).unwrap_err().setting(), Some(Setting::Sheet));
    assert_is_sample(read(Reader::new().sheet("Good"), THREE_TABLES), "chosen");
}

#[test]
fn a_date_or_a_formula_without_a_value_is_no_cost_and_no_failure() {
    for (sheet, expected) in [("dated", "r.csv:3: `date "), ("unsaved", "r.csv:3: `=9/2`")] {
        let error = read(Reader::new().sheet(sheet), THREE_TABLES).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn a_cut_workbook_is_refused() {
    assert!(
        read(Reader::new(), &ONE_TABLE[..2000]).unwrap_err().to_string().contains("not a readable .xlsx")
    );
}
