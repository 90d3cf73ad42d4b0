//! One file for each family of searches.

pub(crate) mod armijo;
pub(crate) mod exact;
pub(crate) mod hager_zhang;
pub(crate) mod more_thuente;
pub(crate) mod wolfe;
