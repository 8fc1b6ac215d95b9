//! How a file's bytes stand for samples.

use super::error::TableError;

const FULL_SCALE: f32 = -(i32::MIN as f32);

#[derive(Clone, Copy)]
pub enum Encoding {
    /// Of this many bytes, and with this value as full scale once it is shifted to 32 bits.
    Integer(usize, f32),
    /// An integer in the lower three of four bytes.
    Low24,
    Single,
    Double,
}

/// The little-endian number in some of these bytes.
pub fn number(bytes: &[u8], at: usize, size: usize) -> Option<usize> {
    Some(bytes.get(at..at + size)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

impl Encoding {
    /// From a WAV file's format code and bits a sample.
    pub fn of(code: usize, bits: usize) -> Option<Self> {
        match (code, bits) {
            (1, 8..=32) => Some(Self::Integer(bits.div_ceil(8), FULL_SCALE)),
            (3, 32) => Some(Self::Single),
            (3, 64) => Some(Self::Double),
            _ => None,
        }
    }

    /// For data that claims 24 bits in 4 bytes. Programs put them at either end, or get that size wrong.
    pub fn of_padded(data: &[u8], channels: usize) -> Result<Self, TableError> {
        let words = data.as_chunks::<4>().0;
        if words.iter().all(|word| word[3] == 0 || word[3] == 0xff && word[2] >= 0x80) {
            return Ok(Self::Low24);
        }
        if words.iter().all(|word| word[0] == 0) {
            return Ok(Self::Integer(4, FULL_SCALE));
        }
        // Read wrongly it is noise, whose steps have twice its own power.
        let is_a_wave = |encoding: &Self| {
            let samples =
                data.chunks_exact(encoding.bytes() * channels).map(|bytes| encoding.decode(bytes));
            let (steps, power, _) =
                samples.map(f64::from).fold((0.0, 0.0, 0.0), |(steps, power, last), now| {
                    (steps + (now - last) * (now - last), power + now * now, now)
                });
            steps < 0.3 * power
        };
        let all = [Self::Integer(3, FULL_SCALE), Self::Integer(4, FULL_SCALE), Self::Low24];
        all.into_iter().find(is_a_wave).ok_or(TableError::Padding)
    }

    pub fn bytes(self) -> usize {
        match self {
            Self::Integer(bytes, _) => bytes,
            Self::Low24 | Self::Single => 4,
            Self::Double => 8,
        }
    }

    /// The sample that these bytes start with.
    pub fn decode(self, bytes: &[u8]) -> f32 {
        let raw = bytes[..self.bytes()].iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte));
        match self {
            // These alone are unsigned.
            Self::Integer(1, _) => raw as f32 / 128.0 - 1.0,
            Self::Integer(bytes, full_scale) => {
                (raw << (32 - 8 * bytes)) as i32 as f32 / full_scale
            }
            Self::Low24 => (raw << 8) as i32 as f32 / FULL_SCALE,
            Self::Single => f32::from_bits(raw as u32),
            Self::Double => f64::from_bits(raw) as f32,
        }
    }
}
