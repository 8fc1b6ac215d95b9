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
    pub fn bend_by(&mut self, bends: [Floats<S>; FEW]) {
        for (power, terms) in transposed_halves(bends).into_iter().enumerate() {
            (self.bend[power], self.bend[power + FEW]) = terms.split();
        }
        self.bent = true;
    }

    #[inline(always)]
    pub fn end(&self) -> FewInts<S> {
        self.start + self.step
    }

    /// The first few coefficients of the Taylor series at these times, from the value on.
    #[inline(always)]
    pub fn taylor<const COUNT: usize>(&self, time: FewFloats<S>) -> [FewFloats<S>; COUNT] {
        let (step, mut terms): (FewFloats<S>, _) = (self.step.to_float(), self.bend);
        terms[0] += step.mul_add(-START, self.start.to_float::<FewFloats<S>>());
        terms[1] += step;
        let mut series = [time; COUNT];
        for (order, coefficient) in series.iter_mut().enumerate() {
            *coefficient = taylor(order, &terms, time);
        }
        series
    }

    /// The value, and the first three derivatives.
    #[inline(always)]
    pub fn derivatives(&self, time: FewFloats<S>) -> (FewFloats<S>, [FewFloats<S>; 3]) {
        let step: FewFloats<S> = self.step.to_float();
        if !self.bent {
            let value = step.mul_add(time - START, self.start.to_float::<FewFloats<S>>());
            return (value, [step, time.like(0.0), time.like(0.0)]);
        }
        let [value, slope, second, third] = self.taylor(time);
        (value, [slope, second * 2.0, third * 6.0])
    }

    /// More than the bend's slope can be.
    #[inline(always)]
    pub fn swing(&self) -> FewFloats<S> {
        let [_, a, b, c, d, e, f, g] = self.bend;
        (a.abs() + b.abs() + c.abs()).mul_add(1.1, (d.abs() + e.abs() + (f.abs() + g.abs())) * 0.55)
    }
}
