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

/// The positions that phase inputs stand for, but for whole cycles. They jump only where the inputs do.
#[inline(always)]
pub fn offsets<S: Simd>(cycles: Floats<S>) -> Ints<S> {
    // Within -4..4, as integers are.
    let eights = cycles.mul_add(0.125, 0.5).floor();
    (eights.mul_add(-8.0, cycles) * CYCLE as f32).to_int()
}

/// The whole cycles by which steps are longer than the shorter way round.
#[inline(always)]
pub fn detours<S: Simd>(steps: Ints<S>) -> Ints<S> {
    (steps + CYCLE / 2) & -CYCLE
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
