//! An input over a few intervals at once: a `Curve` in each lane.

use super::curve::{START, TERMS, taylor};
use crate::simd::number::Number;
use crate::simd::vectors::*;

#[derive(Clone, Copy)]
pub struct Curves<S: Simd> {
    pub start: FewInts<S>,
    pub step: FewInts<S>,
    pub bend: [FewFloats<S>; TERMS],
    /// Whether that may be anything but 0.
    pub bent: bool,
}

impl<S: Simd> Curves<S> {
    #[inline(always)]
    pub fn lines(start: FewInts<S>, step: FewInts<S>) -> Self {
        Self { start, step, bend: [FewFloats::splat(start.token(), 0.0); TERMS], bent: false }
    }

    /// Each is one lane's bend.
    #[inline(always)]
    pub fn bend_by(&mut self, [a, b, c, d]: [Floats<S>; FEW]) {
        let (ac, bd) = (zip_halves(a, c), zip_halves(b, d));
        let ([first, second], [third, fourth]) =
            (zip_halves(ac[0], bd[0]), zip_halves(ac[1], bd[1]));
        for (power, terms) in [first, second, third, fourth].into_iter().enumerate() {
            (self.bend[power], self.bend[power + FEW]) = terms.split();
        }
        self.bent = true;
    }

    #[inline(always)]
    pub fn end(&self) -> FewInts<S> {
        self.start + self.step
    }

    /// One coefficient of the Taylor series at these times. The 0th is the value.
    #[inline(always)]
    pub fn taylor<const ORDER: usize>(&self, time: FewFloats<S>) -> FewFloats<S> {
        let step: FewFloats<S> = self.step.to_float();
        let line = match ORDER {
            0 => step.mul_add(time - START, self.start.to_float::<FewFloats<S>>()),
            1 => step,
            _ => time.like(-0.0),
        };
        if self.bent { line + taylor::<ORDER, _>(&self.bend, time) } else { line }
    }

    /// The first three derivatives.
    #[inline(always)]
    pub fn derivatives(&self, time: FewFloats<S>) -> [FewFloats<S>; 3] {
        [self.taylor::<1>(time), self.taylor::<2>(time) * 2.0, self.taylor::<3>(time) * 6.0]
    }

    /// More than the bend's slope can be.
    #[inline(always)]
    pub fn swing(&self) -> FewFloats<S> {
        let [_, a, b, c, d, e, f, g] = self.bend;
        (a.abs() + b.abs() + c.abs()).mul_add(1.1, (d.abs() + e.abs() + (f.abs() + g.abs())) * 0.55)
    }
}
