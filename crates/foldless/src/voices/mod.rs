//! Whole voices, from inputs to output.

pub mod classic;
pub mod feedback;
pub mod series;
pub mod shaper;
pub mod supersaw;
pub mod sync_saw;
pub mod voice;
pub mod wavetable;
