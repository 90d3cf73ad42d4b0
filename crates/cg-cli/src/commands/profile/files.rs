//! The files that `cg profile` writes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use cg_plot::Format;
use cg_profile::Analysis;

use super::args::Writing;
use crate::exit::{Failure, Result};
use crate::file::{OutputFile, require_distinct};
use crate::output;

#[derive(Clone, Copy)]
enum Content {
    Figure(Format),
    Curves,
    Markdown,
    Latex,
}

pub(super) struct Target<'a> {
    file: OutputFile<'a>,
    content: Content,
}

/// What goes where, checked before any work is done.
pub(super) fn targets<'a>(writing: &'a Writing, inputs: &[&Path]) -> Result<Vec<Target<'a>>> {
    require_distinct(inputs.iter().copied(), writing.out.iter().chain(&writing.table))?;
    let outs = writing.out.iter().map(|path| Target::new(path, false));
    outs.chain(writing.table.iter().map(|path| Target::new(path, true))).collect()
}

impl<'a> Target<'a> {
    fn new(path: &'a Path, is_table: bool) -> Result<Self> {
        let refuse = |cause| Failure::file("write", path, cause);
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let content = match (extension.to_str(), is_table) {
            (Some("md"), _) => Content::Markdown,
            (Some("tex"), true) => Content::Latex,
            (_, true) => return Err(refuse("--table takes a name that ends in .md or .tex")),
            // Results that are not among the inputs are still somebody's only copy.
            (Some("csv"), _) if holds_other_data(path) => {
                return Err(refuse("it holds something other than curves; remove it or choose another name"));
            }
            (Some("csv"), _) => Content::Curves,
            _ => Format::of(path)
                .map(Content::Figure)
                .map_err(|_| refuse("--out takes a name that ends in .svg, .png, .pdf, .tex, .csv or .md"))?,
        };
        Ok(Self { file: OutputFile::new(path)?, content })
    }

    pub(super) fn write(&self, analysis: &Analysis, writing: &Writing) -> Result<()> {
        let bytes = match self.content {
            Content::Figure(format) => {
                analysis.panels(writing.view(), writing.title.as_deref()).render(format)?
            }
            Content::Curves => analysis.curves_csv(),
            Content::Markdown => analysis.summary().to_markdown().into_bytes(),
            Content::Latex => analysis.summary().to_latex().into_bytes(),
        };
        self.file.write(|out| out.write_all(&bytes))?;
        output::remark(format_args!("wrote {}", self.file.path().display()));
        Ok(())
    }
}

fn holds_other_data(path: &Path) -> bool {
    let mut head = Vec::new();
    let is_read =
        path.is_file() && File::open(path).and_then(|file| file.take(64).read_to_end(&mut head)).is_ok();
    is_read && !head.is_empty() && !head.windows(4).any(|bytes| bytes == b",rho")
}
