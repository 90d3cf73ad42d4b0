//! Directions drawn from the secant equation, and those with a third term.

use super::classical::{hs, prp};
use super::{Direction, Products};
use crate::Parameters;

/// `HS − weight · ‖y‖² gᵀd₋/(d₋ᵀy)²`, which points downhill for any step if the weight is above 1/4.
fn corrected_hs(p: &Products, weight: f64) -> f64 {
    hs(p) - weight * (p.y_y / p.d_y) * (p.g_d / p.d_y)
}

pub(super) fn hz(p: &Products, parameters: &Parameters) -> f64 {
    let [eta] = parameters.values();
    corrected_hs(p, 2.0).max(-1.0 / (libm::sqrt(p.d_d) * eta.min(libm::sqrt(p.gp_gp))))
}

pub(super) fn dk(p: &Products) -> f64 {
    corrected_hs(p, 1.0).max(0.5 * p.g_d / p.d_d)
}

fn liao_term(p: &Products, parameters: &Parameters) -> f64 {
    let [t] = parameters.values();
    t * p.step * p.g_d / p.d_y
}

pub(super) fn dl(p: &Products, parameters: &Parameters) -> f64 {
    hs(p) - liao_term(p, parameters)
}

pub(super) fn dl_plus(p: &Products, parameters: &Parameters) -> f64 {
    hs(p).max(0.0) - liao_term(p, parameters)
}

/// Perry's β with the spectral scale `θ = sᵀs/sᵀy`.
pub(super) fn spectral(p: &Products) -> Direction {
    let theta = p.step * p.d_d / p.d_y;
    Direction { g: -theta, d: (theta * p.g_y - p.step * p.g_d) / p.d_y, y: 0.0 }
}

/// `−Hg`, where H is the BFGS update of `(sᵀy/yᵀy) I`.
pub(super) fn memoryless_bfgs(p: &Products) -> Direction {
    let gamma = p.step * p.d_y / p.y_y;
    Direction { g: -gamma, d: gamma * corrected_hs(p, 2.0), y: gamma * p.g_d / p.d_y }
}

/// It has `gᵀd = −‖g‖²` whatever the step.
pub(super) fn three_term_prp(p: &Products) -> Direction {
    Direction { g: -1.0, d: prp(p), y: -p.g_d / p.gp_gp }
}
