//! The phase passing a boundary, in some of the lanes.

use super::course::Course;
use super::polynomial::Polynomial;
use crate::phase::CYCLE;
use crate::simd::*;

pub(super) struct Crossing<S: Simd> {
    pub lanes: Mask<S>,
    pub forward: Mask<S>,
    pub at_width: Mask<S>,
    /// On a straight path it is exact at once, and on a bent one a guess until it is solved.
    pub time: Floats<S>,
    /// When its leg starts and ends.
    pub bounds: [Floats<S>; 2],
    /// What `Course::approach` comes to at that time.
    pub target: Floats<S>,
}

impl<S: Simd> Crossing<S> {
    /// `size` forwards at the wrap or backwards at the width, and else its opposite.
    #[inline(always)]
    pub fn signed(&self, size: f32) -> Floats<S> {
        let size = Floats::splat(self.time.token(), size);
        only(self.lanes, (self.forward ^ self.at_width).select(size, -size))
    }

    /// Makes the time exact.
    #[inline(always)]
    pub fn solve(&mut self, course: &Course<S>) {
        if course.bends() {
            let (guessed, [from, to]) = (self.lanes & course.bent(self.at_width), self.bounds);
            let approach = course.approach(self.at_width);
            let time = approach.solve(guessed, self.target, self.forward, self.time, self.bounds);
            self.time = time.max(from).min(to);
        }
    }
}

/// How to guess a crossing's time. The more the path bends, the more work it takes to leave only
/// one step for the solver.
#[derive(Clone, Copy)]
pub(super) enum Guess {
    Line,
    /// On the line, less how far the curve sags there.
    Sag,
    Parabola,
}

impl Guess {
    /// When `curve` has covered `gap` of the `rise` that it makes between two times. Both are in
    /// units of position.
    #[inline(always)]
    pub fn time<S: Simd>(
        self,
        curve: &Polynomial<S, 6>,
        [from, to]: [Floats<S>; 2],
        gap: Floats<S>,
        rise: Floats<S>,
    ) -> Floats<S> {
        let (&Polynomial([_, _, square, cube, ..]), length) = (curve, to - from);
        let pace = length / rise;
        let time = gap.mul_add(pace, from);
        match self {
            Self::Line => time,
            Self::Sag => {
                let bend = (from + to + time).mul_add(cube, square) * pace;
                ((time - from) * (to - time) * bend).mul_add(CYCLE as f32, time)
            }
            Self::Parabola => {
                let bend =
                    ((from + to) * 1.5).mul_add(cube, square) * (length * length * CYCLE as f32);
                let first_speed = rise - bend;
                let speed = (bend * gap).mul_add(4.0, first_speed * first_speed).abs().sqrt();
                let speeds = (first_speed + speed.copysign(rise)).abs().max(1.0);
                from + gap.abs() * length * 2.0 / speeds
            }
        }
    }
}
