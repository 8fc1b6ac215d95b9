//! What a caller can get wrong.

use std::fmt;

/// A misuse of [`Oscillator`](crate::Oscillator). No input *value* is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The sample rate is not a number from 0.001 to 1e9.
    SampleRate,
    /// There is not exactly one input for each of the kind's parameters.
    InputCount,
    /// An input buffer is shorter than the output.
    ShortBuffer,
    /// There is not exactly one buffer for each of the kind's outputs, or they differ in length.
    Outputs,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::SampleRate => "the sample rate must be from 0.001 to 1e9 Hz",
            Self::InputCount => "the oscillator needs one input for each of its parameters",
            Self::ShortBuffer => "an input buffer is shorter than the output",
            Self::Outputs => {
                "the oscillator needs one buffer for each of its outputs, of one length"
            }
        })
    }
}

impl std::error::Error for Error {}
