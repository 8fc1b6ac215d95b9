//! Reads an input over one chunk as sane values.

use super::input::{fraction, sane};
use crate::simd::number::Number;
use crate::simd::vectors::*;

/// The longest chunk: one bit of a `u64` for each sample.
pub const CHUNK: usize = 64;

/// An input over one chunk: samples if there are any, and else a ramp, which may be level.
///
/// An enum would leave fields undefined. The optimiser branches on those ahead of time, which is
/// harmless, but valgrind reports it to everyone who embeds the library.
#[doc(hidden)]
#[derive(Clone, Copy, Default)]
pub struct Signal<'a> {
    pub samples: &'a [f32],
    pub start: f32,
    pub step: f32,
    /// How many steps the ramp has taken before this chunk.
    pub taken: f32,
    /// A constant as it was given, or else NaN: for comparing with another.
    pub level: f32,
}

#[doc(hidden)]
impl<'a> Signal<'a> {
    #[inline(always)]
    pub fn of(samples: &'a [f32]) -> Self {
        Self { samples, level: f32::NAN, ..Self::default() }
    }

    /// The same in its cheapest form. Pd hands a float over as a buffer of equal values.
    #[inline(always)]
    pub fn buffer(samples: &'a [f32]) -> Self {
        match *samples {
            [first, .., last] if first.to_bits() != last.to_bits() || !are_equal(samples) => {
                Self::of(samples)
            }
            [first, ..] => Self::level(first),
            [] => Self::default(),
        }
    }

    #[inline(always)]
    pub fn level(start: f32) -> Self {
        Self { start, level: start, ..Self::default() }
    }

    /// The part of a ramp from its sample `taken` on.
    #[inline(always)]
    pub fn ramp(start: f32, step: f32, taken: usize) -> Self {
        if step.to_bits() == 0 || !step.is_normal() {
            return Self::level(start);
        }
        Self { samples: &[], start, step, taken: taken as i64 as f32, level: f32::NAN }
    }

    /// Its first `len` samples.
    #[inline(always)]
    pub fn first(&self, len: usize) -> Self {
        Self { samples: self.samples.get(..len).unwrap_or_default(), ..*self }
    }

    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.samples.is_empty() && self.step == 0.0
    }

    #[inline(always)]
    pub fn constant(self) -> Option<f32> {
        self.is_constant().then_some(sane(self.start))
    }

    /// The same but for whole cycles: a ramp's small steps would be lost on top of thousands.
    #[inline(always)]
    pub fn less_whole_cycles(self) -> Self {
        if self.step == 0.0 { self } else { Self { start: fraction(self.start), ..self } }
    }

    #[inline(always)]
    pub fn sample(self, at: usize) -> f32 {
        sane(match self.samples.get(at) {
            Some(&sample) => sample,
            None if self.step == 0.0 => self.start,
            None => (at as f32 + self.taken) * self.step + self.start,
        })
    }

    /// The values from sample `at` on. Lanes past the chunk's end are finite but meaningless.
    #[inline(always)]
    pub fn vector<S: Simd>(self, simd: S, at: usize) -> Floats<S> {
        sane_lanes(if !self.samples.is_empty() {
            load_padded(simd, self.samples, at)
        } else {
            let numbers: Floats<S> = (lane_numbers(simd) + at as i32).to_float();
            (numbers + self.taken) * self.step + self.start
        })
    }

    /// Writes a chunk of `len` samples out, in whole vectors.
    #[inline(always)]
    pub fn write<S: Simd>(self, simd: S, len: usize, to: &mut [f32]) {
        for at in vectors(len.min(CHUNK)) {
            store(self.vector(simd, at), to, at);
        }
    }

    /// Its samples in whole vectors, with zeros past `len`. Any that is not within ±`limit` has
    /// been made sane and clipped, in `room`; denormals may be left.
    #[inline(always)]
    pub fn within<'b, S: Simd>(
        &'b self,
        simd: S,
        len: usize,
        limit: f32,
        room: &'b mut Option<Aligned<[f32; CHUNK]>>,
    ) -> &'b [[f32; LANES]] {
        let count = len.min(CHUNK).div_ceil(LANES);
        if let (whole, []) = self.samples.as_chunks()
            && whole.len() == count
        {
            // As integers, NaN and infinity are the largest of all.
            let mut largest = Ints::splat(simd, 0);
            for &vector in whole {
                largest = largest.max(Floats::simd_from(simd, vector).abs().bitcast::<Ints<S>>());
            }
            if !largest.simd_gt(limit.to_bits() as i32).any_true() {
                return &whole[..count];
            }
        }
        let (signal, Aligned(samples)) = (*self, room.insert(Aligned([0.0; _])));
        out_of_line(
            simd,
            #[inline(always)]
            || {
                for at in vectors(len.min(CHUNK)) {
                    let inside = lane_numbers(simd).simd_lt((len - at) as i32);
                    store(only(inside, signal.vector(simd, at).within(-limit, limit)), samples, at);
                }
            },
        );
        &samples.as_chunks().0[..count]
    }
}

/// With no early exit, so that it is done in vectors.
#[inline(never)]
fn are_equal(samples: &[f32]) -> bool {
    samples.iter().fold(0, |bits, sample| bits | sample.to_bits() ^ samples[0].to_bits()) == 0
}

#[inline(always)]
pub fn sane_lanes<S: Simd>(raw: Floats<S>) -> Floats<S> {
    // Adding 1 to the exponent maps both its extremes, zero and all ones, below 2.
    let bits: Ints<S> = raw.bitcast();
    let odd = ((bits + (1 << 23)) & (0xfe << 23)).simd_eq(0);
    (bits & !odd.to_vector()).bitcast()
}
