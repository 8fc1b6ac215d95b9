//! The phase and width inputs, as positions in the cycle.

use crate::phase::{CYCLE, CYCLE_BITS};
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{History, Track};

/// Their recent positions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Placement {
    /// Unwrapped, so that it always moves the shorter way round.
    pub offset: History<i32>,
    /// From 0 to `CYCLE`.
    pub width: History<i32>,
    started: bool,
}

impl Placement {
    /// At the first chunk only: takes both to have been held at their first values, and says so.
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, simd: S, phase: Signal, width: Signal) -> bool {
        if self.started {
            return false;
        }
        self.offset = [wrapped(phase.vector(simd, 0))[0]; LANES];
        self.width = [clipped(width.vector(simd, 0))[0]; LANES];
        self.started = true;
        true
    }

    /// Fills a new `track` with the phase input.
    #[inline(always)]
    pub fn follow_offset<S: Simd>(
        &mut self,
        simd: S,
        mut phase: Signal,
        len: usize,
        track: &mut Track,
    ) {
        let mut last = Ints::simd_from(simd, self.offset);
        if phase.is_constant() {
            let moved = shorter_way(wrapped(phase.vector(simd, 0)) - last);
            if track.try_stand(last, (last + moved)[0]) {
                return;
            }
        } else {
            // A ramp's small steps would be lost on top of thousands of cycles.
            phase.start = phase.start.fract();
        }
        let mut total = Ints::splat(simd, last[LANES - 1]);
        track.fill(
            &mut self.offset,
            len,
            #[inline(always)]
            |at| {
                let next = wrapped(phase.vector(simd, at));
                let moved = running_sum(shorter_way(next - last.slide::<{ LANES - 1 }>(next)));
                let positions = total + moved;
                last = next;
                total += moved[LANES - 1];
                positions
            },
        );
    }

    /// Fills a new `track` with the width input.
    #[inline(always)]
    pub fn follow_width<S: Simd>(&mut self, simd: S, width: Signal, len: usize, track: &mut Track) {
        let last = Ints::simd_from(simd, self.width);
        if !(width.is_constant() && track.try_stand(last, clipped(width.vector(simd, 0))[0])) {
            track.fill(
                &mut self.width,
                len,
                #[inline(always)]
                |at| clipped(width.vector(simd, at)),
            );
        }
    }
}

/// Cycles as a position of less than a cycle either way.
#[inline(always)]
fn wrapped<S: Simd>(cycles: Floats<S>) -> Ints<S> {
    (cycles.fract() * CYCLE as f32).to_int()
}

/// The smallest move that is the same as `step` but for whole cycles.
#[inline(always)]
fn shorter_way<S: Simd>(step: Ints<S>) -> Ints<S> {
    (step << (32 - CYCLE_BITS)) >> (32 - CYCLE_BITS)
}

#[inline(always)]
fn clipped<S: Simd>(width: Floats<S>) -> Ints<S> {
    (width.max(0.0).min(1.0) * CYCLE as f32).to_int()
}
