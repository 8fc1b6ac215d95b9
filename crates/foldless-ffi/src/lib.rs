//! The C ABI of Foldless. cbindgen makes `include/foldless.h` from these sources.

mod catalogue;
mod chunks;
mod input;
mod render;
mod status;
mod table;
mod voice;

pub use catalogue::*;
pub use input::*;
pub use render::*;
pub use status::*;
pub use table::*;
pub use voice::*;

use std::ffi::c_char;

/// The release, such as "0.1.0". Later releases only ever add to this ABI.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The SIMD instructions in use: "avx2", "sse2", "neon" or "scalar".
/// The CPU is asked once, so call this at start-up to keep that off the audio thread.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_instruction_set() -> *const c_char {
    foldless::InstructionSet::best().c_name().as_ptr()
}
