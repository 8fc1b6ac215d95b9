//! Freq, phase and width as positions in the cycle, and when sync restarts it.

pub mod accumulator;
pub mod master;
pub mod path;
pub mod phasor;
pub mod position;
pub mod sync_detector;
