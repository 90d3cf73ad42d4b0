//! File formats, and several figures in one file.

use std::path::{Path, PathBuf};

use crate::{Figure, pgfplots, svg};

/// A file format for figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.svg`
    Svg,
    /// `.tex`, `.tikz` or `.pgf`
    Pgfplots,
    /// `.png`, at three times the size in pixels. Needs the feature `render`.
    Png,
    /// `.pdf`, with its text embedded as text. Needs the feature `render`.
    Pdf,
}

impl Format {
    /// The format that a file's extension names, in any case.
    pub fn of(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Ok(Self::Svg),
            Some("tex" | "tikz" | "pgf") => Ok(Self::Pgfplots),
            Some("png") => Ok(Self::Png),
            Some("pdf") => Ok(Self::Pdf),
            _ => Err(Error::Extension(path.to_owned())),
        }
    }
}

/// Why a figure could not be made into a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file's extension names no format.
    #[error("{}: a figure's name must end in .svg, .png, .pdf or .tex", .0.display())]
    Extension(PathBuf),
    /// PNG or PDF could not be made.
    #[error("cannot render the figure: {0}")]
    Render(String),
    /// The file could not be written.
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, std::io::Error),
}

/// Several figures in one file, in rows.
#[derive(Clone, Debug)]
pub struct Panels {
    figures: Vec<Figure>,
    columns: usize,
}

impl Panels {
    /// The figures in reading order, `columns` to a row.
    pub fn new(figures: impl IntoIterator<Item = Figure>, columns: usize) -> Self {
        let figures: Vec<_> = figures.into_iter().collect();
        Self { columns: columns.min(figures.len()).max(1), figures }
    }

    /// The bytes of a file in this format. PNG and PDF fail without the feature `render`.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, Error> {
        render(&self.figures, self.columns, format)
    }

    /// Writes a file in the format that its extension names.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        save(&self.figures, self.columns, path.as_ref())
    }
}

pub(crate) fn render(figures: &[Figure], columns: usize, format: Format) -> Result<Vec<u8>, Error> {
    match format {
        Format::Svg => Ok(svg::document(figures, columns).into_bytes()),
        Format::Pgfplots => Ok(pgfplots::document(figures, columns).into_bytes()),
        #[cfg(feature = "render")]
        Format::Png => crate::render::png(&svg::document(figures, columns)),
        #[cfg(feature = "render")]
        Format::Pdf => crate::render::pdf(&svg::document(figures, columns)),
        #[cfg(not(feature = "render"))]
        Format::Png | Format::Pdf => Err(Error::Render("PNG and PDF need cg-plot's feature `render`".into())),
    }
}

pub(crate) fn save(figures: &[Figure], columns: usize, path: &Path) -> Result<(), Error> {
    let bytes = render(figures, columns, Format::of(path)?)?;
    std::fs::write(path, bytes).map_err(|error| Error::Write(path.to_owned(), error))
}
