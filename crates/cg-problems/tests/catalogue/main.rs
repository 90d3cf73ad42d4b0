//! Tests that hold for every problem in the catalogue.

mod reference;
