//! WavetableOsc: a table is read twice a sample, at a level that suits the speed, and decimated.

mod crossfade;
mod lookup;
pub mod voice;
