//! Asks Linux for huge pages for long vectors, as NumPy does for its arrays. With small pages, a short solve
//! spends a good part of its time on first touching its memory.
#![allow(unsafe_code, reason = "the system call has no safe form")]

const HUGE_PAGE: usize = 1 << 21;

/// Advises on the whole huge pages inside `block`. A refusal does no harm.
pub(super) fn advise<F>(block: &mut [F]) {
    let (start, size) = (block.as_mut_ptr().cast::<u8>(), size_of_val(block));
    if size >= 2 * HUGE_PAGE {
        let skip = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
        let length = (size - skip) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies inside the block, and this advice does not change its contents.
        unsafe { libc::madvise(start.add(skip).cast(), length, libc::MADV_HUGEPAGE) };
    }
}
