//! Drives real scsynth, supernova, sclang and pd, with no sound card.

#[cfg(feature = "jobs")]
mod jobs;
pub mod pd;
pub mod process;
pub mod sc;
pub mod wav;

#[cfg(feature = "jobs")]
pub use jobs::{Host, Job};
