//! A control-rate phase or width: it bends or jumps where a chunk starts, and is straight after that.
//!
//! If no edge is near that seam, the rest can be computed as on the steady path.

use super::Engine;
use super::kernel::Kernel;
use super::motion::Timing;
use super::paths::left_cycle;
use super::shape::{Shape, Tri, shortest_side};
use super::timetable::Timetable;
use crate::chunk::{Chunk, Rate};
use crate::input::sane;
use crate::phase::{FINE_BITS, Glide, increment, position};
use crate::placement::{Placement, Ramp};
use crate::simd::*;
use crate::track::History;

/// A moving width also puts a jump in curvature at a triangle's corner. Up to this size it is left
/// out: by estimate, it aliases at under -120 dB.
const SLIGHT_BEND: f32 = 1e-4;

impl<W: Shape, K: Kernel> Engine<W, K> {
    /// Renders the chunk, or returns `None` and leaves it to the moving path.
    #[inline(always)]
    pub(super) fn try_ramps<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: f32,
        chunk: &mut Chunk<FULL>,
    ) -> Option<()> {
        let len = chunk.len();
        let phase = chunk.signal(simd, Self::PHASE);
        let offset = self.placement.offset_ramp(simd, phase)?;
        let width = match W::HAS_WIDTH {
            true => Placement::width_ramp(simd, chunk.signal(simd, Self::WIDTH), len)?,
            false => Ramp::level(0),
        };
        if len < LANES || !self.sync.is_quiet(simd, chunk.signal(simd, Self::SYNC)) {
            return None;
        }
        let own_increment = increment(sane(freq), rate);
        let increment = own_increment + (i64::from(offset.step) << FINE_BITS);
        let origin = self.accumulator.next.wrapping_add(i64::from(offset.start) << FINE_BITS);
        if !Self::suits_timetable(increment, width, len) {
            return None;
        }

        self.leave_steady(simd);
        let phases = Glide::new(simd, origin, increment).next();
        let (seam, width_seam) = (
            Self::seam(self.path, phases),
            Self::seam(self.placement.width, width.vector(simd, 0)),
        );
        let past_width =
            [seam[0] - width_seam[0], seam[1] - width_seam[1], seam[2] - width_seam[2]];
        if !Self::is_clear(seam) || (W::HAS_WIDTH && !Self::is_clear(past_width)) {
            return None;
        }

        let first_wave = W::wave(
            delayed(self.path, phases, Self::WAVE_LAG),
            delayed(self.placement.width, width.vector(simd, 0), Self::WAVE_LAG),
        );
        self.accumulator.advance(own_increment, len);
        self.placement.pass(simd, phase, [offset, width], len);
        let last = origin.wrapping_add(increment * (len - LANES) as i64);
        self.path = Glide::new(simd, last, increment).next().to_array();
        let mut glide = Glide::new(
            simd,
            origin.wrapping_add(increment * (LANES - Self::WAVE_LAG) as i64),
            increment,
        );
        let mut widths = width.vector(simd, 0) - width.step * Self::WAVE_LAG as i32;
        self.kernel.render(
            simd,
            (rate, Self::KERNEL_INPUTS),
            chunk,
            #[inline(always)]
            |at| {
                if at == 0 {
                    return first_wave;
                }
                widths += width.step * LANES as i32;
                W::wave(glide.next(), widths)
            },
            Timetable::<W, false>::new(origin, increment, width, Self::LAG + 1..len),
        );
        Some(())
    }

    #[inline(always)]
    fn suits_timetable(increment: i64, width: Ramp, len: usize) -> bool {
        let one_way = (increment > 0) == (increment > i64::from(width.step) << FINE_BITS);
        if !W::HAS_CORNERS {
            return one_way;
        }
        let reach = position(increment).abs() + width.step.abs() + 1;
        let side = shortest_side(width.start).min(shortest_side(width.at(len)));
        let bend = 4.0 * reach as f32 * width.step.abs() as f32;
        let slight = !K::Timing::CURVED || bend <= SLIGHT_BEND * side as f32 * side as f32;
        one_way && Tri::is_gentle(reach, side) && slight
    }

    /// The positions of the chunk's first vector of output, and those one and two samples earlier.
    #[inline(always)]
    fn seam<S: Simd>(history: History<i32>, first: Ints<S>) -> [Ints<S>; 3] {
        [
            delayed(history, first, Self::LAG),
            delayed(history, first, Self::LAG + 1),
            delayed(history, first, Self::LAG + 2),
        ]
    }

    /// Whether the intervals that the seam has a say in pass no boundary, and cannot graze one.
    #[inline(always)]
    fn is_clear<S: Simd>([to, from, earlier]: [Ints<S>; 3]) -> bool {
        if !K::Timing::CURVED {
            return left_cycle(from ^ to).to_bitmask() & 1 == 0;
        }
        let reversing = ((to - from) ^ (from - earlier)).simd_lt(0);
        !(left_cycle(from ^ to) | reversing).any_true()
    }
}

/// `newer`, with the last `samples` of `older`, up to seven, moved in before it.
#[inline(always)]
fn delayed<S: Simd>(older: History<i32>, newer: Ints<S>, samples: usize) -> Ints<S> {
    let older = Ints::simd_from(newer.token(), older);
    match samples {
        0 => newer,
        1 => older.slide::<{ LANES - 1 }>(newer),
        2 => older.slide::<{ LANES - 2 }>(newer),
        3 => older.slide::<{ LANES - 3 }>(newer),
        4 => older.slide::<{ LANES - 4 }>(newer),
        5 => older.slide::<{ LANES - 5 }>(newer),
        6 => older.slide::<{ LANES - 6 }>(newer),
        _ => older.slide::<{ LANES - 7 }>(newer),
    }
}
