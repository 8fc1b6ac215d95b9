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
use fearless_simd::{f32x4, f64x4, u32x8, u64x4};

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

/// Units of position a sample, of which the largest in any lane is what counts.
pub(crate) type Speeds<S> = u32x8<S>;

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
    /// The accumulators of samples 0, 1, 4 and 5 and of the others, shifted so that the upper half
    /// of each is its position. In that order one shuffle gathers them.
    accumulators: [u64x4<S>; 2],
    stride: u64x4<S>,
}

impl<S: Simd> Glide<S> {
    #[inline(always)]
    pub fn new(simd: S, start: i64, increment: i64) -> Self {
        let step = u64x4::splat(simd, (increment << (32 - FINE_BITS)) as u64);
        let ones = step & u64x4::simd_from(simd, [0, !0, 0, !0]);
        let fours = (step << 2) & u64x4::simd_from(simd, [0, 0, !0, !0]);
        let first = ones + fours + (start << (32 - FINE_BITS)) as u64;
        Self { accumulators: [first, first + (step << 1)], stride: step << 3 }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Ints<S> {
        let [first, second] = self.accumulators;
        self.accumulators = [first + self.stride, second + self.stride];
        let (a, b): (Ints<S>, Ints<S>) = (first.bitcast(), second.bitcast());
        Ints::simd_from(a.token(), [a[1], a[3], b[1], b[3], a[5], a[7], b[5], b[7]])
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

    /// Writes the position of each of `len` samples, `offset` included, to `path`. Returns a bound
    /// on the steps if one comes for free; they then all go one way.
    #[inline(always)]
    pub fn trace<S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: Signal,
        offset: Track,
        len: usize,
        path: &mut Window<i32>,
    ) -> Option<Speeds<S>> {
        let mut top_speed = None;
        let level = i64::from(offset.level) << FINE_BITS;
        let start = self.next.wrapping_add(level);
        if let Some(freq) = freq.constant() {
            let increment = increment(freq, rate);
            let mut glide = Glide::new(simd, start, increment);
            for at in vectors(len) {
                path.set(at, glide.next());
            }
            self.advance(increment, len);
            let speed = position(increment).unsigned_abs();
            top_speed = if speed > 1 { Some(Speeds::splat(simd, speed + 1)) } else { None };
        } else {
            let limited;
            let whole = freq.samples.first_chunk();
            if let Some(freqs) = whole {
                top_speed = tame_speed(simd, rate, freqs);
            }
            let freqs = match (whole, top_speed) {
                (Some(freqs), Some(_)) => freqs,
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
        if offset.is_still() { top_speed } else { None }
    }
}

/// A bound on the steps, if all have one sign, are within the limits and move the position.
/// They nearly always do.
#[inline(always)]
fn tame_speed<S: Simd>(simd: S, rate: Rate, freqs: &[f32; CHUNK]) -> Option<Speeds<S>> {
    // From four units of position to a cycle, as a difference between the bits of two floats.
    const RANGE: u32 = (CYCLE_BITS - 2) << 23;
    let least = rate.hz.to_bits() - RANGE;
    // Less this, anything smaller or of the other sign wraps round to the top.
    let floor = least | freqs[0].to_bits() & 1 << 31;
    let mut top = Speeds::splat(simd, 0);
    for at in vectors(CHUNK) {
        top = top.max(load::<S, Floats<S>>(simd, freqs, at).to_bits() - floor);
    }
    if !top.simd_le(RANGE).all_true() {
        return None;
    }
    let speed = (top + least).bitcast::<Floats<S>>() * (1.001 * CYCLE as f32 * rate.period as f32);
    Some(speed.to_int::<Ints<S>>().cast_unsigned() + 1)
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
