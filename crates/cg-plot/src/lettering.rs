//! Measuring, wrapping and escaping text for SVG.

/// The most lines that a name or a title takes. A longer one loses its middle.
const MOST_LINES: usize = 3;

/// A character's width in ems: on the wide side for DejaVu Sans, the widest font that a viewer is likely to pick.
fn advance(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | '|' | ' ' => 0.32,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '-' | '/' | '!' => 0.41,
        'm' | 'M' | 'W' | '@' | '%' => 1.0,
        'w' | '+' | '=' | '<' | '>' | '&' | '#' | '~' | '^' | '−' | '×' => 0.84,
        'A'..='Z' => 0.76,
        '\0'..='\u{17f}' => 0.64,
        '\u{180}'..='\u{2e7f}' => 0.8,
        _ => 1.1,
    }
}

pub(crate) fn width(text: &str, size: f64) -> f64 {
    size * text.chars().map(advance).sum::<f64>()
}

/// How many bytes of these characters fit in `ems`.
fn fitting(characters: impl Iterator<Item = char>, ems: f64) -> usize {
    let mut used = 0.0;
    let fits = |&character: &char| {
        used += advance(character);
        used <= ems + 1e-9
    };
    characters.take_while(fits).map(char::len_utf8).sum()
}

/// Breaks text into lines of at most `room` pixels, at spaces where it can.
pub(crate) fn wrap(text: &str, size: f64, room: f64) -> Vec<String> {
    let (mut rest, mut lines, ems) = (text, Vec::new(), room / size);
    while !rest.is_empty() {
        let mut end = fitting(rest.chars(), ems);
        if end < rest.len() && lines.len() + 1 == MOST_LINES {
            // Long names tend to differ at the end, in a parameter.
            lines.push(format!("…{}", &rest[rest.len() - fitting(rest.chars().rev(), ems - 1.0)..]));
            break;
        }
        if end < rest.len() {
            end = rest[..end].rfind(' ').filter(|&space| space > end / 2).map_or(end, |space| space + 1);
        }
        lines.push(rest[..end].to_owned());
        rest = &rest[end..];
    }
    lines
}

/// Text that is safe in XML and HTML, as content or in a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\t' | '\n' | '\r' => escaped.push(' '),
            // XML has no way to write these.
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            _ => escaped.push(character),
        }
    }
    escaped
}
