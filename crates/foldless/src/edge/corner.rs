//! A triangle on both sides of an edge, with its derivatives.

use super::course::{Course, Moment};
use super::crossing::Crossing;
use super::group::Group;
use super::jet::Jet;
use super::kernel::Sum;
use super::motion::Timing;
use super::shape::Tri;
use crate::phase::CYCLE;
use crate::simd::*;
use crate::table;

/// The most that a derivative counts for at a sample. A sudden change of speed is not filtered, and
/// a higher limit would make more of a click of it.
pub(super) const GENTLE: f32 = 4.0;

/// The filter that renders curves offsets a cubic by this times its jerk, as well as delaying it.
/// The smooth pieces of the wave do not get that offset, so edges and pieces take it out too.
const CUBIC_OFFSET: f32 = table!("minblep_offset");

/// A corner at a still width and a slope of 2 at most.
#[inline(always)]
pub(super) fn add_plain<S: Simd, T: Timing>(
    course: &Course<S>,
    crossing: &Crossing<S>,
    width: i32,
    sum: &mut impl Sum<S>,
) {
    let jump = course.jets(crossing.time).phase * crossing.signed(Tri::corner(CYCLE, width));
    let step =
        if T::CURVED { jump.jerk * -CUBIC_OFFSET } else { Floats::splat(jump.value.token(), 0.0) };
    sum.jump(crossing.time, Jet { value: step, ..jump });
}

pub(super) struct Corner<S: Simd> {
    pub lanes: Mask<S>,
    /// The lanes where it comes before the restart, if there is one.
    pub early: Mask<S>,
    pub time: Floats<S>,
    /// The wave before and after it.
    pub waves: [Jet<S>; 2],
}

impl<S: Simd> Corner<S> {
    #[inline(always)]
    pub fn crossing(group: &Group<S>, crossing: &Crossing<S>) -> Self {
        let &Crossing { lanes, time, forward, at_width, bounds: [from, _], .. } = crossing;
        let one = Floats::splat(time.token(), 1.0);
        let waves =
            Tri::sides(forward ^ at_width, at_width.select(one, -one), &group.course.jets(time));
        Self { lanes, early: lanes & from.simd_lt(group.restart.time), time, waves }
    }

    #[inline(always)]
    pub fn restart(group: &Group<S>) -> Self {
        let (Moment { time, moved, width }, [before, after]) = (group.restart, group.origins);
        let motion = group.course.jets(time);
        let waves =
            [Tri::jet(before + moved, width, &motion), Tri::jet(after + moved, width, &motion)];
        Self { lanes: group.restarting, early: group.restarting, time, waves }
    }
}

/// The wave's value, less the offset.
#[inline(always)]
pub(super) fn level<S: Simd, T: Timing>(wave: &Jet<S>) -> Floats<S> {
    if T::CURVED { at_sample(wave).jerk.mul_add(-CUBIC_OFFSET, wave.value) } else { wave.value }
}

/// The wave as it counts at a sample.
#[inline(always)]
pub(super) fn at_sample<S: Simd>(wave: &Jet<S>) -> Jet<S> {
    let limited = wave.limited(Floats::splat(wave.value.token(), GENTLE));
    // Taking out the offset of a side far too short to show would only distort it.
    let fade = wave.slope.abs().mul_add(-0.5 / GENTLE, 2.0).max(0.0).min(1.0);
    Jet { jerk: limited.jerk * fade, ..limited }
}
