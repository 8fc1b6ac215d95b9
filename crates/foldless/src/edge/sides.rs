//! A triangle's edges, for any width down to none at all: a saw.
//!
//! As a rule each corner is a jump in the derivatives. But as a side gets shorter than a sample its
//! corners grow without limit and cancel each other, which `f32` cannot follow. Such a *sheer*
//! interval is taken piece by piece instead, and each piece is a few steps at its Gauss points: a
//! ramp is an integral of steps.
//!
//! At the samples themselves the derivatives count as limited to the *gentle* range. Both neighbours
//! of a sample agree on that, so neither has to know how the other was rendered. An interval that
//! may exceed the range is *steep*, and makes up the difference at both its ends.

use super::course::{Course, Crossing, Moment};
use super::jet::Jet;
use super::kernel::Sum;
use super::motion::Timing;
use super::shape::{Shape, Tri};
use crate::phase::CYCLE;
use crate::simd::*;
use crate::table;
use std::marker::PhantomData;

/// The most that a derivative counts for at a sample. A sudden change of speed is not filtered, and
/// a higher limit would make more of a click of it.
const GENTLE: f32 = 4.0;

/// The filter that renders curves offsets a cubic by this times its jerk, as well as delaying it.
/// The smooth pieces of the wave do not get that offset, so edges and pieces take it out too.
const CUBIC_OFFSET: f32 = table!("minblep_offset");

/// A corner at a still width and a slope of 2 at most.
#[inline(always)]
pub(super) fn plain_corner<S: Simd, T: Timing>(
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

/// The wave at an edge, less that offset: where one piece ends and the next begins.
#[derive(Clone, Copy)]
struct Knot<S: Simd> {
    time: Floats<S>,
    value: Floats<S>,
    slope: Floats<S>,
}

impl<S: Simd> Knot<S> {
    #[inline(always)]
    fn new<T: Timing>(time: Floats<S>, wave: &Jet<S>) -> Self {
        let mut value = wave.value;
        if T::CURVED {
            value = at_sample(*wave).jerk.mul_add(-CUBIC_OFFSET, value);
        }
        Self { time, value, slope: wave.slope }
    }
}

/// Follows the wave through a vector of intervals.
pub(super) struct Sides<'a, S: Simd, T> {
    course: &'a Course<S>,
    steep: Mask<S>,
    any_steep: bool,
    sheer: Mask<S>,
    /// How much of each derivative is rendered at the corners.
    limit: Floats<S>,
    /// The wave at the first sample, and where the present piece starts. Only steep lanes use them.
    first: Jet<S>,
    knot: Knot<S>,
    timing: PhantomData<T>,
}

impl<'a, S: Simd, T: Timing> Sides<'a, S, T> {
    /// It does nothing for a shape without corners.
    #[inline(always)]
    pub fn new<W: Shape>(course: &'a Course<S>, [start, end]: [&Moment<S>; 2]) -> Self {
        let shortest_side = start.width.min(end.width).min(-start.width.max(end.width) + CYCLE);
        let reach = course.phase.step.abs() + (end.width - start.width).abs();
        let gentle_reach = Tri::gentle_reach(shortest_side);
        let (steep, sheer) = (reach.simd_gt(gentle_reach), reach.simd_gt(gentle_reach << 1));
        let gentle = Floats::splat(reach.token(), GENTLE);
        let limit = only(!sheer, steep.select(gentle * 2.0, gentle));

        let any_steep = W::HAS_CORNERS && steep.any_true();
        let mut first = Jet::line(start.time, start.time);
        if any_steep {
            first = Tri::jet(start.phase, start.width, &course.jets(start.time));
        }
        let knot = Knot::new::<T>(start.time, &first);
        Self { course, steep, any_steep, sheer, limit, first, knot, timing: PhantomData }
    }

    #[inline(always)]
    pub fn cross(&mut self, crossing: &Crossing<S>, sum: &mut impl Sum<S>) {
        let &Crossing { lanes, time, forward, at_width } = crossing;
        let one = Floats::splat(time.token(), 1.0);
        let (value, rising) = (at_width.select(one, -one), forward ^ at_width);
        let motion = self.course.jets(time);
        let waves = [Tri::side(!rising, value, &motion), Tri::side(rising, value, &motion)];
        self.join(lanes, time, waves, false, sum);
    }

    #[inline(always)]
    pub fn restart(&mut self, lanes: Mask<S>, [from, to]: [&Moment<S>; 2], sum: &mut impl Sum<S>) {
        let motion = self.course.jets(from.time);
        let waves =
            [Tri::jet(from.phase, from.width, &motion), Tri::jet(to.phase, to.width, &motion)];
        self.join(lanes, from.time, waves, true, sum);
    }

    /// Ends the steep ones of the lanes that had an edge.
    #[inline(always)]
    pub fn finish(&mut self, lanes: Mask<S>, end: &Moment<S>, sum: &mut impl Sum<S>) {
        if !self.any_steep {
            return;
        }
        let last = Tri::jet(end.phase, end.width, &self.course.jets(end.time));
        if (lanes & self.sheer).any_true() {
            self.piece(lanes & self.sheer, Knot::new::<T>(end.time, &last), sum);
        }
        let (lanes, half) = (lanes & self.steep, Floats::splat(end.time.token(), 0.5));
        sum.jump(
            -half,
            (self.first.limited(self.limit) - at_sample(self.first)).derivatives_in(lanes),
        );
        sum.jump(half, (at_sample(last) - last.limited(self.limit)).derivatives_in(lanes));
    }

    /// Goes from one side of an edge to the other.
    #[inline(always)]
    fn join(
        &mut self,
        lanes: Mask<S>,
        time: Floats<S>,
        [before, after]: [Jet<S>; 2],
        steps: bool,
        sum: &mut impl Sum<S>,
    ) {
        let (from, to) = (Knot::new::<T>(time, &before), Knot::new::<T>(time, &after));
        let (step, sheer) = (only(lanes, to.value - from.value), lanes & self.sheer);
        if (lanes & !self.sheer).any_true() {
            let corner =
                (after.limited(self.limit) - before.limited(self.limit)).derivatives_in(lanes);
            sum.jump(time, Jet { value: step, ..corner });
        } else if steps || T::CURVED {
            sum.step(time, step);
        }
        if sheer.any_true() {
            let time = time.max(self.knot.time);
            self.piece(sheer, Knot { time, ..from }, sum);
            self.knot = Knot {
                time: sheer.select(time, self.knot.time),
                value: sheer.select(to.value, self.knot.value),
                slope: sheer.select(to.slope, self.knot.slope),
            };
        }
    }

    /// The piece from the last knot to this one: a line, or a cubic with the slopes of both.
    #[inline(always)]
    fn piece<U: Sum<S>>(&self, lanes: Mask<S>, end: Knot<S>, sum: &mut U) {
        let start = self.knot;
        let (length, rise) =
            (only(lanes, end.time - start.time), only(lanes, end.value - start.value));
        if !T::CURVED {
            return sum.ramp(start.time, length, rise);
        }
        // The slopes of a very short side are all rounding error, and must not bend it far.
        let most = length.mul_add(GENTLE, rise.abs());
        let early = start.slope.mul_sub(length, rise).max(-most).min(most);
        let late = end.slope.mul_sub(length, rise).max(-most).min(most);
        for &[node, weight] in U::GAUSS {
            let size = early.mul_add(weight * (1.0 - node) * (1.0 - 3.0 * node), rise * weight);
            let size = late.mul_add(weight * node * (3.0 * node - 2.0), size);
            sum.step(length.mul_add(node, start.time), size);
        }
    }
}

/// The wave as it counts at a sample.
#[inline(always)]
fn at_sample<S: Simd>(wave: Jet<S>) -> Jet<S> {
    let limited = wave.limited(Floats::splat(wave.value.token(), GENTLE));
    // Taking out the offset of a side far too short to show would only distort it.
    let fade = wave.slope.abs().mul_add(-0.5 / GENTLE, 2.0).max(0.0).min(1.0);
    Jet { jerk: limited.jerk * fade, ..limited }
}
