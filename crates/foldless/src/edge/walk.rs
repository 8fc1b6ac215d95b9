//! Finds the edges in a vector of intervals, from the path that the phase and the width really took.
//!
//! The boundaries, at each wrap and each width, cut the phase into numbered *regions*. A restart
//! splits an interval into two spans, and turning round splits a span into legs. Along a leg the
//! phase passes each boundary between its first region and its last, once and in order.
//! No lane depends on another, so it does not matter where a block starts.

use super::kernel::Sum;
use super::motion::{Motion, Timing};
use super::paths::Paths;
use super::shape::{Jets, Shape, Tri};
use super::sides::Sides;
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
    fn region<W: Shape>(&self) -> Ints<S> {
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

/// The motion of the phase, but for restarts, and of the width.
pub(super) struct Course<S: Simd> {
    phase: Motion<S>,
    width: Motion<S>,
    width_moves: bool,
}

impl<S: Simd> Course<S> {
    #[inline(always)]
    pub fn jets(&self, time: Floats<S>) -> Jets<S> {
        let mut width = self.width.jet(time);
        width.value = self.width.start.to_float::<Floats<S>>().mul_add(UNIT, width.value);
        Jets { phase: self.phase.jet(time), width, width_moves: self.width_moves }
    }

    /// `origin` is the phase that the span has, or would have had, at the first sample.
    #[inline(always)]
    fn moment(&self, origin: Ints<S>, time: Floats<S>) -> Moment<S> {
        let width = (self.width.start + self.width.moved(time)).max(0).min(CYCLE);
        Moment { time, phase: origin + self.phase.moved(time), width }
    }

    /// When the phase turns round in a span, and when it does as seen from the width, earlier
    /// first; or else the span's start. It can then cross and come back between two samples.
    #[inline(always)]
    fn turns(&self, lanes: Mask<S>, [from, to]: [Floats<S>; 2]) -> Option<[Floats<S>; 2]> {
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
    /// so edges always agree with the naive wave.
    #[inline(always)]
    fn crossing<W: Shape>(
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
            // Allowing for the parabola leaves Newton's method one step to take, as a rule.
            let sag = (time - from.time) * (to.time - time) * (travel.0[2] * pace);
            let guess = sag.mul_add(CYCLE as f32, time).max(from.time).min(to.time);
            let target = (boundary - origin + (self.width.start & width)).to_float::<Floats<S>>();
            time = travel.solve(lanes & bent, target * UNIT, forward, guess, [from.time, to.time]);
        }
        Crossing { lanes, time: only(lanes, time.max(from.time).min(to.time)), forward, at_width }
    }
}

/// Adds the edges of the vector at `at` to `sum`, and returns a bit for each lane that has any.
/// `PLAIN` promises a still width, and a phase that goes one way and passes at most one boundary
/// in a sample. That spares most of the code.
#[inline(always)]
pub(super) fn walk<S: Simd, W: Shape, T: Timing, const PLAIN: bool>(
    simd: S,
    paths: Paths,
    at: usize,
    sum: &mut impl Sum<S>,
) -> u64 {
    let width = if W::HAS_WIDTH && !PLAIN { paths.width } else { Track::still(paths.width.level) };
    let course = Course {
        phase: Motion::along::<T>(simd, paths.path(), at),
        width: Motion::along::<T>(simd, width, at),
        width_moves: !width.is_still(),
    };
    let (start, end) = (Floats::splat(simd, -0.5), Floats::splat(simd, 0.5));
    let (step, widths) =
        (course.phase.step, [course.width.start, course.width.start + course.width.step]);
    let none = Mask::splat(simd, false);
    let (restarting, restart_time) = match paths.restarts {
        Some(restarts) if !PLAIN => restarts.vector(simd, at),
        _ => (none, end),
    };
    let restarts = !PLAIN && restarting.any_true();
    let mut turning = none;
    if !PLAIN && T::CURVED {
        turning = paths.reversing::<S, W, T>(simd, at);
        if turning.any_true() {
            turning &= restarting | paths.near_boundary::<S, W, T>(simd, at);
        }
    }

    let mut origin = paths.synced().vector(simd, at, T::LAG + 1) & (CYCLE - 1);
    let mut from = Moment { time: start, phase: origin, width: widths[0] };
    let steep = if W::HAS_CORNERS && !PLAIN { Tri::steep(step, widths) } else { none };
    let mut sides = Sides::<S, T>::new(&course, &from, steep, W::HAS_CORNERS && !PLAIN);
    let mut touched = restarting;
    for span in 0..1 + usize::from(restarts) {
        if span == 1 {
            origin = (paths.synced().vector(simd, at, T::LAG) - step) & (CYCLE - 1);
            let after = course.moment(origin, restart_time);
            if W::HAS_CORNERS {
                sides.restart(restarting, [&from, &after], sum);
            } else {
                let jump = W::wave(after.phase, after.width) - W::wave(from.phase, from.width);
                sum.step(restart_time, only(restarting, jump));
            }
            from = after;
        }
        let last = match restarts && span == 0 {
            true => course.moment(origin, restart_time),
            false => Moment { time: end, phase: origin + step, width: widths[1] },
        };
        let (mut turns, mut legs) = ([end; 2], 1);
        if !PLAIN
            && T::CURVED
            && turning.any_true()
            && let Some(times) = course.turns(turning, [from.time, last.time])
        {
            (turns, legs) = (times, 3);
        }
        for leg in 3 - legs..3 {
            let to = if leg < 2 { course.moment(origin, turns[leg]) } else { last };
            let (mut region, last_region) = (from.region::<W>(), to.region::<W>());
            // Each pass takes every lane a region nearer, and a position spans sixteen of them.
            while PLAIN || !region.simd_eq(last_region).all_true() {
                let crossing = course.crossing::<W>(origin, [&from, &to], region, last_region);
                if W::HAS_CORNERS && PLAIN {
                    sides.plain_corner(&crossing, width.level, sum);
                } else if W::HAS_CORNERS {
                    sides.cross(&crossing, sum);
                } else {
                    let size = W::step(crossing.forward ^ crossing.at_width);
                    sum.step(crossing.time, only(crossing.lanes, size));
                }
                touched |= crossing.lanes;
                if PLAIN {
                    break;
                }
                region += (last_region - region).max(-1).min(1);
            }
            from = to;
        }
    }
    sides.finish(touched, &from, sum);
    touched.to_bitmask()
}
