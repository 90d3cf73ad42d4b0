//! Al-Bayati and Al-Assady (1986), and the scaled forms of Al-Bayati and Jameel (2013). None is linear CG on a
//! quadratic, and the scaled forms can point uphill.

use super::Products;
use crate::Parameters;

pub(super) fn ba1(p: &Products) -> f64 {
    p.y_y / -p.gp_d
}

pub(super) fn ba2(p: &Products) -> f64 {
    p.y_y / p.gp_gp
}

pub(super) fn ba3(p: &Products) -> f64 {
    p.y_y / p.d_y
}

/// `N/w`, which is `‖y‖²` when `u = v = w`.
fn numerator(p: &Products, parameters: &Parameters) -> f64 {
    let [u, v, w] = parameters.values();
    (u * (p.g_g + p.gp_gp) - 2.0 * v * p.g_gp) / w
}

pub(super) fn new1(p: &Products, parameters: &Parameters) -> f64 {
    numerator(p, parameters) / -p.gp_d
}

pub(super) fn new2(p: &Products, parameters: &Parameters) -> f64 {
    numerator(p, parameters) / p.gp_gp
}

pub(super) fn new3(p: &Products, parameters: &Parameters) -> f64 {
    numerator(p, parameters) / p.d_y
}
