//! Wavetables: reading files, and preparing them. All but `prepared` runs off the audio path.

pub mod error;
mod file;
mod framing;
mod levels;
pub mod prepared;
pub mod table;
mod wav;
