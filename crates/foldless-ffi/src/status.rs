//! Error codes.

use foldless::Error;
use std::ffi::c_char;

/// What a call returns.
#[repr(i32)]
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldlessStatus {
    /// Success.
    Ok = 0,
    /// A pointer is null.
    NullPointer = 1,
    /// There is no oscillator of this number.
    UnknownKind = 2,
    /// The sample rate is not a number from 0.001 to 1e9.
    BadSampleRate = 3,
    /// The memory is too small or misaligned, or a buffer partly overlaps the output.
    BadMemory = 4,
    /// The number or index of inputs does not fit the oscillator.
    BadInputCount = 5,
    /// The memory holds no voice: `foldless_init` failed or was not called.
    NotInitialised = 6,
    /// A fault in Foldless itself.
    Internal = 7,
    /// The number of outputs does not fit the oscillator.
    BadOutputCount = 8,
    /// The floats are not those of a prepared table.
    BadTable = 9,
}

impl From<Result<(), Error>> for FoldlessStatus {
    #[inline]
    fn from(result: Result<(), Error>) -> Self {
        match result {
            Ok(()) => Self::Ok,
            Err(Error::SampleRate) => Self::BadSampleRate,
            Err(Error::InputCount) => Self::BadInputCount,
            Err(Error::Outputs) => Self::BadOutputCount,
            Err(_) => Self::Internal,
        }
    }
}

/// A status in words. Never null.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_status_message(status: i32) -> *const c_char {
    let messages = [
        c"no error",
        c"a pointer is null",
        c"unknown oscillator",
        c"the sample rate must be from 0.001 to 1e9 Hz",
        c"memory is too small, misaligned or partly overlapping",
        c"wrong number of inputs",
        c"the voice is not initialised",
        c"internal error",
        c"wrong number of outputs",
        c"not a prepared table",
    ];
    let known = usize::try_from(status).ok().and_then(|index| messages.get(index));
    known.unwrap_or(&c"unknown status").as_ptr()
}
