//! Progress on stderr. It is drawn only on a terminal, and is cleared when dropped.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates in this file are valid");
    bar.with_style(style.progress_chars("=> ")).with_finish(ProgressFinish::AndClear)
}

/// A bar over runs.
pub(crate) fn runs() -> ProgressBar {
    styled(ProgressBar::no_length(), "[{bar:30}] {pos}/{len} runs, {elapsed} {wide_msg}")
}

/// One line, for work of unknown length; change it with `set_message`.
pub(crate) fn line() -> ProgressBar {
    styled(ProgressBar::no_length(), "{elapsed} {wide_msg}")
}
