//! The Blit and Dsf families: a closed-form impulse train and its integrals.
//!
//! The train is integrated over *phase*, anew for each sample (see `integral`), and not by a
//! running sum over time. So there is no integrator state to leak, drift or be left wrong by a
//! jump in pitch: each sample is the band-limited wave for its phase and its speed.

mod angles;
mod integral;
mod memo;
mod partials;
mod speed;
pub mod train;
pub mod voice;
mod wave;
pub mod waves;
