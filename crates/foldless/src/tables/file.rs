//! Reads the first channel of a WAV or .wt file.

use super::error::TableError;
use super::framing;
use super::wav::{self, Encoding, Layout, number};
use std::io::{BufReader, Read, Seek, SeekFrom};

/// The samples, and the frame size if the file states one.
pub fn read(mut file: impl Read + Seek) -> Result<(Vec<f32>, Option<usize>), TableError> {
    let (file_size, mut header) = (file.seek(SeekFrom::End(0))?, Vec::new());
    file.rewind()?;
    file.by_ref().take(12).read_to_end(&mut header)?;
    let layout = match (header.first_chunk(), header.get(8..12)) {
        _ if header.is_empty() => return Err(TableError::Empty),
        (Some(b"RIFF"), Some(b"WAVE")) => wav::layout(&mut file, file_size)?,
        (Some(b"vawt"), _) => surge_layout(&header, file_size).ok_or(TableError::CutOff)?,
        (Some(b"RIFF"), None) => return Err(TableError::CutOff),
        _ => return Err(TableError::Foreign),
    };
    // The layout lies within the file, so this is the first size that anything is allocated by.
    let mut samples = vec![0.0; framing::check_length(layout.samples)?];
    file.seek(SeekFrom::Start(layout.start))?;
    let (mut file, bytes) = (BufReader::new(file), layout.encoding.bytes());
    for sample in &mut samples {
        let mut raw = [0; 8];
        file.read_exact(&mut raw[..bytes])?;
        file.seek_relative((bytes * (layout.channels - 1)) as i64)?;
        *sample = decode(layout.encoding, u64::from_le_bytes(raw));
    }
    Ok((samples, layout.frame_size))
}

fn decode(encoding: Encoding, raw: u64) -> f32 {
    match encoding {
        // These alone are unsigned.
        Encoding::Integer(1, _) => raw as f32 / 128.0 - 1.0,
        Encoding::Integer(bytes, full_scale) => {
            (raw << (32 - 8 * bytes)) as i32 as f32 / full_scale
        }
        Encoding::Single => f32::from_bits(raw as u32),
        Encoding::Double => f64::from_bits(raw) as f32,
    }
}

/// Of Surge's .wt format; `None` if the file is cut off.
fn surge_layout(header: &[u8], file_size: u64) -> Option<Layout> {
    const ONE_SHOT: usize = 1;
    const INTEGERS: usize = 4;
    const FULL_RANGE: usize = 8;
    let (frame_size, frames, flags) =
        (number(header, 4, 4)?, number(header, 8, 2)?, number(header, 10, 2)?);
    let encoding = match (flags & INTEGERS, flags & FULL_RANGE) {
        (0, _) => Encoding::Single,
        (_, 0) => Encoding::Integer(2, (1u32 << 30) as f32),
        _ => Encoding::Integer(2, (1u32 << 31) as f32),
    };
    let (claimed, there) =
        (frame_size as u64 * frames as u64, file_size.checked_sub(12)? / encoding.bytes() as u64);
    // A one-shot's header counts frames of silence that it does not store.
    let whole =
        there + 2 >= claimed || flags & ONE_SHOT != 0 && there.is_multiple_of(frame_size as u64);
    whole.then_some(Layout {
        encoding,
        channels: 1,
        start: 12,
        samples: claimed.min(there),
        frame_size: Some(frame_size),
    })
}
