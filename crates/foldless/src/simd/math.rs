//! Elementary functions on vectors, each good to about 1e-7 over the range it states.

use super::number::Number;
use super::vectors::*;
use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2, LOG2_E};

#[allow(clippy::approx_constant, reason = "the fit starts at π of its own accord")]
const SIN_PI: [f32; 5] = table!("sin_pi");
const COS_PI: [f32; 5] = table!("cos_pi");
const ATAN: [f32; 8] = table!("atan");

/// Adding this rounds a number under 2^22 to an integer, held in the low bits.
pub const ROUNDER: f32 = 12_582_912.0;

/// sin(πx) for |x| <= 0.5.
#[inline(always)]
pub fn sin_pi_small<S: Simd>(x: Floats<S>) -> Floats<S> {
    x * (x * x).polynomial(SIN_PI)
}

/// cos(πx) for |x| <= 0.5.
#[inline(always)]
pub fn cos_pi_small<S: Simd>(x: Floats<S>) -> Floats<S> {
    (x * x).polynomial(COS_PI)
}

/// sin(πx) for |x| < 2^22, in as few steps that wait for each other as there can be.
#[inline(always)]
pub fn sin_pi<S: Simd>(x: Floats<S>) -> Floats<S> {
    let rest = x - x.round_ties_even();
    let ([a, b, c, d, e], square) = (SIN_PI, rest * rest);
    let signed = Floats::from_bits(rest.to_bits() ^ ((x + ROUNDER).to_bits() << 31));
    let (fourth, high) = (square * square, square.polynomial([c, d, e]));
    high.mul_add(fourth * signed, square.mul_add(b, a) * signed)
}

/// sin(πx) and cos(πx).
#[inline(always)]
pub fn sin_cos_pi<S: Simd>(x: Floats<S>) -> (Floats<S>, Floats<S>) {
    let rounded = x + ROUNDER;
    let rest = x - (rounded - ROUNDER);
    let sign = rounded.to_bits() << 31;
    let sin = Floats::from_bits(sin_pi_small(rest).to_bits() ^ sign);
    (sin, Floats::from_bits(cos_pi_small(rest).to_bits() ^ sign))
}

/// The angle of the point (x, y), for x >= 0 and y > 0.
#[inline(always)]
pub fn angle<S: Simd>(x: Floats<S>, y: Floats<S>) -> Floats<S> {
    let ratio = x.min(y) / x.max(y);
    let small = ratio * (ratio * ratio).polynomial(ATAN);
    y.simd_gt(x).select(-small + FRAC_PI_2, small)
}

/// exp(x) - 1 for |x| < 80, with full relative precision near 0.
#[inline(always)]
pub fn exp_m1<S: Simd>(x: Floats<S>) -> Floats<S> {
    const TAYLOR: [f32; 6] = [1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0];
    let rounded = x.mul_add(LOG2_E, ROUNDER);
    let rest = (rounded - ROUNDER).mul_add(-LN_2, x);
    let scale = Floats::from_bits((rounded.to_bits() + 127) << 23);
    (rest.polynomial(TAYLOR) * rest).mul_add(scale, scale - 1.0)
}

/// The natural logarithm of a positive normal number.
#[inline(always)]
pub fn ln<S: Simd>(x: Floats<S>) -> Floats<S> {
    let bits: Ints<S> = x.bitcast();
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa: Floats<S> = (bits - (exponent << 23)).bitcast();
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (ratio * ratio).polynomial([2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0]);
    ratio.mul_add(series, exponent.to_float::<Floats<S>>() * LN_2)
}
