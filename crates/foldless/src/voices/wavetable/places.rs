//! Where in a table the samples of a chunk lie.

use super::frames::Frames;
use crate::inputs::signal::CHUNK;
use crate::phase::position::{CYCLE, UNIT};
use crate::simd::math::ROUNDER;
use crate::simd::vectors::*;
use crate::tables::prepared::{GUARD, Row, SHORT_LEVELS, SHORTEST};

/// For each sample, the first of the four floats around it, and its time from their middle.
#[repr(C, align(32))]
pub struct Places {
    pub starts: [i32; CHUNK],
    pub times: [f32; CHUNK],
}

impl Places {
    pub const NONE: Self = Self { starts: [0; _], times: [0.0; _] };

    /// Sets the vector that starts at a sample.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, at: usize, (frames, rows): (Frames, Rows<S>), phases: Ints<S>) {
        // In two parts, so that each times a length is exact.
        let [coarse, fine]: [Floats<S>; 2] =
            [(phases & (CYCLE - 128)).to_float(), (phases & 127).to_float()];
        let (scale, rounder) = (rows.length * UNIT, rows.start + ROUNDER);
        let place = coarse.mul_add(scale, -0.5);
        let (rounded, at) = (place + rounder, at & (CHUNK - LANES));
        let frames = frames.starts(phases.token(), at) - ROUNDER.to_bits() as i32;
        store(rounded.bitcast::<Ints<S>>() + frames, &mut self.starts, at);
        store(fine.mul_add(scale, place - (rounded - rounder)), &mut self.times, at);
    }
}

/// A `Row` for each lane.
#[derive(Clone, Copy)]
pub struct Rows<S: Simd> {
    start: Floats<S>,
    pub length: Floats<S>,
}

impl<S: Simd> Rows<S> {
    #[inline(always)]
    pub fn all(simd: S, row: Row) -> Self {
        let [start, length] = [row.start, row.length].map(|count| count as i32 as f32);
        Self { start: Floats::splat(simd, start), length: Floats::splat(simd, length) }
    }

    /// Those of the levels that have this many partials, a power of two, and those of the levels
    /// before them. It finds them as `Row::of` does.
    #[inline(always)]
    pub fn of_levels(partials: Floats<S>) -> [Self; 2] {
        let (guards, shortest) = (2.0 * GUARD as f32, SHORTEST as f32);
        let level = ((partials.bitcast::<Ints<S>>() >> 23) - 127).to_float::<Floats<S>>();
        let length = (partials * 8.0).max(shortest);
        let long = length.mul_add(2.5, -2.5 * shortest);
        let start =
            level.min(SHORT_LEVELS as f32).mul_add(2.0 * shortest, level.mul_add(guards, long));
        let gap = partials.mul_add(10.0, guards).max(2.0 * shortest + guards);
        [
            Self { start, length },
            Self { start: start - gap, length: (partials * 4.0).max(shortest) },
        ]
    }
}
