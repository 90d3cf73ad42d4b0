//! PNG and PDF, both made from the SVG.

use resvg::{tiny_skia, usvg};

use crate::Error;

/// Device pixels per SVG pixel: 288 dots per inch.
const ZOOM: f32 = 3.0;
/// A larger sheet of panels is rendered at a lower zoom, to bound the memory.
const MOST_PIXELS: f32 = 4e7;

fn failure(error: impl ToString) -> Error {
    Error::Render(error.to_string())
}

/// Latin, Greek, Cyrillic, punctuation and mathematical signs.
fn in_built_in_font(character: char) -> bool {
    matches!(character, '\0'..='\u{52f}' | '\u{1d00}'..='\u{22ff}')
}

fn parse(svg: &str) -> Result<usvg::Tree, Error> {
    let mut options = usvg::Options::default();
    let fonts = options.fontdb_mut();
    fonts.load_font_data(dejavu::sans::regular().to_vec());
    if !svg.chars().all(in_built_in_font) {
        fonts.load_system_fonts();
    }
    let svg = svg.replacen(crate::svg::FONTS, "DejaVu Sans", 1);
    usvg::Tree::from_str(&svg, &options).map_err(failure)
}

pub(crate) fn png(svg: &str) -> Result<Vec<u8>, Error> {
    let tree = parse(svg)?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let zoom = ZOOM.min((MOST_PIXELS / (width * height)).sqrt());
    let mut pixels = tiny_skia::Pixmap::new((width * zoom) as u32, (height * zoom) as u32)
        .ok_or_else(|| failure("it has no area"))?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(zoom, zoom), &mut pixels.as_mut());
    pixels.encode_png().map_err(failure)
}

pub(crate) fn pdf(svg: &str) -> Result<Vec<u8>, Error> {
    let page = svg2pdf::PageOptions { dpi: 96.0 };
    svg2pdf::to_pdf(&parse(svg)?, svg2pdf::ConversionOptions::default(), page).map_err(failure)
}
