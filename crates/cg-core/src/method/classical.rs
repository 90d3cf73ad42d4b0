//! The six classical formulas. With exact steps on a quadratic, all are linear CG.

use super::Products;

pub(super) fn fr(p: &Products) -> f64 {
    p.g_g / p.gp_gp
}

pub(super) fn prp(p: &Products) -> f64 {
    p.g_y / p.gp_gp
}

pub(super) fn hs(p: &Products) -> f64 {
    p.g_y / p.d_y
}

pub(super) fn ls(p: &Products) -> f64 {
    p.g_y / -p.gp_d
}

pub(super) fn cd(p: &Products) -> f64 {
    p.g_g / -p.gp_d
}

pub(super) fn dy(p: &Products) -> f64 {
    p.g_g / p.d_y
}
