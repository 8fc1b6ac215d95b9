//! Wavetables: reading files, and preparing them. Only `prepared` and `interpolator` run on the
//! audio path.

mod encoding;
pub mod error;
mod file;
mod framing;
mod guess;
pub mod interpolator;
mod levels;
pub mod prepared;
pub mod table;
mod tags;
mod wav;
