//! WavetableOsc: a table is read twice a sample, at a level that suits the speed, and decimated.
//! `plain` defines that, and `modulated` does it in vectors. While nothing moves fast, `direct` gives
//! the same band from one row that is read once a sample.

mod click;
mod crossfade;
mod direct;
mod level;
mod line;
mod modulated;
mod motion;
mod output;
mod places;
mod plain;
mod reader;
mod route;
mod swap;
pub mod voice;
