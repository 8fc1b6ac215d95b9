//! A complex number, or one in each lane.

use crate::simd::number::Number;
use crate::simd::vectors::*;
use std::ops::{Add, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub struct Complex<N> {
    pub re: N,
    pub im: N,
}

impl<N: Number> Complex<N> {
    #[inline(always)]
    pub fn scaled(self, by: N) -> Self {
        Self { re: self.re * by, im: self.im * by }
    }

    /// Changes both parts.
    #[inline(always)]
    pub fn map<M>(&self, change: &impl Fn(&N) -> M) -> Complex<M> {
        Complex { re: change(&self.re), im: change(&self.im) }
    }

    #[inline(always)]
    pub fn plus_one(self) -> Self {
        Self { re: self.re + 1.0, ..self }
    }

    /// The polynomial with these real coefficients, from the constant up.
    #[inline(always)]
    pub fn polynomial<const TERMS: usize>(self, terms: [f32; TERMS]) -> Self {
        // z² = sum × z - norm keeps the work in real numbers.
        let (sum, norm) = (self.re + self.re, self.re * self.re + self.im * self.im);
        let (mut linear, mut constant) = (sum.like(terms[TERMS - 1]), sum.like(terms[TERMS - 2]));
        for power in (0..TERMS - 2).rev() {
            (linear, constant) = (linear * sum + constant, sum.like(terms[power]) - linear * norm);
        }
        Self { re: linear * self.re + constant, im: linear * self.im }
    }
}

impl<S: Simd> Complex<Floats<S>> {
    #[inline(always)]
    pub fn splat(simd: S, [re, im]: [f32; 2]) -> Self {
        Self { re: Floats::splat(simd, re), im: Floats::splat(simd, im) }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> [f32; 2] {
        [self.re[lane], self.im[lane]]
    }

    /// Fused where the machine can, unlike the operators.
    #[inline(always)]
    pub fn mul_add(self, by: Self, plus: Self) -> Self {
        Self {
            re: self.re.mul_add(by.re, (-self.im).mul_add(by.im, plus.re)),
            im: self.re.mul_add(by.im, self.im.mul_add(by.re, plus.im)),
        }
    }

    /// Moved one lane later, with a zero coming in.
    #[inline(always)]
    pub fn delayed(self) -> Self {
        let zero = Floats::splat(self.re.token(), 0.0);
        Self { re: zero.slide::<{ LANES - 1 }>(self.re), im: zero.slide::<{ LANES - 1 }>(self.im) }
    }
}

impl<N: Number> Add for Complex<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<N: Number> Sub for Complex<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<N: Number> Neg for Complex<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<N: Number> Mul for Complex<N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}
