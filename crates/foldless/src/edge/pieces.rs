//! A triangle within an interval, piece by piece from one edge to the next.
//!
//! A ramp is an integral of steps, so each piece is a few steps at the nodes of a quadrature rule.
//! However short it is, those stay as small as the wave itself.

use super::corner::{Corner, GENTLE, level};
use super::jet::Jet;
use super::kernel::Sum;
use super::legs::MOST_CROSSINGS;
use super::motion::Timing;
use crate::simd::*;
use arrayvec::ArrayVec;

/// Lobatto's rule with five nodes: the inner ones with their weights...
const NODES: [[f32; 2]; 3] =
    [[0.172_673_17, 49.0 / 180.0], [0.5, 16.0 / 45.0], [0.827_326_83, 49.0 / 180.0]];
/// ...and the weight of each end. Neighbours share that node, with the step between them too.
const END_WEIGHT: f32 = 1.0 / 20.0;

/// Adds the wave from `first` to `last` in these lanes, but for the step at the very end, which it
/// returns.
#[inline(always)]
pub(super) fn add<S: Simd, T: Timing>(
    lanes: Mask<S>,
    [first, last]: &[Jet<S>; 2],
    restart: Option<&Corner<S>>,
    crossings: &[Corner<S>],
    sum: &mut impl Sum<S>,
) -> Floats<S> {
    let half = Floats::splat(lanes.token(), 0.5);
    let mut pieces = ArrayVec::<Piece<S>, { MOST_CROSSINGS + 2 }>::new();
    let mut knot = Knot::new::<T>(-half, first);
    if let Some(restart) = restart {
        // It waits for its turn, and from then on each crossing waits for the next.
        let mut waiting = Joint::new::<T>(restart);
        for crossing in crossings {
            let joint = Joint::new::<T>(crossing);
            let _ = pieces.try_push(knot.lead_to(lanes, joint.or(crossing.early, waiting)));
            waiting = waiting.or(crossing.early, joint);
        }
        let _ = pieces.try_push(knot.lead_to(lanes, waiting));
    } else {
        for crossing in crossings {
            let _ = pieces.try_push(knot.lead_to(lanes, Joint::new::<T>(crossing)));
        }
    }
    let _ = pieces
        .try_push(knot.lead_to(lanes, Joint { lanes, knots: [Knot::new::<T>(half, last); 2] }));

    let mut owed = Floats::splat(lanes.token(), 0.0);
    for piece in &pieces {
        owed = piece.add::<T>(owed, sum);
    }
    owed
}

/// The wave where a piece starts or ends.
#[derive(Clone, Copy)]
struct Knot<S: Simd> {
    time: Floats<S>,
    value: Floats<S>,
    slope: Floats<S>,
}

impl<S: Simd> Knot<S> {
    #[inline(always)]
    fn new<T: Timing>(time: Floats<S>, wave: &Jet<S>) -> Self {
        Self { time, value: level::<S, T>(wave), slope: wave.slope }
    }

    /// Itself in these lanes, and else `other`.
    #[inline(always)]
    fn or(self, lanes: Mask<S>, other: Self) -> Self {
        Self {
            time: lanes.select(self.time, other.time),
            value: lanes.select(self.value, other.value),
            slope: lanes.select(self.slope, other.slope),
        }
    }

    /// The piece from here to `joint` in these lanes, which then move on to its far side.
    #[inline(always)]
    fn lead_to(&mut self, lanes: Mask<S>, joint: Joint<S>) -> Piece<S> {
        let (start, [end, next], lanes) = (*self, joint.knots, lanes & joint.lanes);
        let time = end.time.max(start.time);
        *self = Self { time, ..next }.or(lanes, start);
        let (length, rise) = (self.time - start.time, only(lanes, end.value - start.value));
        // The slopes of a very short side are all rounding error, and must not bend it far.
        let most = length.mul_add(GENTLE, rise.abs());
        Piece {
            time: start.time,
            length,
            rise,
            early: start.slope.mul_sub(length, rise).max(-most).min(most),
            late: end.slope.mul_sub(length, rise).max(-most).min(most),
            step: only(lanes, next.value - end.value),
        }
    }
}

/// Where one piece ends and the next starts, in some of the lanes.
#[derive(Clone, Copy)]
struct Joint<S: Simd> {
    lanes: Mask<S>,
    knots: [Knot<S>; 2],
}

impl<S: Simd> Joint<S> {
    #[inline(always)]
    fn new<T: Timing>(&Corner { lanes, time, waves: [before, after], .. }: &Corner<S>) -> Self {
        Self { lanes, knots: [Knot::new::<T>(time, &before), Knot::new::<T>(time, &after)] }
    }

    /// Itself in these lanes, and else `other`.
    #[inline(always)]
    fn or(self, lanes: Mask<S>, other: Self) -> Self {
        Self {
            lanes: lanes.select(self.lanes, other.lanes),
            knots: [
                self.knots[0].or(lanes, other.knots[0]),
                self.knots[1].or(lanes, other.knots[1]),
            ],
        }
    }
}

/// A line, or a cubic with the slopes of both its knots.
struct Piece<S: Simd> {
    time: Floats<S>,
    length: Floats<S>,
    rise: Floats<S>,
    /// How much more it would rise at the slope of its start, and at that of its end.
    early: Floats<S>,
    late: Floats<S>,
    /// From its end to the start of the next.
    step: Floats<S>,
}

impl<S: Simd> Piece<S> {
    /// With a step of `owed` at its start. Returns the one that it owes at its end.
    #[inline(always)]
    fn add<T: Timing>(&self, owed: Floats<S>, sum: &mut impl Sum<S>) -> Floats<S> {
        let &Self { time, length, rise, early, late, step } = self;
        if !T::CURVED {
            sum.step(time, owed);
            sum.ramp(time, length, rise);
            return step;
        }
        sum.step(time, (rise + early).mul_add(END_WEIGHT, owed));
        for [node, weight] in NODES {
            let size = early.mul_add(weight * (1.0 - node) * (1.0 - 3.0 * node), rise * weight);
            let size = late.mul_add(weight * node * (3.0 * node - 2.0), size);
            sum.step(length.mul_add(node, time), size);
        }
        (rise + late).mul_add(END_WEIGHT, step)
    }
}
