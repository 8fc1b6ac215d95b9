//! The phase and width inputs, as positions in the cycle.

use crate::chunk::CHUNK;
use crate::input::sane;
use crate::phase::{CYCLE, CYCLE_BITS};
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{History, Track, Window};

/// A position that moves by the same step at each sample.
#[derive(Clone, Copy)]
pub(crate) struct Ramp {
    pub start: i32,
    pub step: i32,
}

impl Ramp {
    #[inline(always)]
    pub fn level(start: i32) -> Self {
        Self { start, step: 0 }
    }

    /// From `start` at the pace of an input, unless that is a buffer or very fast.
    #[inline(always)]
    pub fn following(input: Signal, start: i32) -> Option<Self> {
        if input.is_constant() {
            return Some(Self::level(start));
        }
        let usable = input.samples.is_empty()
            && input.start.is_finite()
            && input.step.abs() < 1.0 / CHUNK as f32;
        let step = (sane(input.step) * CYCLE as f32 + 0.5f32.copysign(input.step)) as i32;
        usable.then_some(Self { start, step })
    }

    #[inline(always)]
    pub fn at(self, sample: usize) -> i32 {
        self.start.wrapping_add(self.step * sample as i32)
    }

    #[inline(always)]
    pub fn vector<S: Simd>(self, simd: S, at: usize) -> Ints<S> {
        lane_numbers(simd) * self.step + self.at(at)
    }
}

/// Their recent positions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Placement {
    /// Unwrapped, so that it always moves the shorter way round.
    pub offset: History<i32>,
    /// From 0 to `CYCLE`.
    pub width: History<i32>,
    /// The constant phase input that `offset` stands at, or else NaN.
    still_at: f32,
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
        (self.still_at, self.started) = (f32::NAN, true);
        true
    }

    #[inline(always)]
    fn stands_at(&self, phase: Signal) -> bool {
        phase.is_constant() && phase.start == self.still_at
    }

    /// Moves the histories along these ramps, past a chunk of at least a vector.
    #[inline(always)]
    pub fn pass<S: Simd>(
        &mut self,
        simd: S,
        phase: Signal,
        [offset, width]: [Ramp; 2],
        len: usize,
    ) {
        self.offset = offset.vector(simd, len - LANES).to_array();
        self.width = width.vector(simd, len - LANES).to_array();
        self.still_at = if phase.is_constant() { phase.start } else { f32::NAN };
    }

    /// The phase input as a ramp, if it is one and this is not the first chunk.
    #[inline(always)]
    pub fn offset_ramp<S: Simd>(&self, simd: S, phase: Signal) -> Option<Ramp> {
        if !self.started || !phase.samples.is_empty() {
            return None;
        }
        if self.stands_at(phase) {
            return Some(Ramp::level(self.offset[0]));
        }
        let last = Ints::splat(simd, self.offset[LANES - 1]);
        let first = wrapped(Signal { start: phase.start.fract(), ..phase }.vector(simd, 0));
        Ramp::following(phase, (last + shorter_way(first - last))[0])
    }

    /// The width input as a ramp, if it is one that needs no clipping on the way.
    #[inline(always)]
    pub fn width_ramp<S: Simd>(simd: S, width: Signal, len: usize) -> Option<Ramp> {
        let ramp = Ramp::following(width, clipped(width.vector(simd, 0))[0])?;
        let inside = |position: i32| (1..CYCLE).contains(&position);
        (ramp.step == 0 || inside(ramp.start) && inside(ramp.at(len))).then_some(ramp)
    }

    /// The phase input as a track.
    #[inline(always)]
    pub fn follow_offset<'a, S: Simd>(
        &mut self,
        simd: S,
        mut phase: Signal,
        len: usize,
        room: &'a mut Window<i32>,
    ) -> Track<'a> {
        if self.stands_at(phase) {
            return Track::still(self.offset[0]);
        }
        self.still_at = f32::NAN;
        let mut last = Ints::simd_from(simd, self.offset);
        if phase.is_constant() {
            let moved = shorter_way(wrapped(phase.vector(simd, 0)) - last);
            let level = (last + moved)[0];
            if last.simd_eq(level).all_true() {
                self.still_at = phase.start;
                return Track::still(level);
            }
        } else {
            // A ramp's small steps would be lost on top of thousands of cycles.
            phase.start = phase.start.fract();
        }
        let mut total = Ints::splat(simd, last[LANES - 1]);
        Track::fill(
            simd,
            phase,
            len,
            room,
            &mut self.offset,
            #[inline(always)]
            |cycles| {
                let next = wrapped(cycles);
                let moved = running_sum(shorter_way(next - last.slide::<{ LANES - 1 }>(next)));
                let positions = total + moved;
                last = next;
                total += moved[LANES - 1];
                positions
            },
        )
    }

    /// The width input as a track.
    #[inline(always)]
    pub fn follow_width<'a, S: Simd>(
        &mut self,
        simd: S,
        width: Signal,
        len: usize,
        room: &'a mut Window<i32>,
    ) -> Track<'a> {
        if width.is_constant() {
            let level = clipped(width.vector(simd, 0))[0];
            if Ints::simd_from(simd, self.width).simd_eq(level).all_true() {
                return Track::still(level);
            }
        }
        Track::fill(simd, width, len, room, &mut self.width, clipped)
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
