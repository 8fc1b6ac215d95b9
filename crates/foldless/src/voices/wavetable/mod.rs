//! WavetableOsc: a table is read twice a sample, at a level that suits the speed, and decimated.

mod click;
mod crossfade;
mod lookup;
mod rows;
pub mod voice;
