//! Finds the samples of a WAV file.
//!
//! WAV crates refuse much that wavetable editors write, such as a wrong RIFF size or block align,
//! and do not give the other chunks.

use super::encoding::{Encoding, number};
use super::error::TableError;
use super::framing::{self, Hint};
use super::tags;
use std::io::{self, Read, Seek, SeekFrom};

/// No real file has more chunks, or a chunk that says anything more after this many bytes.
const MOST_CHUNKS: usize = 1024;
const LONGEST_TAG: u64 = 4 + 24 * 1025;
/// This many bytes show how 24 bits are padded.
const TELLING: u64 = 1 << 20;

/// Where a file's samples are.
pub struct Layout {
    pub encoding: Encoding,
    pub channels: usize,
    pub start: u64,
    /// In each channel.
    pub samples: usize,
    pub hint: Hint,
}

/// The first chunk of each name that matters.
#[derive(Default)]
struct Chunks {
    /// Where it starts, and the size that it claims.
    data: Option<(u64, u64)>,
    others: Vec<([u8; 4], Vec<u8>)>,
}

pub fn layout(file: &mut (impl Read + Seek), file_size: u64) -> Result<Layout, TableError> {
    let chunks = Chunks::read(file, file_size)?;
    let ((start, size), format) = chunks.data.zip(chunks.get(b"fmt ")).ok_or(TableError::CutOff)?;
    let (mut encoding, channels) = encoding(format).ok_or(TableError::Encoding)?;
    if encoding.bytes() == 3 && number(format, 12, 2) == Some(4 * channels) {
        encoding = Encoding::of_padded(&bytes_at(file, start, size.min(TELLING))?, channels)?;
    }
    let (stride, left) = ((encoding.bytes() * channels) as u64, file_size - start);
    if size > left + 2 * stride {
        return Err(TableError::CutOff);
    }
    let samples = framing::check_length(size.min(left) / stride)?;
    Ok(Layout {
        encoding,
        channels,
        start,
        samples,
        hint: tags::hint(|name| chunks.get(name), samples),
    })
}

fn encoding(format: &[u8]) -> Option<(Encoding, usize)> {
    const EXTENSIBLE: usize = 0xfffe;
    let code = number(format, if number(format, 0, 2)? == EXTENSIBLE { 24 } else { 0 }, 2)?;
    Encoding::of(code, number(format, 14, 2)?)
        .zip(number(format, 2, 2).filter(|&channels| channels > 0))
}

impl Chunks {
    fn read(file: &mut (impl Read + Seek), file_size: u64) -> io::Result<Self> {
        let (mut place, mut chunks) = (12, Self::default());
        for _ in 0..MOST_CHUNKS {
            let Some((name, mut size)) = header_at(file, place)? else { break };
            let (start, left) = (place + 8, file_size - place - 8);
            if &name == b"data" && chunks.data.is_none() {
                // A recorder or a pipe leaves the size unset, and RF64 gives it elsewhere.
                size = match size {
                    0 if !is_chunk_at(file, start, file_size)? => left,
                    0x7fff_f000 | 0x7fff_ffff | 0xffff_ffff => chunks.long_size().unwrap_or(left),
                    size => size,
                };
                chunks.data = Some((start, size));
            } else if (tags::NAMES.contains(&&name) || [b"fmt ", b"ds64"].contains(&&name))
                && chunks.get(&name).is_none()
            {
                chunks.others.push((name, bytes_at(file, start, size.min(LONGEST_TAG))?));
            }
            place = start + size.min(left);
            // An odd size has a byte of padding after it, but not from Surge.
            if size % 2 == 1 && !is_chunk_at(file, place, file_size)? {
                place += 1;
            }
        }
        Ok(chunks)
    }

    fn get(&self, name: &[u8; 4]) -> Option<&[u8]> {
        self.others.iter().find(|(known, _)| known == name).map(|(_, bytes)| &bytes[..])
    }

    fn long_size(&self) -> Option<u64> {
        Some(u64::from_le_bytes(*self.get(b"ds64")?.get(8..)?.first_chunk()?))
            .filter(|&size| size > 0)
    }
}

/// As many of them as there are.
fn bytes_at(file: &mut (impl Read + Seek), place: u64, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(place))?;
    file.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A chunk's name and size.
fn header_at(file: &mut (impl Read + Seek), place: u64) -> io::Result<Option<([u8; 4], u64)>> {
    Ok(match *bytes_at(file, place, 8)?.as_chunks().0 {
        [name, size] => Some((name, u32::from_le_bytes(size).into())),
        _ => None,
    })
}

fn is_chunk_at(file: &mut (impl Read + Seek), place: u64, file_size: u64) -> io::Result<bool> {
    Ok(header_at(file, place)?.is_some_and(|(name, size)| {
        let is_a_word = name[0].is_ascii_alphabetic()
            && name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b' ');
        &name == b"data" || is_a_word && place + 8 + size <= file_size
    }))
}
