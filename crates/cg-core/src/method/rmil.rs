//! Rivaie et al. (2012) and its descendants, which divide by `‖d₋‖²`.

use super::Products;

pub(super) fn rmil(p: &Products) -> f64 {
    p.g_y / p.d_d
}

/// As Sulaiman et al. (2021) print it, with an absolute value.
pub(super) fn rmil_plus(p: &Products) -> f64 {
    if p.g_gp.abs() <= p.g_g { rmil(p) } else { 0.0 }
}

/// Without the absolute value. With this form hRMIL would be RMIL+ itself.
pub(super) fn rmil_plus_dai(p: &Products) -> f64 {
    if (0.0..=p.g_g).contains(&p.g_gp) { rmil(p) } else { 0.0 }
}

pub(super) fn rmil_star(p: &Products) -> f64 {
    (p.g_y - p.g_d) / p.d_d
}

pub(super) fn hrmil(p: &Products) -> f64 {
    if (0.0..=p.g_g / p.d_d).contains(&rmil_plus(p)) { rmil_plus(p) } else { rmil_star(p) }
}
