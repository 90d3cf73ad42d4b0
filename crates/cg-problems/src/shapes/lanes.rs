//! The order in which terms are added, and the choice of instruction set.
//!
//! Term k goes to lane k mod [`LANES`], and the lanes are folded in halves at the end. Within a block of
//! terms no addition depends on another, so the compiler may use vectors of any width without changing a bit.

/// Enough terms in a block to hide the set-up of a vector loop, few enough to clear and fold in nanoseconds.
pub(super) const LANES: usize = 64;

/// Fewer terms than this are added one after another, which is quicker than setting up the lanes.
pub(super) const FEW_TERMS: usize = 16;

/// 0, 1, 2, …: AVX2 cannot convert a vector of 64-bit indices to floats, but it can load them.
pub(super) static OFFSETS: [f64; LANES] = {
    let mut offsets = [0.0; LANES];
    let mut lane = 0;
    while lane < LANES {
        offsets[lane] = lane as f64;
        lane += 1;
    }
    offsets
};

/// `M` sums in progress.
#[repr(align(32))]
pub(super) struct Lanes<const M: usize>([[f64; LANES]; M]);

impl<const M: usize> Lanes<M> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self([[0.0; LANES]; M])
    }

    #[inline(always)]
    pub(super) fn add(&mut self, lane: usize, values: [f64; M]) {
        for (lanes, value) in self.0.iter_mut().zip(values) {
            lanes[lane] += value;
        }
    }

    #[inline(always)]
    pub(super) fn totals(&mut self) -> [f64; M] {
        self.0.each_mut().map(fold)
    }
}

fn fold(lanes: &mut [f64; LANES]) -> f64 {
    let mut width = LANES / 2;
    while width > 0 {
        for lane in 0..width {
            lanes[lane] += lanes[lane + width];
        }
        width /= 2;
    }
    lanes[0]
}

/// Adds one term's values to sums that are taken in sequence.
#[inline(always)]
pub(super) fn accumulate<const M: usize>(sums: &mut [f64; M], values: [f64; M]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += value;
    }
}

/// Runs `pass` compiled for AVX2 where the processor has it. Not inlined, to keep short sums' frames small.
#[inline(never)]
pub(super) fn vectorized<R>(pass: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = pulp::x86::V3::try_new() {
        #[cfg(test)]
        if tests::BASELINE_ONLY.get() {
            return pass();
        }
        return avx2.vectorize(pass);
    }
    pass()
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    thread_local!(pub(super) static BASELINE_ONLY: Cell<bool> = const { Cell::new(false) });

    #[test]
    fn every_instruction_set_gives_the_same_bits() {
        for problem in crate::all() {
            let n = problem.sizes().nearest(333);
            let x: Vec<f64> = (0..n).map(|i| libm::sin(i as f64)).collect();
            let [widest, baseline] = [false, true].map(|baseline_only| {
                BASELINE_ONLY.set(baseline_only);
                let mut results = vec![0.0; n];
                let values = [problem.evaluate(&x, &mut results).unwrap(), problem.value(&x).unwrap()];
                results.into_iter().chain(values).map(f64::to_bits).collect::<Vec<_>>()
            });
            assert_eq!(widest, baseline, "{}", problem.id());
        }
    }
}
