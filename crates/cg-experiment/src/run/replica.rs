//! Starts perturbed in the last bits, which show how much of a result is rounding noise.

/// The largest move, in units in the last place: about 3e-14 of the value.
const MAX_ULPS: i64 = 128;

/// The start of replica `replica` ≥ 1.
///
/// Equal coordinates move together. Rounding treats the equal blocks of a separable function alike, so a
/// run from a repeated pattern stays in a subspace of low dimension; moving the blocks apart would make
/// the problem harder rather than noisier. For the same reason zeros stay, unless there is nothing else
/// to move. The first 256 replicas of a start all differ.
pub(crate) fn perturbed(start: &[f64], seed: u64, replica: u32) -> Vec<f64> {
    if start.iter().all(|&value| value == 0.0) {
        return vec![ulps(0.0, seed, replica) as f64 * f64::EPSILON; start.len()];
    }
    let nudge = |value: f64| {
        let moved = f64::from_bits(value.to_bits().wrapping_add_signed(ulps(value, seed, replica)));
        if value.is_normal() && moved.is_normal() { moved } else { value }
    };
    start.iter().copied().map(nudge).collect()
}

/// A non-zero move. An odd stride visits each of the 256 moves once before it repeats.
fn ulps(value: f64, seed: u64, replica: u32) -> i64 {
    let hash = mix(mix(seed) ^ value.to_bits());
    let stride = (hash >> 32) | 1;
    let slot = hash.wrapping_add(stride.wrapping_mul(replica.into())) % (2 * MAX_ULPS as u64);
    let offset = slot as i64 - MAX_ULPS;
    if offset < 0 { offset } else { offset + 1 }
}

/// The output function of SplitMix64 (Steele, Lea and Flood 2014).
fn mix(state: u64) -> u64 {
    let z = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::perturbed;

    #[test]
    fn replicas_differ_from_the_start_and_from_each_other_in_the_last_bits_only() {
        for start in [5.0, -1.2, 1e-200, 0.0] {
            let moved: Vec<f64> = (1..=256).map(|replica| perturbed(&[start], 7, replica)[0]).collect();
            let scale = if start == 0.0 { 1.0 } else { f64::abs(start) };
            assert!(moved.iter().all(|&x| x != start && (x - start).abs() <= 3e-14 * scale));
            assert_eq!(moved.iter().map(|x| x.to_bits()).collect::<HashSet<_>>().len(), 256);
        }
    }

    #[test]
    fn equal_coordinates_stay_equal_and_zeros_stay_zero() {
        let x = perturbed(&[3.0, 0.0, -1.0, 3.0, 0.0, -1.0], 0, 1);
        assert_eq!(x[..3], x[3..]);
        assert_eq!(x[1], 0.0);
    }

    #[test]
    fn the_seed_chooses_the_moves() {
        assert_ne!(perturbed(&[1.5, 2.5, 3.5], 0, 1), perturbed(&[1.5, 2.5, 3.5], 1, 1));
    }

    #[test]
    fn extreme_values_stay_finite() {
        let start = [f64::MAX, f64::MIN, 5e-324, -5e-324];
        assert!((1..=256).all(|replica| perturbed(&start, 0, replica).iter().all(|x| x.is_finite())));
    }
}
