//! Line searches on a scalar function.
