//! Finds how samples divide into frames.

use super::error::{LONGEST_FRAME, MOST_FRAMES, MOST_SAMPLES, TableError};

/// Some editors save the last frame this many samples short at most...
pub const SHORT: usize = 2;
/// ...and an interpolating reader needs up to this many more.
pub const GUARD_POINTS: usize = 3;

/// What a file says of its frames.
#[derive(Clone, Copy)]
pub enum Hint {
    None,
    Stated(usize),
    /// It is a sound, that has been cut into pieces of this size.
    OneShot(usize),
    /// A loop of this length spans it all.
    WholeLoop(usize),
}

pub fn check_length(samples: u64) -> Result<usize, TableError> {
    match samples {
        0 => Err(TableError::Empty),
        _ if samples > MOST_SAMPLES as u64 => Err(TableError::TooLong(samples)),
        _ => Ok(samples as usize),
    }
}

/// The samples of the whole frames, of which the last may be `SHORT`.
pub fn whole_frames(samples: &[f32], frame_size: usize) -> Result<&[f32], TableError> {
    if !(2..=LONGEST_FRAME).contains(&frame_size) {
        return Err(TableError::FrameSize(frame_size));
    }
    let whole = match samples.len() % frame_size {
        over if frame_size - over <= (frame_size / 16).min(SHORT) => samples,
        // As in an array for tabosc4~, the first of three comes before the cycle.
        GUARD_POINTS => &samples[1..samples.len() - 2],
        over => &samples[..samples.len() - over],
    };
    let fits = (1..=MOST_FRAMES).contains(&whole.len().div_ceil(frame_size));
    if fits { Ok(whole) } else { Err(TableError::Misfit { samples: samples.len(), frame_size }) }
}
