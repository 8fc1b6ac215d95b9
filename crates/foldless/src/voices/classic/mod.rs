//! The MinBlep, PolyBlep, Ptr and Analog families: phase, then edges, then a filter.
//!
//! `plain` defines them, a sample at a time. `moving`, `steady` and `synced` give the same samples
//! with less work, and `routing` picks among them.

mod controls;
mod line;
mod moving;
pub mod plain;
pub mod routing;
mod steady;
mod synced;
