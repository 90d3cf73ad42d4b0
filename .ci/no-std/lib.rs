//! Fails to compile if cg-core or anything under it links `std`, whose panic handler would clash with this one.
#![no_std]

pub use cg_core::minimize;

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
