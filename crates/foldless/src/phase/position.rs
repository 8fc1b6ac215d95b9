//! Places in the cycle, as integers.
//!
//! A *position* is an `i32` of 2^29 units a cycle. It wraps only every eight cycles, so the
//! difference of two neighbours is the true step, however many cycles that spans.

use crate::simd::number::Number;
use crate::simd::vectors::*;

pub const CYCLE_BITS: u32 = 29;
/// One cycle, as a position.
pub const CYCLE: i32 = 1 << CYCLE_BITS;
/// Cycles a unit of position.
pub const UNIT: f32 = 1.0 / CYCLE as f32;

/// A float past this is a whole number of cycles.
pub const WHOLE_CYCLES: f32 = 16_777_216.0;

/// Where the phase and the width are at one time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub phase: i32,
    /// It may lie outside the cycle.
    pub width: i32,
}

/// The position that a phase input stands for, the shorter way round from `last`.
#[inline(always)]
pub fn offset_after(last: i32, cycles: f32) -> i32 {
    let position = (cycles.within(-WHOLE_CYCLES, WHOLE_CYCLES) * CYCLE as f32) as i64 as i32;
    last.wrapping_add(position.wrapping_sub(last) << (32 - CYCLE_BITS) >> (32 - CYCLE_BITS))
}

/// The same for vectors of them, one after another.
pub struct Offsets<S: Simd> {
    /// The last vector's positions within their cycles. Steps are taken between these and not the
    /// results, so that one vector need not wait for another.
    positions: Ints<S>,
    /// The last result, in every lane.
    last: Ints<S>,
}

impl<S: Simd> Offsets<S> {
    #[inline(always)]
    pub fn after(simd: S, last: i32) -> Self {
        Self { positions: Ints::splat(simd, last), last: Ints::splat(simd, last) }
    }

    #[inline(always)]
    pub fn next(&mut self, cycles: Floats<S>) -> Ints<S> {
        let positions: Ints<S> = (cycles.fract() * CYCLE as f32).to_int();
        let steps = positions - self.positions.slide::<{ LANES - 1 }>(positions);
        let sums = running_sum(steps << (32 - CYCLE_BITS) >> (32 - CYCLE_BITS));
        let offsets = self.last + sums;
        (self.positions, self.last) = (positions, self.last + sums[LANES - 1]);
        offsets
    }
}

/// A width input in units of position. It is let up to `overrun` cycles past 0 and 1, so that it
/// can be clipped between samples, where it really gets there.
#[inline(always)]
pub fn width_units<N: Number>(cycles: N, overrun: f32) -> N {
    cycles.within(-overrun, 1.0 + overrun) * CYCLE as f32
}

#[inline(always)]
pub fn clipped(width: i32) -> i32 {
    width.clamp(0, CYCLE)
}
