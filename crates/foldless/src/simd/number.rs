//! One formula for a single number and for a vector of them.

use super::vectors::*;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// `f32` or a vector of them. All round alike, so a formula gives the same bits in each, unless it has
/// a `times_plus`.
pub trait Number:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f32, Output = Self>
    + Mul<f32, Output = Self>
{
    /// `value`, in the same form.
    fn like(self, value: f32) -> Self;

    fn root(self) -> Self;

    fn within(self, low: f32, high: f32) -> Self;

    fn magnitude(self) -> Self;

    fn rounded_down(self) -> Self;

    /// `below` if it is under `limit`, and else `otherwise`.
    fn if_under(self, limit: Self, below: Self, otherwise: Self) -> Self;

    /// Whether it is under `limit`, in any lane.
    fn is_ever_under(self, limit: Self) -> bool;

    #[inline(always)]
    fn at_most(self, high: Self) -> Self {
        self.if_under(high, self, high)
    }

    #[inline(always)]
    fn at_least(self, low: Self) -> Self {
        low.if_under(self, self, low)
    }

    /// Fused where that is faster.
    #[inline(always)]
    fn times_plus(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    /// The polynomial with these coefficients, from the constant up.
    #[inline(always)]
    fn polynomial<const N: usize>(self, terms: [f32; N]) -> Self {
        let mut sum = self.like(terms[N - 1]);
        for power in (0..N - 1).rev() {
            sum = sum.times_plus(self, self.like(terms[power]));
        }
        sum
    }

    /// Rises from 0 to 1 over 0..=1, with no slope and no bend at either end.
    #[inline(always)]
    fn smooth_step(self) -> Self {
        self * self * self * self.polynomial([10.0, -15.0, 6.0])
    }
}

impl Number for f32 {
    #[inline(always)]
    fn like(self, value: f32) -> Self {
        value
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn within(self, low: f32, high: f32) -> Self {
        // Unlike `clamp` and `max`, this is one instruction a limit, and turns a NaN into `low`.
        let raised = if self > low { self } else { low };
        if raised < high { raised } else { high }
    }

    #[inline(always)]
    fn magnitude(self) -> Self {
        self.abs()
    }

    #[inline(always)]
    fn rounded_down(self) -> Self {
        self.floor()
    }

    #[inline(always)]
    fn if_under(self, limit: Self, below: Self, otherwise: Self) -> Self {
        if self < limit { below } else { otherwise }
    }

    #[inline(always)]
    fn is_ever_under(self, limit: Self) -> bool {
        self < limit
    }
}

macro_rules! vector_of_numbers {
    ($vector:ident) => {
        impl<S: Simd> Number for $vector<S> {
            #[inline(always)]
            fn like(self, value: f32) -> Self {
                Self::splat(self.token(), value)
            }

            #[inline(always)]
            fn root(self) -> Self {
                self.sqrt()
            }

            #[inline(always)]
            fn within(self, low: f32, high: f32) -> Self {
                self.max(low).min(high)
            }

            #[inline(always)]
            fn times_plus(self, factor: Self, term: Self) -> Self {
                self.mul_add(factor, term)
            }

            #[inline(always)]
            fn magnitude(self) -> Self {
                self.abs()
            }

            #[inline(always)]
            fn rounded_down(self) -> Self {
                self.floor()
            }

            #[inline(always)]
            fn if_under(self, limit: Self, below: Self, otherwise: Self) -> Self {
                self.simd_lt(limit).select(below, otherwise)
            }

            #[inline(always)]
            fn is_ever_under(self, limit: Self) -> bool {
                self.simd_lt(limit).any_true()
            }
        }
    };
}
vector_of_numbers!(Floats);
vector_of_numbers!(FewFloats);
