//! How far each saw goes over a chunk: the centre's freq is summed once, and a saw travels its ratio times
//! that sum. Freq and detune are heard `LAG` samples late.

use super::stack::{LAG, Stack};
use crate::inputs::low_pass::HISTORY;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::Samples;
use crate::phase::accumulator::{TURN, alternate, fine, interleaved, position};
use crate::phase::position::CYCLE_BITS;
use crate::simd::vectors::*;
use fearless_simd::{f64x2, f64x4};
use std::mem::MaybeUninit;

/// How far something has gone by the start of each interval, and by the end of the last, in Hz times samples.
/// Each vector has its even samples and then its odd ones.
pub type Distances = Aligned<[[[f64; LANES / 2]; 2]; CHUNK / LANES + 1]>;

impl Stack {
    /// Writes the centre's freq out.
    #[inline(always)]
    pub fn follow_freq<S: Simd>(
        &mut self,
        simd: S,
        freq: Signal,
        rate: Rate,
        len: usize,
        all: &mut [f32; LAG + CHUNK],
    ) {
        let newer = all[LAG..].as_chunks_mut().0;
        for (to, from) in newer.iter_mut().zip(freq.within(simd, len, rate.hz, &mut None)) {
            *to = *from;
        }
        self.freqs.prepend(all, len);
    }

    /// Writes detune out, if it moves.
    #[inline(always)]
    pub fn follow_detune<'a, S: Simd>(
        &mut self,
        simd: S,
        detune: Signal,
        len: usize,
        room: &'a mut MaybeUninit<[f32; LAG + CHUNK]>,
    ) -> Option<&'a [f32; LAG + CHUNK]> {
        if self.detune.is_at(detune.level) {
            return None;
        }
        self.detune.count(detune.level, len);
        let all = room.write([0.0; _]);
        detune.write(simd, len, &mut all[LAG..]);
        self.detunes.prepend(all, len);
        self.tune(simd, self.detunes.0[LAG - 1]);
        Some(all)
    }
}

/// Sums freqs, each times its ratio.
#[inline(always)]
pub fn add_up<S: Simd>(
    simd: S,
    freqs: &[f32; LAG + CHUNK],
    ratios: &[f32; CHUNK],
    len: usize,
    Aligned(distances): &mut Distances,
) {
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            let (len, mut total) = (len.min(CHUNK), f64x2::splat(simd, 0.0));
            for (at, distances) in vectors(len).zip(&mut *distances) {
                let [even_freqs, odd_freqs] = alternate(simd, freqs, at);
                let [even_ratios, odd_ratios] = alternate(simd, ratios, at);
                let (even, odd) = (even_freqs * even_ratios, odd_freqs * odd_ratios);
                let before = sums_before(even + odd, f64x4::splat(simd, 0.0), &mut total);
                *distances = [before.into(), (before + even).into()];
            }
            distances[len.div_ceil(LANES)][0] = total.combine(total).into();
        },
    );
}

/// Takes an accumulator through `distances` times `scale`, and gives its positions. They lag, as a track's do.
#[inline(always)]
pub fn travel<'a, S: Simd>(
    simd: S,
    accumulator: &mut i64,
    Aligned(distances): &Distances,
    scale: f64,
    len: usize,
    Aligned(room): &'a mut Aligned<[i32; HISTORY + CHUNK + 2 * LANES]>,
) -> &'a Samples {
    // Eight cycles drop out, as they do of positions.
    let (start, distance) =
        (*accumulator, distances[len / LANES][len % 2][len % LANES / 2] * scale);
    *accumulator = start.wrapping_add(fine(distance - 8.0 * (distance / 8.0).round_ties_even()));
    // Adding this rounds a distance to 2^-43 of a cycle, held in the low bits.
    let origin = f64::from_bits(768f64.to_bits() + ((start & (8 * TURN - 1)) >> 5) as u64);
    for (at, &[even, odd]) in vectors(len).zip(distances) {
        let even = f64x4::simd_from(simd, even).mul_add(scale, origin).to_bits();
        let odd = f64x4::simd_from(simd, odd).mul_add(scale, origin).to_bits();
        store(interleaved(even >> (43 - CYCLE_BITS), odd << (CYCLE_BITS - 11)), room, HISTORY + at);
    }
    store(Ints::splat(simd, position(*accumulator)), room, HISTORY + len);
    &room[LAG..].as_chunks().0[0]
}
