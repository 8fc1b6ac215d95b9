//! Why a table could not be made.

use std::collections::TryReserveError;
use std::{fmt, io};

/// The most frames that a table has...
pub const MOST_FRAMES: usize = 1024;
/// ...the most samples in one...
pub const LONGEST_FRAME: usize = 16_384;
/// ...and in all.
pub const MOST_SAMPLES: usize = 1 << 22;

/// Why a [`Table`](crate::Table) could not be made.
#[derive(Debug)]
#[non_exhaustive]
pub enum TableError {
    /// The file could not be read.
    Io(io::Error),
    /// It is neither a WAV nor a .wt file.
    Foreign,
    /// It is a format that is known but not read: its name, and the way to bring it in.
    OtherFormat(&'static str, &'static str),
    /// It has 24 bits in 4 bytes, and nothing shows which of those hold them.
    Padding,
    /// It is a WAV file of something else than integers of 8 to 32 bits or floats.
    Encoding,
    /// The file ends before its samples do.
    CutOff,
    /// There are no samples.
    Empty,
    /// There are this many samples, which is over 2^22.
    TooLong(u64),
    /// The frame size is not in 2..=16384.
    FrameSize(usize),
    /// The samples are not 1 to 1024 whole frames.
    Misfit {
        /// How many samples there are.
        samples: usize,
        /// How many a frame should have.
        frame_size: usize,
    },
    /// Nothing says how this many samples divide into frames.
    NoFrameSize(usize),
    /// There is not enough memory for the prepared table.
    OutOfMemory,
}

impl From<TryReserveError> for TableError {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

impl From<io::Error> for TableError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof { Self::CutOff } else { Self::Io(error) }
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Io(ref error) => error.fmt(out),
            Self::Foreign => write!(out, "not a WAV or .wt file"),
            Self::OtherFormat(name, way) => write!(out, "not a WAV or .wt file, but {name}; {way}"),
            Self::Padding => write!(
                out,
                "it has 24 bits in 4 bytes, and nothing shows in which three; save it again as 24 or 32 bits"
            ),
            Self::Encoding => {
                write!(out, "its samples are neither integers of 8 to 32 bits nor floats")
            }
            Self::CutOff => write!(out, "the file is cut off"),
            Self::Empty => write!(out, "it is empty"),
            Self::TooLong(samples) => {
                write!(out, "it has {samples} samples, and a table has at most {MOST_SAMPLES}")
            }
            Self::FrameSize(size) => {
                write!(out, "a frame size of {size} is not from 2 to {LONGEST_FRAME}")
            }
            Self::Misfit { samples, frame_size } => write!(
                out,
                "its {samples} samples are not 1 to {MOST_FRAMES} whole frames of {frame_size}; give a frame size that fits"
            ),
            Self::NoFrameSize(samples) => write!(
                out,
                "nothing says how its {samples} samples divide into frames; give a frame size"
            ),
            Self::OutOfMemory => write!(out, "there is not enough memory for it"),
        }
    }
}

impl std::error::Error for TableError {}
