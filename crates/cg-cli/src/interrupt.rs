//! Ctrl-C as a request to stop in good order.

use std::sync::atomic::{AtomicBool, Ordering};

static REQUESTED: AtomicBool = AtomicBool::new(false);

/// What a shell reports for a process ended by SIGINT.
const KILLED: i32 = 130;

/// From now on the first Ctrl-C sets [`requested`], and the second ends the process.
pub(crate) fn watch() {
    let installed = ctrlc::set_handler(|| {
        if REQUESTED.swap(true, Ordering::Relaxed) {
            std::process::exit(KILLED);
        }
    });
    if let Err(error) = installed {
        crate::output::warn(format_args!("Ctrl-C will end the run without a result: {error}"));
    }
}

pub(crate) fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
