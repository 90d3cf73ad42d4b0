//! The computer that the figures come from.

use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

fn system() -> System {
    let wanted = RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing());
    System::new_with_specifics(wanted.with_memory(MemoryRefreshKind::nothing().with_ram()))
}

pub(crate) fn describe() -> String {
    let system = system();
    format!(
        "{} ({}), {} cores, {:.0} GB, {}",
        system.cpus().first().map_or("unknown processor", |cpu| cpu.brand().trim()),
        std::env::consts::ARCH,
        system.cpus().len(),
        system.total_memory() as f64 / 1e9,
        System::long_os_version().unwrap_or_else(|| std::env::consts::OS.into()),
    )
}

/// The bytes that can be allocated without swapping or passing a container's limit.
pub(crate) fn available_memory() -> u64 {
    let system = system();
    let container = system.cgroup_limits().map(|limits| limits.total_memory.saturating_sub(limits.rss));
    system.available_memory().min(container.unwrap_or(u64::MAX))
}
