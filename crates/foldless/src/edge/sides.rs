//! A triangle's edges, for any width down to none at all: a saw.
//!
//! Where it is gentle, each corner is a jump in the derivatives. But as a side gets shorter than a
//! sample its corners grow without limit and cancel each other, which `f32` cannot follow. Such a
//! *steep* interval is taken piece by piece instead, and each piece is a few steps at its Gauss
//! points: a ramp is an integral of steps. At the samples themselves the slope counts as limited
//! to the gentle range. Both neighbours of a sample agree on that, so neither has to know how the
//! other was rendered.

use super::course::{Course, Crossing, Moment};
use super::jet::Jet;
use super::kernel::Sum;
use super::motion::Timing;
use super::shape::Tri;
use crate::phase::CYCLE;
use crate::simd::*;
use crate::table;
use std::marker::PhantomData;

/// The filter that renders curves offsets a cubic by this times its jerk, as well as delaying it.
/// The smooth pieces of the wave do not get that offset, so a step at each edge takes it out.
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

/// Where one piece ends and the next begins.
#[derive(Clone, Copy)]
struct Knot<S: Simd> {
    time: Floats<S>,
    value: Floats<S>,
    slope: Floats<S>,
}

impl<S: Simd> Knot<S> {
    #[inline(always)]
    fn new(time: Floats<S>, wave: &Jet<S>) -> Self {
        Self { time, value: wave.value, slope: wave.slope }
    }
}

/// Follows the wave through a vector of intervals.
pub(super) struct Sides<'a, S: Simd, T> {
    course: &'a Course<S>,
    steep: Mask<S>,
    any_steep: bool,
    /// The wave at the first sample, and where the present piece starts. Only steep lanes use them.
    first: Jet<S>,
    knot: Knot<S>,
    timing: PhantomData<T>,
}

impl<'a, S: Simd, T: Timing> Sides<'a, S, T> {
    #[inline(always)]
    pub fn new(course: &'a Course<S>, start: &Moment<S>, steep: Mask<S>) -> Self {
        let any_steep = steep.any_true();
        let mut first = Jet::line(start.time, start.time);
        if any_steep {
            first = Tri::jet(start.phase, start.width, &course.jets(start.time));
        }
        let knot = Knot::new(start.time, &first);
        Self { course, steep, any_steep, first, knot, timing: PhantomData }
    }

    #[inline(always)]
    pub fn cross(&mut self, crossing: &Crossing<S>, sum: &mut impl Sum<S>) {
        let &Crossing { lanes, time, forward, at_width } = crossing;
        let one = Floats::splat(time.token(), 1.0);
        let (value, rising) = (at_width.select(one, -one), forward ^ at_width);
        let motion = self.course.jets(time);
        let [before, after] =
            [Tri::side(!rising, value, &motion), Tri::side(rising, value, &motion)];
        self.join(lanes, time, [before, after], false, sum);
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
        if self.any_steep {
            let lanes = lanes & self.steep;
            let last = Tri::jet(end.phase, end.width, &self.course.jets(end.time));
            self.piece(lanes, Knot::new(end.time, &last), sum);
            // In between, the steps stand for all of the wave's change.
            let half = Floats::splat(end.time.token(), 0.5);
            sum.jump(-half, Tri::limited(self.first).derivatives_in(lanes) * (half * -2.0));
            sum.jump(half, Tri::limited(last).derivatives_in(lanes));
        }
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
        let (gentle, steep) = (lanes & !self.steep, lanes & self.steep);
        let change = Tri::limited(after) - Tri::limited(before);
        let mut step = if steps { change.value } else { Floats::splat(time.token(), 0.0) };
        if T::CURVED {
            step = change.jerk.mul_add(-CUBIC_OFFSET, step);
        }
        if !self.any_steep || gentle.any_true() {
            sum.jump(time, Jet { value: only(lanes, step), ..change.derivatives_in(gentle) });
        } else if steps || T::CURVED {
            sum.step(time, only(lanes, step));
        }
        if self.any_steep && steep.any_true() {
            let time = time.max(self.knot.time);
            self.piece(steep, Knot::new(time, &before), sum);
            self.knot = Knot {
                time: steep.select(time, self.knot.time),
                value: steep.select(after.value, self.knot.value),
                slope: steep.select(after.slope, self.knot.slope),
            };
        }
    }

    /// The piece from the last knot to this one: a line, or a cubic with the slopes of both.
    #[inline(always)]
    fn piece<U: Sum<S>>(&self, lanes: Mask<S>, end: Knot<S>, sum: &mut U) {
        let start = self.knot;
        let (length, rise) =
            (only(lanes, end.time - start.time), only(lanes, end.value - start.value));
        // The slopes of a very short side are all rounding error, and must not bend it far.
        let most = length.mul_add(Tri::GENTLE, rise.abs());
        let early = start.slope.mul_sub(length, rise).max(-most).min(most);
        let late = end.slope.mul_sub(length, rise).max(-most).min(most);
        for &[node, weight] in U::GAUSS {
            let mut size = rise * weight;
            if T::CURVED {
                size = early.mul_add(weight * (1.0 - node) * (1.0 - 3.0 * node), size);
                size = late.mul_add(weight * node * (3.0 * node - 2.0), size);
            }
            sum.step(length.mul_add(node, start.time), size);
        }
    }
}
