//! Where in a table samples lie.

use crate::phase::position::{CYCLE, UNIT};
use crate::simd::math::ROUNDER;
use crate::simd::vectors::*;
use crate::tables::prepared::{GUARD, Row, SHORT_LEVELS, SHORTEST, TableView};

/// For each of a vector of samples, the first of the four floats around it, and its time from their middle.
#[repr(C, align(32))]
pub struct Places {
    pub starts: [i32; LANES],
    pub times: [f32; LANES],
}

/// Where the first of two frames starts for a pos in 0..=1, and the share of the next.
#[inline(always)]
pub fn frame_at(table: &TableView, pos: f32) -> (usize, f32) {
    let frame = pos * (table.frames() as i32 - 1) as f32;
    let first = frame.min(table.frames().saturating_sub(2) as i32 as f32) as i32;
    (first as usize * table.stride(), frame - first as f32)
}

/// The same for a vector of them, in a table of two frames or more.
#[inline(always)]
pub fn frames_at<S: Simd>(table: &TableView, pos: Floats<S>) -> (Ints<S>, Floats<S>) {
    let (last, stride) = ((table.frames() as i32 - 1) as f32, table.stride() as i32);
    let first = (pos * last).min(last - 1.0).to_int::<Ints<S>>();
    (first * stride, pos * last - first.to_float::<Floats<S>>())
}

/// A `Row` for each lane.
#[derive(Clone, Copy)]
pub struct Rows<S: Simd> {
    /// Its start, plus `ROUNDER`.
    rounder: Floats<S>,
    /// Its samples a unit of position.
    pub scale: Floats<S>,
}

impl<S: Simd> Rows<S> {
    #[inline(always)]
    pub fn all(simd: S, row: Row) -> Self {
        let [start, length] = [row.start, row.length].map(|count| count as i32 as f32);
        Self {
            rounder: Floats::splat(simd, start + ROUNDER),
            scale: Floats::splat(simd, length * UNIT),
        }
    }

    /// For phases in frames that start there.
    #[inline(always)]
    pub fn places(self, frames: Ints<S>, phases: Ints<S>) -> Places {
        // In two parts, so that each times a length is exact.
        let [coarse, fine]: [Floats<S>; 2] =
            [(phases & (CYCLE - 128)).to_float(), (phases & 127).to_float()];
        let Self { scale, rounder } = self;
        let place = coarse.mul_add(scale, -0.5);
        let rounded = place + rounder;
        Places {
            starts: (rounded.bitcast::<Ints<S>>() + (frames - ROUNDER.to_bits() as i32)).into(),
            times: fine.mul_add(scale, place - (rounded - rounder)).into(),
        }
    }

    /// Those of the levels that have this many partials, a power of two, and those of the levels
    /// before them. It finds them as `Row::of` does.
    #[inline(always)]
    pub fn of_levels(partials: Floats<S>) -> [Self; 2] {
        let (guards, shortest) = (2.0 * GUARD as f32, SHORTEST as f32);
        // The bits of a power of two are its exponent, scaled and offset.
        let level =
            partials.bitcast::<Ints<S>>().to_float::<Floats<S>>().mul_add(f32::EPSILON, -127.0);
        let scale = (partials * (8.0 * UNIT)).max(shortest * UNIT);
        let long = scale.mul_add(2.5 / UNIT, ROUNDER - 2.5 * shortest);
        let rounder =
            level.min(SHORT_LEVELS as f32).mul_add(2.0 * shortest, level.mul_add(guards, long));
        let duller = (scale * 0.5).max(shortest * UNIT);
        let gap = partials.mul_add(10.0, guards).max(2.0 * shortest + guards);
        [Self { rounder, scale }, Self { rounder: rounder - gap, scale: duller }]
    }
}
