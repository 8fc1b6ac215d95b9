//! What an edge sounds like. Only these differ between the four classic families.

pub mod analog;
pub mod filter;
pub mod minblep;
pub mod spline;
