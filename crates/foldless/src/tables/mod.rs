//! Wavetables: reading files, and preparing them. Only `prepared` and `interpolator` run on the
//! audio path.

pub mod error;
mod file;
mod framing;
pub mod interpolator;
mod levels;
pub mod prepared;
pub mod table;
mod wav;
