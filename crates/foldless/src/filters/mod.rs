//! What an edge sounds like. Only these differ between the four classic families.
//! The wavetable has no edges, and is decimated instead.

pub mod analog;
pub mod decimator;
pub mod filter;
pub mod minblep;
pub mod spline;
