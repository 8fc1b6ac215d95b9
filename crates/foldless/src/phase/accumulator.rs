//! Sums the freq input into the distance that the phase has travelled.
//!
//! The sum has 48 bits a cycle. All of this is integer or unfused arithmetic, so that every block
//! size and instruction set takes exactly the same path and none drifts from another.

use super::position::CYCLE;
use crate::inputs::rate::Rate;
use crate::inputs::signal::Signal;
use crate::inputs::trace::{Room, Samples, fill};
use crate::simd::number::Number;
use crate::simd::vectors::*;
use fearless_simd::{f32x4, f64x4, u64x2, u64x4};

/// The accumulator's bits below one unit of position.
pub const FINE_BITS: u32 = 19;

/// One cycle of the accumulator.
pub const TURN: i64 = (CYCLE as i64) << FINE_BITS;

/// Adding this to a number in -8..8 rounds it to a multiple of 2^-48, held in the low bits.
/// Its own bits all lie above those that make a position.
const ROUNDER: f64 = 24.0;

/// A freq in cycles a sample.
#[inline(always)]
pub fn speed(freq: f32, rate: Rate) -> f64 {
    f64::from(freq.within(-rate.hz, rate.hz)) * rate.period
}

/// Under eight cycles either way, in the accumulator's units.
#[inline(always)]
pub fn fine(cycles: f64) -> i64 {
    (cycles + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

/// The accumulator's step a sample.
#[inline(always)]
pub fn increment(freq: f32, rate: Rate) -> i64 {
    fine(speed(freq, rate))
}

/// The step of a ramp at the phase input, the shorter way round.
#[inline(always)]
pub fn phase_slope(step: f32) -> i64 {
    ((step * TURN as f32) as i64).wrapping_add(TURN / 2).rem_euclid(TURN) - TURN / 2
}

/// The lower halves of some positions, and between them the upper halves of others.
#[inline(always)]
pub fn interleaved<S: Simd>(even: u64x4<S>, odd: u64x4<S>) -> Ints<S> {
    let is_even = (lane_numbers(even.token()) & 1).simd_eq(0);
    is_even.select(even.bitcast::<Ints<S>>(), odd.bitcast())
}

/// The even and the odd ones of a vector of samples. Summing them in pairs halves the shuffling between lanes.
#[inline(always)]
pub fn alternate<S: Simd>(simd: S, samples: &[f32], at: usize) -> [f64x4<S>; 2] {
    let (even, odd) = load::<S, f32x4<S>>(simd, samples, at).deinterleave(load::<S, f32x4<S>>(
        simd,
        samples,
        at + FEW,
    ));
    even.combine(odd).widen().into()
}

#[inline(always)]
pub fn position(accumulator: i64) -> i32 {
    (accumulator >> FINE_BITS) as i32
}

/// The accumulator `samples` later, which may be negative.
#[inline(always)]
pub fn advanced(accumulator: i64, increment: i64, samples: i64) -> i64 {
    accumulator.wrapping_add(increment * samples)
}

/// Runs an accumulator over `len` samples of freq, and gives the positions that their steps start from,
/// after the `older` ones.
#[inline(always)]
pub fn travel<'a, S: Simd>(
    simd: S,
    rate: Rate,
    accumulator: &mut i64,
    freq: Signal,
    (older, len): (&[i32], usize),
    room: &'a mut Room,
) -> &'a Samples {
    if let Some(increment) = freq.constant().map(|freq| increment(freq, rate)) {
        let mut glide = Glide::new(simd, *accumulator, increment);
        *accumulator = advanced(*accumulator, increment, len as i64);
        return fill(
            room,
            older,
            len,
            #[inline(always)]
            |_| glide.next(),
        );
    }
    let (mut sum, mut copy) = (RunningSum::new(simd, *accumulator, rate), None);
    let freqs = freq.within(simd, len, rate.hz, &mut copy);
    let positions = fill(
        room,
        older,
        len,
        #[inline(always)]
        |at| sum.next(simd, &freqs[at / LANES]),
    );
    *accumulator = sum.total();
    positions
}

/// The positions of a constant frequency, a vector at a time.
pub struct Glide<S: Simd> {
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

/// The positions of a changing frequency, a vector at a time.
struct RunningSum<S: Simd> {
    total: u64x2<S>,
    rate: Rate,
}

impl<S: Simd> RunningSum<S> {
    #[inline(always)]
    pub fn new(simd: S, start: i64, rate: Rate) -> Self {
        Self { total: u64x2::splat(simd, start as u64), rate }
    }

    /// The accumulator so far, but for high bits that no position sees.
    #[inline(always)]
    pub fn total(&self) -> i64 {
        self.total[0] as i64
    }

    /// The position that each sample's step starts from.
    #[inline(always)]
    pub fn next(&mut self, simd: S, freqs: &[f32; LANES]) -> Ints<S> {
        let [even, odd] = alternate(simd, freqs, 0);
        let (even, odd) = (self.increments(even), self.increments(odd));
        let before_even = sums_before(even + odd, u64x4::splat(simd, 0), &mut self.total);
        interleaved(before_even >> FINE_BITS, (before_even + even) << (32 - FINE_BITS))
    }

    #[inline(always)]
    fn increments(&self, freqs: f64x4<S>) -> u64x4<S> {
        (freqs * self.rate.period + ROUNDER).to_bits()
    }
}
