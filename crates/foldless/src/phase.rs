//! The phase path: freq and the phase offset in, a position for each sample out.
//!
//! A *position* is an `i32` of 2^29 units a cycle. It wraps only every eight cycles, so the
//! difference of two neighbours is the true step, however many cycles that spans. The accumulator
//! behind it has 48 bits a cycle. All of this is integer or unfused arithmetic, so that every block
//! size and instruction set takes exactly the same path and none drifts from another.

use crate::chunk::{CHUNK, Rate};
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{Track, Window};
use fearless_simd::{f32x4, f64x4, u64x4};

pub(crate) const CYCLE_BITS: u32 = 29;
/// One cycle, as a position.
pub(crate) const CYCLE: i32 = 1 << CYCLE_BITS;
/// Cycles a unit of position.
pub(crate) const UNIT: f32 = 1.0 / CYCLE as f32;
/// The accumulator's bits below one unit of position.
pub(crate) const FINE_BITS: u32 = 19;

/// One cycle of the accumulator.
pub(crate) const TURN: i64 = (CYCLE as i64) << FINE_BITS;

/// Adding this to a number in -1..=1 rounds it to a multiple of 2^-48, held in the low bits.
/// Its own bits all lie above those that make a position.
const ROUNDER: f64 = 24.0;

/// The accumulator's step a sample.
#[inline(always)]
pub(crate) fn increment(freq: f32, rate: Rate) -> i64 {
    let cycles = f64::from(freq.max(-rate.hz).min(rate.hz)) * rate.period;
    (cycles + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

/// The same for a freq within its limits, but for bits that no position sees.
#[inline(always)]
fn increments<S: Simd>(freq: f64x4<S>, rate: Rate) -> u64x4<S> {
    (freq * rate.period + ROUNDER).to_bits()
}

#[inline(always)]
pub(crate) fn position(accumulator: i64) -> i32 {
    (accumulator >> FINE_BITS) as i32
}

/// The positions of a constant frequency, a vector at a time.
pub(crate) struct Glide<S: Simd> {
    coarse: Ints<S>,
    /// Counts the bits below a position; too few samples pass in a chunk for it to overflow.
    fine: Ints<S>,
    coarse_step: i32,
    fine_step: i32,
}

impl<S: Simd> Glide<S> {
    #[inline(always)]
    pub fn new(simd: S, start: i64, increment: i64) -> Self {
        let fine = |accumulator: i64| accumulator as i32 & ((1 << FINE_BITS) - 1);
        Self {
            coarse: lane_numbers(simd) * position(increment) + position(start),
            fine: lane_numbers(simd) * fine(increment) + fine(start),
            coarse_step: position(increment).wrapping_mul(LANES as i32),
            fine_step: fine(increment) * LANES as i32,
        }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Ints<S> {
        let positions = self.coarse + (self.fine >> FINE_BITS);
        self.coarse += self.coarse_step;
        self.fine += self.fine_step;
        positions
    }
}

/// The freq input, summed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Accumulator {
    /// The phase at the next sample.
    pub next: i64,
}

impl Accumulator {
    #[inline(always)]
    pub fn advance(&mut self, increment: i64, samples: usize) {
        self.next = self.next.wrapping_add(increment * samples as i64);
    }

    /// Writes the position of each of `len` samples, `offset` included, to `path`.
    #[inline(always)]
    pub fn trace<S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: Signal,
        offset: Track,
        len: usize,
        path: &mut Window<i32>,
    ) {
        let level = i64::from(offset.level) << FINE_BITS;
        let start = self.next.wrapping_add(level);
        if let Some(freq) = freq.constant() {
            let increment = increment(freq, rate);
            let mut glide = Glide::new(simd, start, increment);
            for at in vectors(len) {
                path.set(at, glide.next());
            }
            self.advance(increment, len);
        } else {
            let limited;
            let freqs = match freq.samples.first_chunk() {
                Some(freqs) if is_tame(simd, rate, freqs) => freqs,
                _ => {
                    limited = tamed(simd, rate, freq, len);
                    &limited
                }
            };
            let mut total = u64x4::splat(simd, start as u64);
            for at in vectors(len) {
                let (early, late): (f32x4<S>, f32x4<S>) =
                    (load(simd, freqs, at), load(simd, freqs, at + 4));
                let (even, odd) = early.deinterleave(late);
                let (even, odd) = even.combine(odd).widen();
                path.set(
                    at,
                    sum_before([increments(even, rate), increments(odd, rate)], &mut total),
                );
            }
            self.next = (total[0] as i64).wrapping_sub(level);
        }
        if !offset.is_still() {
            for at in vectors(len) {
                path.set(at, offset.vector(simd, at, 0) + path.vector::<S, Ints<S>>(simd, at, 0));
            }
        }
    }
}

/// Whether all are normal numbers within the limits, as they nearly always are.
#[inline(always)]
fn is_tame<S: Simd>(simd: S, rate: Rate, freqs: &[f32; CHUNK]) -> bool {
    // Without its sign and less the least normal number, anything smaller wraps round to the top.
    let least = f32::MIN_POSITIVE.to_bits() << 1;
    let mut top = Ints::splat(simd, 0).cast_unsigned();
    for at in vectors(CHUNK) {
        top = top.max((load::<S, Floats<S>>(simd, freqs, at).to_bits() << 1) - least);
    }
    top.simd_le((rate.hz.to_bits() << 1) - least).all_true()
}

/// The freq input within its limits, and zeros past the chunk's end.
#[inline(always)]
fn tamed<S: Simd>(simd: S, rate: Rate, freq: Signal, len: usize) -> [f32; CHUNK] {
    let mut freqs = [0.0; CHUNK];
    freq.for_each(
        simd,
        len,
        #[inline(always)]
        |at, freq| {
            let inside = lane_numbers(simd).simd_lt((len - at) as i32);
            store(only(inside, freq.max(-rate.hz).min(rate.hz)), &mut freqs, at);
        },
    );
    freqs
}

/// The position that each sample's step starts from. Moves `total` past them all.
#[inline(always)]
fn sum_before<S: Simd>([even, odd]: [u64x4<S>; 2], total: &mut u64x4<S>) -> Ints<S> {
    // Summing even and odd samples in pairs halves the shuffling between lanes.
    let simd = even.token();
    let pairs = even + odd;
    let fours = pairs + u64x4::splat(simd, 0).slide_within_blocks::<1>(pairs);
    let sums = fours + u64x4::simd_from(simd, [0, 0, fours[1], fours[1]]);
    let before_even = *total + (sums - pairs);
    *total += sums[3];
    let low: Ints<S> = (before_even >> FINE_BITS).bitcast();
    let high: Ints<S> = ((before_even + even) << (32 - FINE_BITS)).bitcast();
    (lane_numbers(simd) & 1).simd_eq(0).select(low, high)
}
