//! Slow `f64` references that share no code with the audio path.

pub mod additive;
pub mod analog;
pub mod curves;
pub mod fourier;
pub mod naive;
pub mod textbook;
