//! A complex number in each lane.

use crate::simd::*;
use std::ops::{Add, Mul, Neg, Sub};

#[derive(Clone, Copy)]
pub(super) struct Complex<S: Simd> {
    pub re: Floats<S>,
    pub im: Floats<S>,
}

impl<S: Simd> Complex<S> {
    #[inline(always)]
    pub fn splat(simd: S, [re, im]: [f32; 2]) -> Self {
        Self { re: Floats::splat(simd, re), im: Floats::splat(simd, im) }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> [f32; 2] {
        [self.re[lane], self.im[lane]]
    }

    #[inline(always)]
    pub fn scaled(self, by: impl SimdInto<Floats<S>, S>) -> Self {
        let by = by.simd_into(self.re.token());
        Self { re: self.re * by, im: self.im * by }
    }

    /// Changes both parts.
    #[inline(always)]
    pub fn map(&self, change: &impl Fn(&Floats<S>) -> Floats<S>) -> Self {
        Self { re: change(&self.re), im: change(&self.im) }
    }

    #[inline(always)]
    pub fn plus_one(self) -> Self {
        Self { re: self.re + 1.0, ..self }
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

    /// The polynomial with these real coefficients, from the constant up, in unfused arithmetic.
    #[inline(always)]
    pub fn polynomial<const N: usize>(self, terms: &[Floats<S>; N]) -> Self {
        // z² = sum × z - norm keeps the work in real numbers.
        let (sum, norm) = (self.re + self.re, self.re * self.re + self.im * self.im);
        let (mut linear, mut constant) = (terms[N - 1], terms[N - 2]);
        for power in (0..N - 2).rev() {
            (linear, constant) = (linear * sum + constant, terms[power] - linear * norm);
        }
        Self { re: linear * self.re + constant, im: linear * self.im }
    }
}

impl<S: Simd> Add for Complex<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<S: Simd> Sub for Complex<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<S: Simd> Neg for Complex<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<S: Simd> Mul for Complex<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}
