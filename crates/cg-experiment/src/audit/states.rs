//! The situations in which a β can be asked for. Three vectors span three dimensions at most, so ℝ³ has them all.

use cg_core::Products;
use oorandom::Rand64;
use serde::Serialize;

/// Everything that a β depends on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct State {
    /// The new gradient.
    pub g: [f64; 3],
    /// The previous gradient.
    pub gp: [f64; 3],
    /// The previous direction, which points downhill: g₋ᵀd₋ < 0.
    pub d: [f64; 3],
    /// The step along `d`.
    pub alpha: f64,
    /// The new value of f.
    pub f: f64,
    /// The previous value, which is no lower.
    pub fp: f64,
}

impl State {
    /// The inner products of the vectors, with α and the values of f.
    pub fn products(&self) -> Products {
        let mut products = Products::of(&self.g, &self.gp, &self.d, self.alpha);
        (products.f, products.f_previous) = (self.f, self.fp);
        products
    }

    /// Small whole numbers in a plane, which a reader can check by hand.
    pub(super) fn small(random: &mut Rand64, largest: u64) -> Self {
        let mut vector = || {
            [1.0, 1.0, 0.0]
                .map(|used| used * (random.rand_range(0..2 * largest + 1) as f64 - largest as f64) + 0.0)
        };
        loop {
            let state = Self { g: vector(), gp: vector(), d: vector(), alpha: 1.0, f: 1.0, fp: 2.0 };
            let products = state.products();
            if products.gp_d < 0.0 && products.g_g > 0.0 {
                return state;
            }
        }
    }
}

/// Where the new gradient lies. Each family reaches, with its own knobs, a corner that the others almost never do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    General,
    /// Close to the previous gradient.
    ShortStep,
    /// After exact searches: gᵀd₋ = 0 and g₋ᵀd₋ = −‖g₋‖².
    Exact,
    NearlyExact,
}

const KNOBS: usize = 9;

/// The first knobs set sizes that have units, and range this much more widely than the ratios that follow.
const WITH_UNITS: usize = 4;
const UNITS_WIDER: f64 = 2.5;

/// The most decades that a ratio can be from 1. No product of the vectors overflows.
const FARTHEST: f64 = 20.0;

/// A [`State`] as signed powers of ten, every setting of which is valid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knobs {
    family: Family,
    decades: [f64; KNOBS],
    signs: [f64; KNOBS],
}

fn symmetric(random: &mut Rand64) -> f64 {
    2.0 * random.rand_float() - 1.0
}

impl Knobs {
    /// Ratios within `spread` decades of 1. Some are exactly 1, as after a restart or a unit step.
    pub(super) fn random(random: &mut Rand64, family: Family, spread: f64) -> Self {
        let decades = [(); KNOBS]
            .map(|()| if random.rand_range(0..16) == 0 { 0.0 } else { spread * symmetric(random) });
        Self { family, decades, signs: [(); KNOBS].map(|()| symmetric(random).signum()) }
    }

    /// One knob turned by up to `reach` decades, and now and then its sign changed.
    pub(super) fn nudged(mut self, random: &mut Rand64, reach: f64) -> Self {
        let knob = random.rand_range(0..KNOBS as u64) as usize;
        self.decades[knob] = (self.decades[knob] + reach * symmetric(random)).clamp(-FARTHEST, FARTHEST);
        if random.rand_range(0..16) == 0 {
            self.signs[knob] = -self.signs[knob];
        }
        self
    }

    pub(super) fn family(&self) -> Family {
        self.family
    }

    pub(super) fn state(&self) -> State {
        let [scale, alpha, f, decrease, length, sideways, a, b, c] = std::array::from_fn(|knob| {
            self.signs[knob]
                * libm::exp10(self.decades[knob] * if knob < WITH_UNITS { UNITS_WIDER } else { 1.0 })
        });
        let (g, d) = match self.family {
            // Centred on a gradient that has shrunk a little, as in real runs, where gᵀy takes either sign.
            Family::General => ([a, b, c].map(|x| x / 4.0), [-length.abs(), length * sideways, 0.0]),
            Family::ShortStep => ([1.0 + a, b, c], [-length.abs(), length * sideways, 0.0]),
            Family::Exact => ([b * sideways, b, c], [-1.0, sideways, 0.0]),
            Family::NearlyExact => ([b * sideways + a, b, c], [-1.0, sideways, 0.0]),
        };
        let [g, gp, d] = [g, [1.0, 0.0, 0.0], d].map(|vector| vector.map(|x| x * scale.abs()));
        State { g, gp, d, alpha: alpha.abs(), f, fp: f + decrease.abs() }
    }

    /// The products of [`state`](Self::state), with a slope that should be zero made exactly so.
    pub(super) fn products(&self) -> Products {
        let mut products = self.state().products();
        if self.family == Family::Exact {
            (products.g_d, products.d_y) = (0.0, products.gp_gp);
        }
        products
    }
}
