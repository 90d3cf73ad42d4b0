//! Wei, Yao and Liu (2006) and its descendants.

use super::Products;

/// Never negative, by Cauchy–Schwarz.
pub(super) fn wyl(p: &Products) -> f64 {
    (p.g_g - p.norm_ratio() * p.g_gp) / p.gp_gp
}

pub(super) fn nprp(p: &Products) -> f64 {
    (p.g_g - p.norm_ratio() * p.g_gp.abs()) / p.gp_gp
}

pub(super) fn vhs(p: &Products) -> f64 {
    (p.g_g - p.norm_ratio() * p.g_gp) / p.d_y
}

/// Dividing through by τ gives [`wyl`]. It is kept as printed, so that the two differ by rounding alone.
pub(super) fn amzr(p: &Products) -> f64 {
    let tau = libm::sqrt(p.gp_gp) / libm::sqrt(p.g_g);
    (tau * p.g_g - p.g_gp) / (tau * p.gp_gp)
}

pub(super) fn amri(p: &Products) -> f64 {
    (p.g_g - p.norm_ratio() * p.g_gp) / p.d_d
}

/// The second term vanishes under the exact search, the only one that its paper uses.
pub(super) fn smar(p: &Products) -> f64 {
    (p.g_g - p.norm_ratio() * p.g_d) / p.d_d
}
