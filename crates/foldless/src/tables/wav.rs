//! Finds the samples of a WAV file, and what it says of its frame size.
//!
//! WAV crates refuse much that wavetable editors write, such as a wrong RIFF size or block align,
//! and do not give the other chunks. Neither number is needed, so neither is read here.

use super::error::TableError;
use std::io::{Read, Seek, SeekFrom};

/// No real file has more chunks, or a chunk that says anything more after this many bytes.
const MOST_CHUNKS: usize = 1024;
const LONGEST_TAG: u64 = 4 + 24 * 1025;

#[derive(Clone, Copy)]
pub enum Encoding {
    /// Of this many bytes, and with this value as full scale once it is shifted to 32 bits.
    Integer(usize, f32),
    Single,
    Double,
}

/// Where a file's samples are.
pub struct Layout {
    pub encoding: Encoding,
    pub channels: usize,
    pub start: u64,
    /// In each channel.
    pub samples: u64,
    pub frame_size: Option<usize>,
}

impl Encoding {
    pub fn bytes(self) -> usize {
        match self {
            Self::Integer(bytes, _) => bytes,
            Self::Single => 4,
            Self::Double => 8,
        }
    }
}

/// The little-endian number in some of these bytes.
pub fn number(bytes: &[u8], at: usize, size: usize) -> Option<usize> {
    Some(bytes.get(at..at + size)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

pub fn layout(file: &mut (impl Read + Seek), file_size: u64) -> Result<Layout, TableError> {
    let (mut place, mut data, mut tags) = (12, None, Vec::new());
    for _ in 0..MOST_CHUNKS {
        let Some(left) = file_size.checked_sub(place + 8) else { break };
        let mut header = [[0; 4]; 2];
        file.seek(SeekFrom::Start(place))?;
        file.read_exact(header.as_flattened_mut())?;
        let (name, mut size) = (header[0], u64::from(u32::from_le_bytes(header[1])));
        if &name == b"data" && data.is_none() {
            // A program that writes to a pipe cannot go back to fill the size in.
            if [0x7fff_f000, 0x7fff_ffff, 0xffff_ffff].contains(&size) {
                size = size.min(left);
            }
            data = Some((place + 8, size, left));
        } else if [b"fmt ", b"clm ", b"uhWT", b"cue ", b"srge", b"srgo", b"smpl"].contains(&&name)
            && tags.iter().all(|(known, _)| *known != name)
        {
            let mut bytes = Vec::new();
            file.by_ref().take(size.min(LONGEST_TAG)).read_to_end(&mut bytes)?;
            tags.push((name, bytes));
        }
        place += 8 + size.next_multiple_of(2);
    }
    let tag =
        |name: &[u8; 4]| tags.iter().find(|(known, _)| known == name).map(|(_, bytes)| &bytes[..]);
    let ((start, size, left), format) = data.zip(tag(b"fmt ")).ok_or(TableError::CutOff)?;
    let (encoding, channels) = encoding(format).ok_or(TableError::Encoding)?;
    let stride = (encoding.bytes() * channels) as u64;
    if size > left + 2 * stride {
        return Err(TableError::CutOff);
    }
    let samples = size.min(left) / stride;
    let stated = [
        tag(b"clm ").and_then(serum_size),
        tag(b"uhWT").and_then(|bytes| number(bytes, 8, 4)),
        tag(b"cue ").and_then(cue_spacing),
        tag(b"srge").or(tag(b"srgo")).and_then(|bytes| number(bytes, 4, 4)),
        tag(b"smpl").and_then(|bytes| loop_length(bytes, samples)),
    ];
    let frame_size = stated.into_iter().flatten().find(|&size| size > 0);
    Ok(Layout { encoding, channels, start, samples, frame_size })
}

fn encoding(format: &[u8]) -> Option<(Encoding, usize)> {
    const EXTENSIBLE: usize = 0xfffe;
    let code = number(format, if number(format, 0, 2)? == EXTENSIBLE { 24 } else { 0 }, 2)?;
    let encoding = match (code, number(format, 14, 2)?) {
        (1, bits @ 8..=32) => Encoding::Integer(bits.div_ceil(8), -(i32::MIN as f32)),
        (3, 32) => Encoding::Single,
        (3, 64) => Encoding::Double,
        _ => return None,
    };
    Some((encoding, number(format, 2, 2).filter(|&channels| channels > 0)?))
}

/// From text such as `<!>2048 01000000 wavetable`.
fn serum_size(text: &[u8]) -> Option<usize> {
    let digits = text.get(3..)?.trim_ascii_start().split(|byte| !byte.is_ascii_digit()).next()?;
    str::from_utf8(digits).ok()?.parse().ok()
}

fn cue_spacing(cues: &[u8]) -> Option<usize> {
    let points = cues.get(4..)?.chunks_exact(24).take(number(cues, 0, 4)?);
    let places: Vec<usize> = points.filter_map(|point| number(point, 20, 4)).collect();
    let mut gaps = places.windows(2).map(|pair| pair[1].checked_sub(pair[0]));
    let first = gaps.next()?;
    first.filter(|_| gaps.all(|gap| gap == first))
}

/// A loop's end is its last sample, but some programs write the one after.
fn loop_length(sampler: &[u8], samples: u64) -> Option<usize> {
    number(sampler, 28, 4).filter(|&loops| loops > 0)?;
    let short =
        number(sampler, 48, 4)?.checked_sub(number(sampler, 44, 4)?).filter(|&gap| gap > 0)? as u64;
    let exclusive = samples.is_multiple_of(short) && !samples.is_multiple_of(short + 1);
    usize::try_from(samples.min(short + u64::from(!exclusive))).ok()
}
