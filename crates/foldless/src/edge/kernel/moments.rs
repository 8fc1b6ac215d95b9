//! Any number of edges in an interval, summed up in a fixed few numbers.
//!
//! Within one interval a smooth filter's answer to a step is a short power series in the step's
//! age, and its answers to jumps in the derivatives are integrals of that series. So all that it
//! needs of the edges is their weighted sum for each term.

use super::Sum;
use crate::edge::jet::Jet;
use crate::simd::*;

/// `N` terms, for jumps in the value and in `ORDER` derivatives. Age counts from the interval's middle.
#[derive(Clone, Copy)]
pub(crate) struct Moments<S: Simd, const N: usize, const ORDER: usize> {
    /// Σ step × ageⁿ, and the integrals of that for the other jumps.
    pub powers: [Floats<S>; N],
    /// The jumps in slope, curvature and jerk, carried to the interval's middle.
    pub derivatives: [Floats<S>; ORDER],
}

/// High powers of an age under this count for next to nothing, and would be denormal.
const SMALL: f32 = 1.0 / 128.0;

/// What takes an even power of the age to the next even one.
#[inline(always)]
fn stride<S: Simd>(age: Floats<S>, power: usize) -> Floats<S> {
    let square = age * age;
    if power == 0 { square } else { square.max(SMALL * SMALL) }
}

impl<S: Simd, const N: usize, const ORDER: usize> Moments<S, N, ORDER> {
    /// Adds lane `source` of `other` to one of its own.
    #[inline(always)]
    pub fn add_lane(&mut self, lane: usize, other: &Self, source: usize) {
        let simd = self.powers[0].token();
        let share = only(lane_numbers(simd).simd_eq(lane as i32), Floats::splat(simd, 1.0));
        for (own, other) in self.powers.iter_mut().zip(&other.powers) {
            *own = share.mul_add(other.as_slice()[source], *own);
        }
        for (own, other) in self.derivatives.iter_mut().zip(&other.derivatives) {
            *own = share.mul_add(other.as_slice()[source], *own);
        }
    }
}

impl<S: Simd, const N: usize, const ORDER: usize> Sum<S> for Moments<S, N, ORDER> {
    #[inline(always)]
    fn empty(simd: S) -> Self {
        let zero = Floats::splat(simd, -0.0);
        Self { powers: [zero; N], derivatives: [zero; ORDER] }
    }

    #[inline(always)]
    fn step(&mut self, time: Floats<S>, size: Floats<S>) {
        let (age, mut term) = (-time, size);
        for power in 0..N {
            if power % 2 == 0 {
                self.powers[power] += term;
            } else {
                self.powers[power] = term.mul_add(age, self.powers[power]);
                term *= stride(age, power - 1);
            }
        }
    }

    #[inline(always)]
    fn jumps_at_ends(&mut self, [first, last]: [Jet<S>; 2]) {
        // Their ages are opposite, so even powers take their sum and odd ones their difference.
        let [sum, difference] = [first + last, first - last];
        let sizes = [
            [sum.value, difference.value],
            [sum.slope, difference.slope],
            [sum.curvature, difference.curvature],
            [sum.jerk, difference.jerk],
        ];
        for (order, total) in self.derivatives.iter_mut().enumerate() {
            let mut share = 1.0;
            for (above, size) in sizes[order + 1..=ORDER].iter().enumerate() {
                *total = size[above % 2].mul_add(share, *total);
                share *= 0.5 / (above + 1) as f32;
            }
        }
        for (power, total) in self.powers.iter_mut().enumerate() {
            let mut share = 1.0 / (1 << power) as f32;
            for (order, size) in sizes[..=ORDER].iter().enumerate() {
                *total = size[(power + order) % 2].mul_add(share, *total);
                share *= 0.5 / (power + order + 1) as f32;
            }
        }
    }

    #[inline(always)]
    fn ramp(&mut self, time: Floats<S>, length: Floats<S>, rise: Floats<S>) {
        // The mean of xⁿ from a to b is (aⁿ + aⁿ⁻¹ b + ... + bⁿ) / (n + 1).
        let mut ages = [-time, -time - length];
        let (mut total, mut last) = (rise, rise);
        for power in 0..N {
            self.powers[power] = total.mul_add(1.0 / (power + 1) as f32, self.powers[power]);
            if power == 3 {
                let [first, second] = [ages[0].abs().simd_gt(SMALL), ages[1].abs().simd_gt(SMALL)];
                ages = [only(first | second, ages[0]), only(second, ages[1])];
            }
            last *= ages[1];
            total = total.mul_add(ages[0], last);
        }
    }

    #[inline(always)]
    fn jump(&mut self, time: Floats<S>, jump: Jet<S>) {
        let age = -time;
        let mut sizes = [jump.slope, jump.curvature, jump.jerk];
        // Each size gains a power of the age as it is carried down to the order below.
        for order in (0..ORDER).rev() {
            let mut share = 1.0;
            for (above, size) in sizes[order..ORDER].iter_mut().enumerate() {
                self.derivatives[order] = size.mul_add(share, self.derivatives[order]);
                *size *= age;
                share /= (above + 1) as f32;
            }
        }
        let mut even = Floats::splat(age.token(), 1.0);
        for power in 0..N {
            let (mut total, mut share) = (jump.value, 1.0);
            for (order, size) in sizes[..ORDER].iter().enumerate() {
                share /= (power + order + 1) as f32;
                total = size.mul_add(share, total);
            }
            if power % 2 == 0 {
                self.powers[power] = total.mul_add(even, self.powers[power]);
            } else {
                self.powers[power] = total.mul_add(even * age, self.powers[power]);
                even *= stride(age, power - 1);
            }
        }
    }
}
