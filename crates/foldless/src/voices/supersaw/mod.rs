//! MinBlepSuperSaw: a stack of detuned saws, which share their inputs and a filter for each channel.

mod layout;
mod mix;
mod moving;
mod stack;
mod steady;
mod steps;
mod suspects;
mod travel;
pub mod voice;
