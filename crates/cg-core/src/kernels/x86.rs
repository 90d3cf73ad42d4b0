//! Lanes in AVX and AVX-512 registers.
//!
//! Calling instructions that the build does not promise cannot be done without
//! `unsafe`, and the crates that wrap it would double the number that a user of this one compiles. The argument is the
//! same for every block: the register types are private to this file, and the only code instantiated with them is
//! inside [`run`], after the processor has been asked. Loads and stores cover exactly the array that is borrowed.
#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::ops::{Add, Div, Mul, Sub};

use super::Simd;
use super::blocks::Task;
use super::lanes::{LANES, Lanes, Number, Portable};

#[cfg(feature = "std")]
macro_rules! available {
    ($feature:tt) => {
        std::is_x86_feature_detected!($feature)
    };
}

#[cfg(not(feature = "std"))]
macro_rules! available {
    ($feature:tt) => {
        cfg!(target_feature = $feature)
    };
}

/// Runs `task` on the widest registers that both `limit` and the processor allow.
#[inline]
pub(super) fn run<T: Task>(limit: Simd, task: T) -> f64 {
    #[target_feature(enable = "avx512f")]
    fn avx512<T: Task>(task: T) -> f64 {
        task.run::<Wide>()
    }

    #[target_feature(enable = "avx2")]
    fn avx2<T: Task>(task: T) -> f64 {
        task.run::<Halves>()
    }

    if limit == Simd::Widest && available!("avx512f") {
        // SAFETY: the processor has AVX-512F.
        unsafe { avx512(task) }
    } else if limit != Simd::Portable && available!("avx2") {
        // SAFETY: the processor has AVX2.
        unsafe { avx2(task) }
    } else {
        task.run::<Portable>()
    }
}

#[derive(Clone, Copy)]
struct Wide(__m512d);

#[derive(Clone, Copy)]
struct Halves(__m256d, __m256d);

/// Methods whose bodies are intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:tt)*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name($($argument)*) $(-> $result)? {
            // SAFETY: see the top of the file.
            unsafe { $body }
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident $method:ident $wide:ident $half:ident,)*) => {$(
        impl $trait for Wide {
            type Output = Self;
            intrinsics! { fn $method(self, other: Self) -> Self { Self($wide(self.0, other.0)) } }
        }

        impl $trait for Halves {
            type Output = Self;
            intrinsics! { fn $method(self, other: Self) -> Self { Self($half(self.0, other.0), $half(self.1, other.1)) } }
        }
    )*};
}

operators! {
    Add add _mm512_add_pd _mm256_add_pd,
    Sub sub _mm512_sub_pd _mm256_sub_pd,
    Mul mul _mm512_mul_pd _mm256_mul_pd,
    Div div _mm512_div_pd _mm256_div_pd,
}

impl Number for Wide {
    intrinsics! {
        fn splat(value: f64) -> Self { Self(_mm512_set1_pd(value)) }
        fn abs(self) -> Self { Self(_mm512_abs_pd(self.0)) }
        fn max(self, other: Self) -> Self { Self(_mm512_max_pd(self.0, other.0)) }
    }
}

impl Lanes for Wide {
    intrinsics! {
        fn load(from: &[f64; LANES]) -> Self { Self(_mm512_loadu_pd(from.as_ptr())) }
        fn store(self, to: &mut [f64; LANES]) { _mm512_storeu_pd(to.as_mut_ptr(), self.0) }
        fn widen(from: &[f32; LANES]) -> Self { Self(_mm512_cvtps_pd(_mm256_loadu_ps(from.as_ptr()))) }
        fn narrow(self, to: &mut [f32; LANES]) { _mm256_storeu_ps(to.as_mut_ptr(), _mm512_cvtpd_ps(self.0)) }
    }
}

impl Number for Halves {
    intrinsics! {
        fn splat(value: f64) -> Self { Self(_mm256_set1_pd(value), _mm256_set1_pd(value)) }
        fn abs(self) -> Self {
            let sign = _mm256_set1_pd(-0.0);
            Self(_mm256_andnot_pd(sign, self.0), _mm256_andnot_pd(sign, self.1))
        }
        fn max(self, other: Self) -> Self { Self(_mm256_max_pd(self.0, other.0), _mm256_max_pd(self.1, other.1)) }
    }
}

impl Lanes for Halves {
    intrinsics! {
        fn load(from: &[f64; LANES]) -> Self {
            Self(_mm256_loadu_pd(from.as_ptr()), _mm256_loadu_pd(from[4..].as_ptr()))
        }
        fn store(self, to: &mut [f64; LANES]) {
            _mm256_storeu_pd(to.as_mut_ptr(), self.0);
            _mm256_storeu_pd(to[4..].as_mut_ptr(), self.1);
        }
        fn widen(from: &[f32; LANES]) -> Self {
            Self(_mm256_cvtps_pd(_mm_loadu_ps(from.as_ptr())), _mm256_cvtps_pd(_mm_loadu_ps(from[4..].as_ptr())))
        }
        fn narrow(self, to: &mut [f32; LANES]) {
            _mm_storeu_ps(to.as_mut_ptr(), _mm256_cvtpd_ps(self.0));
            _mm_storeu_ps(to[4..].as_mut_ptr(), _mm256_cvtpd_ps(self.1));
        }
    }
}
