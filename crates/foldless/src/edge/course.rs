//! The phase and the width together over a vector of intervals, and when one meets a boundary.
//!
//! The boundaries, at each wrap and each width, cut the phase into numbered *regions*.

use super::motion::{Motion, Timing};
use super::shape::{Jets, Shape};
use crate::phase::{CYCLE, CYCLE_BITS, UNIT};
use crate::simd::*;
use crate::track::Track;

/// Where the phase and the width are at one time.
#[derive(Clone, Copy)]
pub(super) struct Moment<S: Simd> {
    pub time: Floats<S>,
    pub phase: Ints<S>,
    pub width: Ints<S>,
}

impl<S: Simd> Moment<S> {
    /// With a width, the odd regions are those before it.
    #[inline(always)]
    pub fn region<W: Shape>(&self) -> Ints<S> {
        let cycle = self.phase >> CYCLE_BITS;
        if W::HAS_WIDTH { cycle + ((self.phase - self.width) >> CYCLE_BITS) } else { cycle }
    }
}

/// The phase passing a boundary, in some of the lanes.
pub(super) struct Crossing<S: Simd> {
    pub lanes: Mask<S>,
    pub time: Floats<S>,
    pub forward: Mask<S>,
    pub at_width: Mask<S>,
}

impl<S: Simd> Crossing<S> {
    /// `size` forwards at the wrap or backwards at the width, and else its opposite.
    #[inline(always)]
    pub fn signed(&self, size: f32) -> Floats<S> {
        let size = Floats::splat(self.time.token(), size);
        only(self.lanes, (self.forward ^ self.at_width).select(size, -size))
    }
}

/// The motion of the phase, but for restarts, and of the width.
pub(super) struct Course<S: Simd> {
    pub phase: Motion<S>,
    width: Motion<S>,
    width_moves: bool,
}

impl<S: Simd> Course<S> {
    /// Over the intervals that the vector at `at` renders.
    #[inline(always)]
    pub fn new<T: Timing>(simd: S, path: Track, width: Track, at: usize) -> Self {
        Self {
            phase: Motion::along::<T>(simd, path, at),
            width: Motion::along::<T>(simd, width, at),
            width_moves: !width.is_still(),
        }
    }

    #[inline(always)]
    pub fn jets(&self, time: Floats<S>) -> Jets<S> {
        let mut width = self.width.jet(time);
        width.value = self.width.start.to_float::<Floats<S>>().mul_add(UNIT, width.value);
        Jets { phase: self.phase.jet(time), width, width_moves: self.width_moves }
    }

    /// `origin` is the phase that the span has, or would have had, at the first sample.
    #[inline(always)]
    pub fn moment(&self, origin: Ints<S>, time: Floats<S>) -> Moment<S> {
        let width = (self.width.start + self.width.moved(time)).max(0).min(CYCLE);
        Moment { time, phase: origin + self.phase.moved(time), width }
    }

    /// The moments of both samples.
    #[inline(always)]
    pub fn ends(&self, origin: Ints<S>) -> [Moment<S>; 2] {
        let (half, width) = (Floats::splat(origin.token(), 0.5), self.width.start);
        [
            Moment { time: -half, phase: origin, width },
            Moment { time: half, phase: origin + self.phase.step, width: width + self.width.step },
        ]
    }

    /// When the phase turns round in a span, and when it does as seen from the width, earlier
    /// first; or else the span's start. It can then cross and come back between two samples.
    #[inline(always)]
    pub fn turns(&self, lanes: Mask<S>, [from, to]: [Floats<S>; 2]) -> Option<[Floats<S>; 2]> {
        let (first, last) = (self.jets(from), self.jets(to));
        let (first_slope, last_slope) = (first.phase.slope, last.phase.slope);
        let mut times = [from; 2];
        let relative = (first_slope - first.width.slope, last_slope - last.width.slope);
        for (time, (first, last)) in times.iter_mut().zip([(first_slope, last_slope), relative]) {
            let turn = (to - from).mul_add(first / (first - last), from);
            *time = (lanes & (first * last).simd_lt(0.0)).select(turn.min(to), from);
        }
        let [earlier, later] = [times[0].min(times[1]), times[0].max(times[1])];
        if later.simd_gt(from).any_true() { Some([earlier, later]) } else { None }
    }

    /// The first boundary that a leg passes after `region`. Whole positions decide which that is,
    /// so edges always agree with the naive wave. `MILD` says that the path seldom bends much.
    #[inline(always)]
    pub fn crossing<W: Shape, const MILD: bool>(
        &self,
        origin: Ints<S>,
        [from, to]: [&Moment<S>; 2],
        region: Ints<S>,
        last_region: Ints<S>,
    ) -> Crossing<S> {
        let (lanes, forward) = (!region.simd_eq(last_region), last_region.simd_gt(region));
        let above = region - forward.to_vector();
        let (at_width, cycle) = match W::HAS_WIDTH {
            true => ((above & 1).simd_eq(0), (above + 1) >> 1),
            false => (Mask::splat(above.token(), false), above),
        };
        let (boundary, width) = (cycle << CYCLE_BITS, at_width.to_vector());
        let (start, end) = (from.phase - (from.width & width), to.phase - (to.width & width));
        let pace = (to.time - from.time) / (end - start).to_float::<Floats<S>>();
        let mut time = (boundary - start).to_float::<Floats<S>>().mul_add(pace, from.time);

        if self.phase.bends || self.width.bends {
            let mut travel = self.phase.travel;
            let mut bent = self.phase.bent;
            if self.width_moves {
                bent |= at_width & self.width.bent;
                travel = travel.zip(
                    &self.width.travel,
                    #[inline(always)]
                    |phase, width| phase - only(at_width, width),
                );
            }
            if !MILD {
                // Allowing for the parabola leaves one step to take, as a rule.
                let sag = (time - from.time) * (to.time - time) * (travel.0[2] * pace);
                time = sag.mul_add(CYCLE as f32, time).max(from.time).min(to.time);
            }
            let target = (boundary - origin + (self.width.start & width)).to_float::<Floats<S>>();
            time = travel.solve(lanes & bent, target * UNIT, forward, time, [from.time, to.time]);
        }
        Crossing { lanes, time: only(lanes, time.max(from.time).min(to.time)), forward, at_width }
    }
}
