//! Anti-aliased oscillators that stay clean under FM, PM, PWM and hard sync.
//!
//! Pick a [`Kind`], make an [`Oscillator`], and give it one [`Input`] for each of the kind's
//! [parameters](Kind::params) whenever you want a block of samples. Rendering never allocates,
//! locks or panics, and its output is finite for any input.
//!
//! ```
//! use foldless::{Input, Kind, Oscillator};
//!
//! let mut square = Oscillator::new(Kind::MinBlepSquare, 48_000.0)?;
//! let freq = Input::Constant(220.0);
//! let phase = Input::Constant(0.0);
//! let width = Input::Ramp { start: 0.5, step: -0.001 };
//! let sync = Input::Constant(0.0);
//!
//! let mut block = [0.0; 256];
//! square.process(&[freq, phase, width, sync], &mut block)?;
//! assert!((block[50] - 1.0).abs() < 1e-3 && (block[150] + 1.0).abs() < 1e-3);
//! # Ok::<(), foldless::Error>(())
//! ```

#![forbid(unsafe_code)]

/// Includes a table that the build script designed.
macro_rules! table {
    ($name:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"))
    };
}

// The folders follow a sample's way through the core, and each uses only those before it:
// simd, inputs, phase, edges, filters, tables, voices.
mod catalogue;
mod edges;
mod filters;
mod inputs;
mod oscillator;
mod phase;
mod simd;
mod tables;
mod voices;

pub use catalogue::Kind;
pub use inputs::error::Error;
pub use inputs::input::Input;
pub use inputs::param::{Control, Param};
#[doc(hidden)] // For the C ABI.
pub use inputs::signal::{CHUNK, Signal};
pub use oscillator::Oscillator;
pub use simd::isa::InstructionSet;
pub use tables::error::TableError;
pub use tables::prepared::TableView;
pub use tables::table::Table;
