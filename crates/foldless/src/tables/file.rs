//! Reads the first channel of a WAV or .wt file.

use super::encoding::{Encoding, number};
use super::error::TableError;
use super::framing::{self, Hint};
use super::wav::{self, Layout};
use std::io::{BufReader, Read, Seek, SeekFrom};

/// The samples, and what the file says of their frames.
pub fn read(mut file: impl Read + Seek) -> Result<(Vec<f32>, Hint), TableError> {
    let (file_size, mut header) = (file.seek(SeekFrom::End(0))?, Vec::new());
    file.rewind()?;
    file.by_ref().take(12).read_to_end(&mut header)?;
    let layout = match (header.first_chunk(), header.get(8..12)) {
        _ if header.is_empty() => return Err(TableError::Empty),
        (Some(b"RIFF" | b"RF64" | b"BW64"), Some(b"WAVE")) => wav::layout(&mut file, file_size)?,
        (Some(b"vawt"), _) => surge_layout(&header, file_size)?,
        (Some(b"RIFF"), None) => return Err(TableError::CutOff),
        _ => return Err(foreign(&header)),
    };
    // The layout lies within the file, so this is the first size that anything is allocated by.
    let mut samples = Vec::new();
    samples.try_reserve_exact(layout.samples)?;
    file.seek(SeekFrom::Start(layout.start))?;
    let (mut file, bytes) = (BufReader::new(file), layout.encoding.bytes());
    for _ in 0..layout.samples {
        let mut raw = [0; 8];
        file.read_exact(&mut raw[..bytes])?;
        file.seek_relative((bytes * (layout.channels - 1)) as i64)?;
        samples.push(layout.encoding.decode(&raw));
    }
    Ok((samples, layout.hint))
}

fn foreign(header: &[u8]) -> TableError {
    const EITHER: &str = "convert it to WAV, or read it into a buffer or an array first";
    const CONVERT: &str = "convert it to WAV";
    let (name, way) =
        match header.strip_prefix(b"\xef\xbb\xbf").unwrap_or(header).trim_ascii_start() {
            [b'F', b'O', b'R', b'M', _, _, _, _, b'A', b'I', b'F', ..] => ("AIFF", EITHER),
            [b'c', b'a', b'f', b'f', ..] => ("CAF", EITHER),
            [b'f', b'L', b'a', b'C', ..] => {
                ("FLAC", "convert it to WAV, or read it into a SuperCollider buffer first")
            }
            [b'O', b'g', b'g', b'S', ..] => ("Ogg", CONVERT),
            [b'I', b'D', b'3', ..] => ("MP3 or the like", CONVERT),
            [b'{', ..] => ("JSON, as in a .vitaltable", "export it from Vital as a .wav file"),
            _ => return TableError::Foreign,
        };
    TableError::OtherFormat(name, way)
}

/// Of Surge's .wt format.
fn surge_layout(header: &[u8], file_size: u64) -> Result<Layout, TableError> {
    const ONE_SHOT: usize = 1;
    const INTEGERS: usize = 4;
    const FULL_RANGE: usize = 8;
    let field = |at: usize, size: usize| number(header, at, size).ok_or(TableError::CutOff);
    let (frame_size, frames, flags) = (field(4, 4)?, field(8, 2)?, field(10, 2)?);
    let encoding = match (flags & INTEGERS, flags & FULL_RANGE) {
        (0, _) => Encoding::Single,
        (_, 0) => Encoding::Integer(2, (1u32 << 30) as f32),
        _ => Encoding::Integer(2, (1u32 << 31) as f32),
    };
    let (claimed, there) =
        (frame_size as u64 * frames as u64, (file_size - 12) / encoding.bytes() as u64);
    // A one-shot's header counts frames of silence that it does not store.
    let one_shot = flags & ONE_SHOT != 0;
    if there + 2 < claimed && !(one_shot && there.is_multiple_of(frame_size as u64)) {
        return Err(TableError::CutOff);
    }
    let hint = if one_shot { Hint::OneShot(frame_size) } else { Hint::Stated(frame_size) };
    Ok(Layout {
        encoding,
        channels: 1,
        start: 12,
        samples: framing::check_length(claimed.min(there))?,
        hint,
    })
}
