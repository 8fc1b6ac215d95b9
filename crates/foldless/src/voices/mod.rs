//! Whole voices, from inputs to output.

pub mod classic;
pub mod series;
pub mod voice;
