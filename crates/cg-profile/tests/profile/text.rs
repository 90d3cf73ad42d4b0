//! Decoding, and the guard on CSV cells.

use cg_profile::text::{decode, escape_cell, unescape_cell};

#[test]
fn every_encoding_and_line_end_gives_the_same_text() {
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}Moré,β{end}漢,1{end}");
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
            for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(decode(&bytes).unwrap(), "Moré,β\n漢,1\n");
            }
        }
    }
}

#[test]
fn a_windows_line_does_not_garble_the_utf8_lines() {
    assert_eq!(decode(b"Mor\xc3\xa9\nMor\xe9 \x96 \x80\n").unwrap(), "Moré\nMoré – €\n");
}

#[test]
fn binary_files_and_broken_utf16_are_refused() {
    assert!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").is_err());
    assert!(decode(b"\xff\xfea\0b").is_err());
}

#[test]
fn guarded_cells_round_trip_and_never_start_a_formula() {
    for name in ["=1+1", "+x", "-x", "@a", "\t=1", " =1", "'=1+1", "''-x", "'tis", "'", "", "-1+1", "prp+"] {
        let cell = escape_cell(name);
        assert!(!cell.trim_start().starts_with(['=', '+', '-', '@']), "{cell}");
        assert_eq!(unescape_cell(&cell), name);
    }
}
