//! Refusing a size that the machine cannot hold. An allocation may well succeed, and get the process killed later.

use indicatif::HumanBytes;
use sysinfo::System;

use crate::exit::{Failure, Result};

/// Smaller needs are not worth asking the system about.
const SMALL: u64 = 64 << 20;

/// Checks that there is room for `count` vectors of `n` numbers.
pub(super) fn require_vectors(count: usize, n: usize) -> Result<()> {
    let needed = (n as u64).saturating_mul(count as u64).saturating_mul(size_of::<f64>() as u64);
    match (needed > SMALL).then(available).flatten() {
        Some(available) if needed > available => Err(Failure::new(format!(
            "n = {n} is too large: {count} vectors need {} of memory, and {} is available",
            HumanBytes(needed),
            HumanBytes(available)
        ))),
        _ => Ok(()),
    }
}

fn available() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory();
    let container = system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory);
    Some(system.available_memory().saturating_add(system.free_swap()).min(container))
        .filter(|&bytes| bytes > 0)
}
