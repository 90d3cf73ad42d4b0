//! The files that `cg profile` writes.

use std::fs;
use std::path::{Path, PathBuf};

use cg_profile::Analysis;
use cg_profile::plot::Format;

use super::args::{Args, Writing};
use crate::exit::{Failure, Result};
use crate::output;

#[derive(Clone, Copy)]
pub(super) enum Content {
    Figure(Format),
    Curves,
    Markdown,
    Latex,
}

/// What goes where, checked before any work is done.
pub(super) fn targets(args: &Args) -> Result<Vec<(&Path, Content)>> {
    let outs = args.writing.out.iter().map(|path| (path, false));
    let mut targets: Vec<(&Path, Content)> = Vec::new();
    for (path, is_table) in outs.chain(args.writing.table.iter().map(|path| (path, true))) {
        let refuse = |cause| Failure::file("write", path, cause);
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let content = match (extension.to_str(), is_table) {
            (Some("md"), _) => Content::Markdown,
            (Some("tex"), true) => Content::Latex,
            (_, true) => return Err(refuse("--table takes a name that ends in .md or .tex")),
            (Some("csv"), _) => Content::Curves,
            _ => Format::of(path)
                .map(Content::Figure)
                .map_err(|_| refuse("--out takes a name that ends in .svg, .png, .pdf, .tex, .csv or .md"))?,
        };
        if args.files.iter().any(|input| identity(input) == identity(path)) {
            return Err(refuse("it is one of the input files"));
        }
        if targets.iter().any(|(other, _)| identity(other) == identity(path)) {
            return Err(refuse("it is named for two outputs"));
        }
        // Results that are not among the inputs are still somebody's only copy.
        if matches!(content, Content::Curves) && holds_other_data(path) {
            return Err(refuse("it holds something other than curves; remove it or choose another name"));
        }
        targets.push((path, content));
    }
    Ok(targets)
}

fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned())
}

fn holds_other_data(path: &Path) -> bool {
    use std::io::Read;
    let mut head = Vec::new();
    let is_read =
        path.is_file() && fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut head)).is_ok();
    is_read && !head.is_empty() && !head.windows(4).any(|bytes| bytes == b",rho")
}

pub(super) fn write(targets: &[(&Path, Content)], analysis: &Analysis, writing: &Writing) -> Result<()> {
    for &(path, content) in targets {
        let bytes = match content {
            Content::Figure(format) => {
                analysis.panels(writing.view(), writing.title.as_deref()).render(format)?
            }
            Content::Curves => analysis.curves_csv(),
            Content::Markdown => analysis.summary().to_markdown().into_bytes(),
            Content::Latex => analysis.summary().to_latex().into_bytes(),
        };
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        folder.and_then(|()| fs::write(path, bytes)).map_err(|error| Failure::file("write", path, error))?;
        output::remark(format_args!("wrote {}", path.display()));
    }
    Ok(())
}
