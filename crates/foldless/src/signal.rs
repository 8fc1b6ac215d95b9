//! Reads an input over one chunk as vectors of sane values.

use crate::chunk::CHUNK;
use crate::input::sane;
use crate::simd::*;

/// Samples if there are any, and else a ramp, which may be level.
///
/// An enum would leave fields undefined. The optimiser branches on those ahead of time, which is
/// harmless, but valgrind reports it to everyone who embeds the library.
#[derive(Clone, Copy, Default)]
pub(crate) struct Signal<'a> {
    pub samples: &'a [f32],
    pub start: f32,
    pub step: f32,
    /// How many steps the ramp has taken before this chunk.
    pub offset: f32,
}

impl Signal<'_> {
    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.samples.is_empty() && self.step == 0.0
    }

    #[inline(always)]
    pub fn constant(self) -> Option<f32> {
        self.is_constant().then_some(sane(self.start))
    }

    /// The values from sample `at` on. Lanes past the chunk's end are finite but meaningless.
    #[inline(always)]
    pub fn vector<S: Simd>(self, simd: S, at: usize) -> Floats<S> {
        sane_lanes(if !self.samples.is_empty() {
            load_padded(simd, self.samples, at)
        } else if self.step == 0.0 {
            Floats::splat(simd, self.start)
        } else {
            let numbers: Floats<S> = (lane_numbers(simd) + at as i32).to_float();
            (numbers + self.offset) * sane(self.step) + self.start
        })
    }

    /// The values of a chunk of `len` samples.
    #[inline(always)]
    pub fn to_array<S: Simd>(self, simd: S, len: usize) -> [f32; CHUNK] {
        let mut values = [0.0; CHUNK];
        self.for_each(
            simd,
            len,
            #[inline(always)]
            |at, vector| store(vector, &mut values, at),
        );
        values
    }

    /// Calls `each(at, vector)` over a chunk of `len` samples, deciding on the form only once.
    #[inline(always)]
    pub fn for_each<S: Simd>(self, simd: S, len: usize, mut each: impl FnMut(usize, Floats<S>)) {
        if let Some(samples) = self.samples.get(..len) {
            for at in vectors(len) {
                each(at, sane_lanes(load_padded(simd, samples, at)));
            }
        } else {
            for at in vectors(len) {
                each(at, self.vector(simd, at));
            }
        }
    }
}

#[inline(always)]
fn sane_lanes<S: Simd>(raw: Floats<S>) -> Floats<S> {
    // Adding 1 to the exponent maps both its extremes, zero and all ones, below 2.
    let bits: Ints<S> = raw.bitcast();
    let odd = ((bits + (1 << 23)) & (0xfe << 23)).simd_eq(0);
    (bits & !odd.to_vector()).bitcast()
}
