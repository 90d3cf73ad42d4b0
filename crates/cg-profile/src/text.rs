//! Text as people save it, and names as spreadsheets must not run them.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;

/// Decodes a text file, and ends each line with `\n` whether it ended with LF, CRLF or CR.
///
/// It reads UTF-8 and UTF-16 with or without a byte-order mark. A line that is not UTF-8 is read as Windows-1252.
/// It fails on a binary file and on broken UTF-16.
///
/// ```
/// use cg_profile::text::decode;
///
/// assert_eq!(decode(b"\xff\xfea\0\r\0\n\0")?, "a\n");
/// assert_eq!(decode(b"Mor\xe9\r")?, "Moré\n");
/// # Ok::<(), cg_profile::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    if bytes.is_empty() {
        return Ok(Cow::Owned(String::new()));
    }
    let mut text = if encoding == UTF_8 {
        std::str::from_utf8(bytes).map_or_else(|_| Cow::Owned(decode_by_line(bytes)), Cow::Borrowed)
    } else {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.ok_or_else(|| Error::new("the file begins as UTF-16 but is cut short or damaged"))?
    };
    if text.contains('\0') {
        return Err(Error::new("the file is not text in UTF-8, UTF-16 or Windows-1252: it holds zero bytes"));
    }
    if text.contains('\r') {
        text = Cow::Owned(with_line_feeds(&text));
    }
    // Joining files leaves marks inside the text, and DOS tools end a file with Ctrl-Z.
    if text.contains('\u{feff}') || text.ends_with('\u{1a}') {
        text = Cow::Owned(text.trim_end_matches('\u{1a}').replace('\u{feff}', ""));
    }
    Ok(text)
}

/// Reads and [decodes](decode) a file of at most `limit` bytes. A longer one is refused without being read to its end.
pub fn read(path: impl AsRef<Path>, limit: usize) -> io::Result<String> {
    let mut bytes = Vec::new();
    if File::open(path)?.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)? > limit {
        let cause = format!("the file is past the limit of {limit} bytes");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
    }
    decode_owned(bytes).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))
}

/// [`decode`], without keeping a second copy of a large file.
pub(crate) fn decode_owned(bytes: Vec<u8>) -> Result<String, Error> {
    let start = match decode(&bytes)? {
        Cow::Owned(text) => return Ok(text),
        Cow::Borrowed(text) => bytes.len() - text.len(),
    };
    let mut text = String::from_utf8(bytes).map_err(|error| Error::new(error.to_string()))?;
    text.drain(..start);
    Ok(text)
}

/// CR CR LF is one line end: Python on Windows writes it when a CSV file is opened in text mode.
fn with_line_feeds(text: &str) -> String {
    let (mut clean, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((line, after)) = rest.split_once('\r') {
        clean.extend([line, "\n"]);
        rest = after.strip_prefix('\n').or_else(|| after.strip_prefix("\r\n")).unwrap_or(after);
    }
    clean + rest
}

/// In UTF-16 every ASCII character has a zero byte, always on the same side; other text has none.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let units = || bytes.chunks_exact(2).take(2048);
    let [first, second] = [0, 1].map(|side| units().filter(|unit| unit[side] == 0).count());
    if 8 * first.max(second) <= units().count() {
        UTF_8
    } else if second > 4 * first {
        UTF_16LE
    } else if first > 4 * second {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// Line by line, so that one line added by another editor does not garble the names in the rest.
fn decode_by_line(bytes: &[u8]) -> String {
    let decode = |line| match std::str::from_utf8(line) {
        Ok(line) => Cow::Borrowed(line),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    };
    bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')).map(decode).collect()
}

/// Whether a spreadsheet would run the text as a formula, were its leading apostrophes gone.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let is_numbers = || bare.split([';', ',']).all(|part| part.trim().parse::<f64>().is_ok());
    bare.starts_with(['\t', '\r']) || (bare.trim_start().starts_with(['=', '+', '-', '@']) && !is_numbers())
}

/// Puts an apostrophe before a CSV cell that a spreadsheet would run as a formula. Numbers and lists of numbers
/// stay as they are. Quoting is left to the CSV writer.
///
/// ```
/// use cg_profile::text::{escape_cell, unescape_cell};
///
/// assert_eq!(escape_cell("=1+1"), "'=1+1");
/// assert_eq!(escape_cell("-1.2;1"), "-1.2;1");
/// assert_eq!(unescape_cell("'=1+1"), "=1+1");
/// ```
pub fn escape_cell(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { Cow::Owned(format!("'{text}")) } else { Cow::Borrowed(text) }
}

/// The exact inverse of [`escape_cell`].
pub fn unescape_cell(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}
