//! MinBlepSuperSaw: a stack of detuned saws, which share their inputs and a filter for each channel.

mod layout;
mod mix;
mod saw;
pub mod voice;
