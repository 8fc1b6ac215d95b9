//! Finds the edges in a vector of intervals, from the path that the phase and the width really took.
//!
//! A restart splits an interval into two *spans*, and turning round splits a span into *legs*.
//! Along a leg the phase passes each boundary between its first region and its last, once and in
//! order. No lane depends on another, so it does not matter where a block starts.

use super::course::{Course, Moment};
use super::kernel::Sum;
use super::motion::Timing;
use super::paths::Paths;
use super::shape::Shape;
use super::sides::{self, Sides};
use crate::phase::CYCLE;
use crate::simd::*;
use crate::track::Track;

/// As [`walk`], for a still width and a phase that goes one way and passes at most one boundary in
/// a sample. That is most of the time, and needs little of the work.
#[inline(always)]
pub(super) fn walk_plain<S: Simd, W: Shape, T: Timing>(
    simd: S,
    paths: Paths,
    at: usize,
    sum: &mut impl Sum<S>,
) -> u64 {
    let course = Course::new::<T>(simd, paths.path(), Track::still(paths.width.level), at);
    let origin = course.phase.start & (CYCLE - 1);
    let [from, to] = course.ends(origin);
    let crossing =
        course.crossing::<W, true>(origin, [&from, &to], from.region::<W>(), to.region::<W>());
    if W::HAS_CORNERS {
        sides::plain_corner::<S, T>(&course, &crossing, paths.width.level, sum);
    } else {
        sum.step(crossing.time, crossing.signed(W::STEP));
    }
    crossing.lanes.to_bitmask()
}

/// Adds the edges of the vector at `at` to `sum`, and returns a bit for each lane that has any.
#[inline(always)]
pub(super) fn walk<S: Simd, W: Shape, T: Timing>(
    simd: S,
    paths: Paths,
    at: usize,
    sum: &mut impl Sum<S>,
) -> u64 {
    let width = if W::HAS_WIDTH { paths.width } else { Track::still(0) };
    let course = Course::new::<T>(simd, paths.path(), width, at);
    let [first_phase, last_phase] = paths.synced().intervals(simd, at, T::LAG);
    let mut origin = first_phase & (CYCLE - 1);
    let [mut from, end] = course.ends(origin);

    let none = Mask::splat(simd, false);
    let (restarting, restart_time) = match paths.restarts {
        Some(restarts) => restarts.vector(simd, at),
        None => (none, end.time),
    };
    let restarts = restarting.any_true();
    let mut turning = if T::CURVED { paths.reversing::<S, W, T>(simd, at) } else { none };
    if T::CURVED && turning.any_true() {
        turning &= restarting | paths.near_boundary::<S, W, T>(simd, at);
    }

    let mut sides = Sides::<S, T>::new::<W>(&course, [&from, &end]);
    let mut touched = restarting;
    for span in 0..1 + usize::from(restarts) {
        if span == 1 {
            let moved = from.phase - origin;
            origin = (last_phase - course.phase.step) & (CYCLE - 1);
            let after = Moment { phase: origin + moved, ..from };
            if W::HAS_CORNERS {
                sides.restart(restarting, [&from, &after], sum);
            } else {
                let jump = W::wave(after.phase, after.width) - W::wave(from.phase, from.width);
                sum.step(restart_time, only(restarting, jump));
            }
            from = after;
        }
        let last = if restarts && span == 0 {
            course.moment(origin, restart_time)
        } else {
            course.ends(origin)[1]
        };
        let (mut turn_times, mut turns) = ([end.time; 2], 0);
        if T::CURVED
            && turning.any_true()
            && let Some(times) = course.turns(turning, [from.time, last.time])
        {
            (turn_times, turns) = (times, 2);
        }
        for leg in 0..turns + 1 {
            let to = if leg < turns { course.moment(origin, turn_times[leg % 2]) } else { last };
            touched |= walk_leg::<S, W, T>(&course, origin, [&from, &to], &mut sides, sum);
            from = to;
        }
    }
    sides.finish(touched, &from, sum);
    touched.to_bitmask()
}

/// Returns the lanes that pass a boundary.
#[inline(always)]
fn walk_leg<S: Simd, W: Shape, T: Timing>(
    course: &Course<S>,
    origin: Ints<S>,
    ends: [&Moment<S>; 2],
    sides: &mut Sides<S, T>,
    sum: &mut impl Sum<S>,
) -> Mask<S> {
    let (mut region, last_region) = (ends[0].region::<W>(), ends[1].region::<W>());
    let passing = !region.simd_eq(last_region);
    // Each pass takes every lane a region nearer, and a position spans sixteen of them.
    while !region.simd_eq(last_region).all_true() {
        let crossing = course.crossing::<W, false>(origin, ends, region, last_region);
        if W::HAS_CORNERS {
            sides.cross(&crossing, sum);
        } else {
            sum.step(crossing.time, crossing.signed(W::STEP));
        }
        region += (last_region - region).max(-1).min(1);
    }
    passing
}
