//! Finds how samples divide into frames.

use super::error::{LONGEST_FRAME, MOST_FRAMES, MOST_SAMPLES, TableError};

pub fn check_length(samples: u64) -> Result<usize, TableError> {
    match samples {
        0 => Err(TableError::Empty),
        _ if samples > MOST_SAMPLES as u64 => Err(TableError::TooLong(samples)),
        _ => Ok(samples as usize),
    }
}

/// The frame size of samples that do not state one.
pub fn guess(samples: usize) -> Result<usize, TableError> {
    match samples {
        // A bank from WaveEdit.
        16_384 => Ok(256),
        _ if samples.is_multiple_of(2048) => Ok(2048),
        ..=8192 => Ok(samples),
        _ => Err(TableError::NoFrameSize(samples)),
    }
}

/// How many frames there are. The last may be a sample or two short, as some editors save it.
pub fn count(samples: usize, frame_size: usize) -> Result<usize, TableError> {
    if !(2..=LONGEST_FRAME).contains(&frame_size) {
        return Err(TableError::FrameSize(frame_size));
    }
    let frames = samples.div_ceil(frame_size);
    let fits = frames <= MOST_FRAMES && frames * frame_size - samples <= (frame_size / 16).min(2);
    if fits { Ok(frames) } else { Err(TableError::Misfit { samples, frame_size }) }
}
