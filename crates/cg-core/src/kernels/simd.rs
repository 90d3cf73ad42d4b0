//! The choice of instruction set.

use super::blocks::Task;

/// The widest instructions that the vector work may use. The results are the same for all; only the time differs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simd {
    /// The widest that the processor has, AVX-512 included.
    #[default]
    Widest,
    /// At most AVX2.
    Avx2,
    /// Plain scalar code, as the compiler builds it for the target.
    Portable,
}

impl Simd {
    #[inline]
    pub(super) fn run<T: Task>(self, task: T) -> f64 {
        #[cfg(target_arch = "x86_64")]
        return super::x86::run(self, task);
        #[cfg(not(target_arch = "x86_64"))]
        return task.run::<super::lanes::Portable>();
    }
}
