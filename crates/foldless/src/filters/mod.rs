//! What an edge sounds like. Only these differ between the four classic families.
//! Voices that have no edges go through a `fir` instead.

pub mod analog;
pub mod filter;
pub mod fir;
pub mod minblep;
pub mod spline;
