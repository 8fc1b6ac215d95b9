//! A triangle's edges, for any width down to none at all: a saw.
//!
//! As a rule each corner is a jump in the derivatives. But as a side gets shorter than a sample its
//! corners grow without limit and cancel each other, which `f32` cannot follow. Such a *sheer*
//! interval is taken in `pieces` instead.
//!
//! At the samples themselves the derivatives count as limited to the *gentle* range. Both neighbours
//! of a sample agree on that, so neither has to know how the other was rendered. An interval that
//! may exceed the range is *steep*, and makes up the difference at both its ends.

use super::corner::{Corner, GENTLE, at_sample, level};
use super::course::Moment;
use super::crossing::Crossing;
use super::group::Group;
use super::jet::Jet;
use super::kernel::Sum;
use super::legs::MOST_CROSSINGS;
use super::motion::Timing;
use super::pieces;
use super::shape::Tri;
use crate::phase::CYCLE;
use crate::simd::*;
use arrayvec::ArrayVec;

/// Of the intervals with these ends, those that are steep and those that are sheer.
#[inline(always)]
pub(super) fn steepness<S: Simd>([start, end]: &[Moment<S>; 2]) -> [Mask<S>; 2] {
    let shortest_side = start.width.min(end.width).min(-start.width.max(end.width) + CYCLE);
    let reach = end.moved.abs() + (end.width - start.width).abs();
    let gentle_reach = Tri::gentle_reach(shortest_side);
    [reach.simd_gt(gentle_reach), reach.simd_gt(gentle_reach << 1)]
}

/// Adds the edges of a group, given its crossings in order.
#[inline(always)]
pub(super) fn add<S: Simd, T: Timing>(
    group: &Group<S>,
    crossings: &[Crossing<S>],
    sum: &mut impl Sum<S>,
) {
    let (mut lanes, [start, end]) = (group.restarting, group.course.ends());
    if let Some(first) = crossings.first() {
        lanes |= first.lanes;
    }
    let [steep, sheer] = steepness(&[start, end]);
    let (steep, sheer) = (steep & lanes, sheer & lanes);
    let (any_steep, any_sheer, all_sheer) =
        (steep.any_true(), sheer.any_true(), !(lanes & !sheer).any_true());
    // How much of each derivative is rendered at the corners.
    let gentle = Floats::splat(lanes.token(), GENTLE);
    let limit = only(!sheer, steep.select(gentle * 2.0, gentle));

    // These do not wait for the solver, so here they overlap with it.
    let mut ends = None;
    if any_steep {
        let motions = group.course.jets_at_ends();
        ends = Some([
            Tri::jet(group.origins[0], start.width, &motions[0]),
            Tri::jet(group.origins[1] + end.moved, end.width, &motions[1]),
        ]);
    }
    let mut corners = ArrayVec::<Corner<S>, { MOST_CROSSINGS + 1 }>::new();
    if group.restarts {
        let _ = corners.try_push(Corner::restart(group));
    }
    for crossing in crossings {
        let _ = corners.try_push(Corner::crossing(group, crossing));
    }
    if !all_sheer {
        for &Corner { lanes, time, waves: [before, after], .. } in &corners {
            let lanes = lanes & !sheer;
            let jump = (after.limited(limit) - before.limited(limit)).derivatives_in(lanes);
            let step = level::<S, T>(&after) - level::<S, T>(&before);
            sum.jump(time, Jet { value: only(lanes, step), ..jump });
        }
    }
    let Some([first, last]) = ends else {
        return;
    };

    let mut jumps = [
        (first.limited(limit) - at_sample(&first)).derivatives_in(steep),
        (at_sample(&last) - last.limited(limit)).derivatives_in(steep),
    ];
    if any_sheer {
        let (restart, crossings) = corners.split_at(usize::from(group.restarts));
        jumps[1].value =
            pieces::add::<S, T>(sheer, &[first, last], restart.first(), crossings, sum);
    }
    sum.jumps_at_ends(jumps);
}
