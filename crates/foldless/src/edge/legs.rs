//! Cuts a group of intervals into *legs*, at each restart and wherever the phase turns round.
//!
//! Along a leg the phase passes each boundary between its first region and its last, once and in
//! order. Whole positions decide which those are, so edges always agree with the naive wave.

use super::course::{Course, Moment};
use super::crossing::{Crossing, Guess};
use super::group::Group;
use super::motion::Timing;
use super::shape::Shape;
use crate::phase::{CYCLE_BITS, UNIT};
use crate::simd::*;
use arrayvec::ArrayVec;

/// In one interval: the phase moves 1.5 cycles at most and the width 1, and a restart adds two.
pub(super) const MOST_CROSSINGS: usize = 8;

pub(super) type Crossings<S> = ArrayVec<Crossing<S>, MOST_CROSSINGS>;

#[derive(Clone, Copy)]
pub(super) struct Leg<S: Simd> {
    /// The phase that it has, or would have had, at the first sample.
    origin: Ints<S>,
    from: Moment<S>,
    to: Moment<S>,
    forward: Mask<S>,
    /// The region above the first boundary that it passes.
    above: Ints<S>,
    /// Its crossings' numbers, counted through the interval.
    first: Ints<S>,
    end: Ints<S>,
}

impl<S: Simd> Leg<S> {
    /// `first` is how many crossings come before it.
    #[inline(always)]
    pub fn new<W: Shape>(origin: Ints<S>, [from, to]: [Moment<S>; 2], first: Ints<S>) -> Self {
        let (region, last_region) = (from.region::<W>(origin), to.region::<W>(origin));
        let forward = last_region.simd_gt(region);
        let end = first + (last_region - region).abs();
        Self { origin, from, to, forward, above: region - forward.to_vector(), first, end }
    }

    /// Itself, or `later` in the lanes where that has started by crossing `number`.
    #[inline(always)]
    fn or_later(self, later: &Self, number: Ints<S>) -> Self {
        let keep = later.first.simd_gt(number);
        Self {
            origin: keep.select(self.origin, later.origin),
            from: self.from.or(keep, &later.from),
            to: self.to.or(keep, &later.to),
            forward: keep.select(self.forward, later.forward),
            above: keep.select(self.above, later.above),
            first: keep.select(self.first, later.first),
            end: later.end,
        }
    }

    /// The crossing with this number, roughly timed.
    #[inline(always)]
    pub fn crossing<W: Shape>(
        &self,
        course: &Course<S>,
        number: Ints<S>,
        guess: Guess,
    ) -> Crossing<S> {
        let &Self { origin, from, to, forward, .. } = self;
        let passed = number - self.first;
        let above = self.above + forward.select(passed, -passed);
        let (at_width, cycle) = match W::HAS_WIDTH {
            true => ((above & 1).simd_eq(0), (above + 1) >> 1),
            false => (Mask::splat(above.token(), false), above),
        };
        let (boundary, width) = ((cycle << CYCLE_BITS) - origin, at_width.to_vector());
        let (start, end) = (from.moved - (from.width & width), to.moved - (to.width & width));
        let (gap, rise) = ((boundary - start).to_float(), (end - start).to_float());
        let time = guess.time(&course.approach(at_width), [from.time, to.time], gap, rise);
        let lanes = self.end.simd_gt(number);
        Crossing {
            lanes,
            forward,
            at_width,
            time: only(lanes, time.max(from.time).min(to.time)),
            bounds: [from.time, to.time],
            target: (boundary + (course.width.start & width)).to_float::<Floats<S>>() * UNIT,
        }
    }
}

/// Puts the crossings of a group in `found`, in order and roughly timed.
#[inline(always)]
pub(super) fn find_crossings<S: Simd, W: Shape, T: Timing>(
    group: &Group<S>,
    found: &mut Crossings<S>,
) {
    let (course, restart) = (group.course, group.restart);
    let [start, end] = course.ends();
    if T::CURVED && group.turning.any_true() {
        let [earlier, later] = course.turns(group.turning);
        let stops = [
            course.moment(earlier.min(restart.time)),
            course.moment(restart.time.max(earlier).min(later)),
            course.moment(later.max(restart.time)),
            end,
        ];
        find_along::<S, W, 4>(group, start, stops, found);
    } else if group.restarts {
        find_along::<S, W, 2>(group, start, [restart, end], found);
    } else {
        find_along::<S, W, 1>(group, start, [end], found);
    }
}

/// The same, along the legs from `start` by way of `stops`.
#[inline(always)]
fn find_along<S: Simd, W: Shape, const LEGS: usize>(
    group: &Group<S>,
    start: Moment<S>,
    stops: [Moment<S>; LEGS],
    found: &mut Crossings<S>,
) {
    let simd = start.time.token();
    let mut legs = [Leg::new::<W>(group.origins[0], [start, stops[0]], Ints::splat(simd, 0)); LEGS];
    for leg in 1..LEGS {
        let early = stops[leg - 1].time.simd_lt(group.restart.time);
        let origin = early.select(group.origins[0], group.origins[1]);
        legs[leg] = Leg::new::<W>(origin, [stops[leg - 1], stops[leg]], legs[leg - 1].end);
    }
    let on_curve = if LEGS > 2 { Guess::Parabola } else { Guess::Sag };
    let guess = if group.course.bends() { on_curve } else { Guess::Line };
    for number in 0..MOST_CROSSINGS as i32 {
        let number = Ints::splat(simd, number);
        if !legs[LEGS - 1].end.simd_gt(number).any_true() {
            break;
        }
        let mut leg = legs[0];
        for later in &legs[1..] {
            leg = leg.or_later(later, number);
        }
        let _ = found.try_push(leg.crossing::<W>(group.course, number, guess));
    }
}
