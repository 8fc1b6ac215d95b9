//! The Analog low-pass as two complex poles, each with its conjugate, for a vector of settings.
//!
//! The arithmetic is unfused: at a Q of 30 a pole that differed in its last bit from one
//! instruction set to another would show in the output.

use crate::chunk::Rate;
use crate::math::exp_m1;
use crate::simd::*;
use std::f32::consts::TAU;

/// The damping of the two pole pairs of a fourth-order Butterworth filter: cos and sin of π/8.
const DAMPING: [f32; 2] = [0.923_879_5, 0.382_683_43];
/// ln(2 × 30 × DAMPING[1]): res takes the sharper pair to a Q of 30, evenly in decibels.
const RESONANCE: f32 = 3.133_797_4;

#[derive(Clone, Copy)]
pub(super) struct Complex<S: Simd> {
    pub re: Floats<S>,
    pub im: Floats<S>,
}

impl<S: Simd> Complex<S> {
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }

    #[inline(always)]
    pub fn scaled(self, by: impl SimdInto<Floats<S>, S>) -> Self {
        let by = by.simd_into(self.re.token());
        Self { re: self.re * by, im: self.im * by }
    }

    /// (exp(z) - 1) / z, the mean of exp(z t) over t in 0..1, for |z| < 3.
    #[inline(always)]
    pub fn mean_exp(self) -> Self {
        // A Taylor series at a quarter of z, reduced by z² = sum × z - norm to stay in real numbers...
        let mut z = self.scaled(0.25);
        let (sum, norm) = (z.re + z.re, z.re * z.re + z.im * z.im);
        let simd = sum.token();
        let (mut linear, mut constant) =
            (Floats::splat(simd, 1.0 / 40320.0), Floats::splat(simd, 1.0 / 5040.0));
        for term in [1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0] {
            (linear, constant) =
                (linear * sum + constant, Floats::splat(simd, term) - linear * norm);
        }
        let mut mean = Self { re: linear * z.re + constant, im: linear * z.im };
        // ...then doubled twice: the second half of a span is exp(z) times the first.
        for _ in 0..2 {
            let growth = mean.times(z).scaled(0.5);
            mean = mean.times(Self { re: growth.re + 1.0, im: growth.im });
            z = z.scaled(2.0);
        }
        mean
    }
}

pub(super) struct Pole<S: Simd> {
    /// In radians a sample.
    pub place: Complex<S>,
    /// The output is the wave plus the real part of this times each pole's state.
    pub gain: Complex<S>,
}

/// The two poles at these values of the cutoff and res inputs.
#[inline(always)]
pub(super) fn poles<S: Simd>(rate: Rate, cutoff: Floats<S>, res: Floats<S>) -> [Pole<S>; 2] {
    let radius = (cutoff.max(1.0) * rate.period as f32).min(0.45) * TAU;
    let soft = Floats::splat(res.token(), DAMPING[0]);
    let sharp =
        Floats::splat(res.token(), DAMPING[1]) / (exp_m1(res.max(0.0).min(1.0) * RESONANCE) + 1.0);
    [pole(radius, soft, sharp), pole(radius, sharp, soft)]
}

#[inline(always)]
fn pole<S: Simd>(radius: Floats<S>, damping: Floats<S>, other: Floats<S>) -> Pole<S> {
    let ringing = (-(damping * damping) + 1.0).sqrt();
    // Twice the pole's partial fraction, which accounts for its conjugate.
    let scale = ((other - damping) * ringing).recip();
    Pole {
        place: Complex { re: -damping, im: ringing }.scaled(radius),
        gain: Complex { re: -damping * ringing, im: damping * damping - 0.5 }.scaled(scale),
    }
}
