//! The Analog low-pass as two complex poles, each with its conjugate, for a vector of settings.
//!
//! The arithmetic is unfused: at a Q of 30 a pole that differed in its last bit from one
//! instruction set to another would show in the output.

use super::complex::Complex;
use super::moments::Moments;
use crate::chunk::Rate;
use crate::math::exp_m1;
use crate::simd::*;
use std::f32::consts::TAU;

/// The damping of the two pole pairs of a fourth-order Butterworth filter: cos and sin of π/8.
const DAMPING: [f32; 2] = [0.923_879_5, 0.382_683_43];
/// ln(2 × 30 × DAMPING[1]): res takes the sharper pair to a Q of 30, evenly in decibels.
const RESONANCE: f32 = 3.133_797_4;

/// The highest cutoff, in cycles a sample.
pub(super) const HIGHEST: f32 = 0.45;

/// Terms of exp(p × age) over half a sample either way: good to 1e-5 at the highest cutoff.
const POWERS: usize = 10;

pub(super) type EdgeSum<S> = Moments<S, POWERS, 1>;

/// All of a pole that depends only on res.
#[derive(Clone, Copy)]
pub(super) struct Resonance<S: Simd> {
    /// Its place at a cutoff of one radian a sample.
    direction: Complex<S>,
    gain: Complex<S>,
}

impl<S: Simd> Resonance<S> {
    #[inline(always)]
    pub fn both(res: Floats<S>) -> [Self; 2] {
        let soft = Floats::splat(res.token(), DAMPING[0]);
        let sharp = Floats::splat(res.token(), DAMPING[1])
            / (exp_m1::<S, false>(res.max(0.0).min(1.0) * RESONANCE) + 1.0);
        [Self::new(soft, sharp), Self::new(sharp, soft)]
    }

    #[inline(always)]
    fn new(damping: Floats<S>, other: Floats<S>) -> Self {
        let ringing = (-(damping * damping) + 1.0).sqrt();
        // Twice the pole's partial fraction, which accounts for its conjugate.
        let scale = ((other - damping) * ringing).recip();
        Self {
            direction: Complex { re: -damping, im: ringing },
            gain: Complex { re: -damping * ringing, im: damping * damping - 0.5 }.scaled(scale),
        }
    }

    #[inline(always)]
    pub fn pole(&self, rate: Rate, cutoff: Floats<S>) -> Pole<S> {
        let place =
            self.direction.scaled((cutoff.max(1.0) * rate.period as f32).min(HIGHEST) * TAU);
        // A Taylor series over a quarter of a sample, doubled twice.
        let quarter = place.scaled(0.25);
        let mut terms = [place.re; 8];
        for power in 0..terms.len() {
            terms[power] = Floats::splat(cutoff.token(), INVERSE_FACTORIALS[power + 1]);
        }
        let half_mean = doubled(quarter.polynomial(&terms), place.scaled(0.125));
        Pole { place, half_mean, mean: doubled(half_mean, quarter), gain: self.gain }
    }
}

/// From the mean of exp(z t) over t in 0..1 to that over 0..2, given z/2: the second half of the
/// span is exp(z) times the first.
#[inline(always)]
fn doubled<S: Simd>(mean: Complex<S>, half_z: Complex<S>) -> Complex<S> {
    mean * (mean * half_z).plus_one()
}

const INVERSE_FACTORIALS: [f32; POWERS] = {
    let (mut inverses, mut factorial, mut power) = ([1.0; POWERS], 1.0, 1);
    while power < POWERS {
        factorial *= power as f32;
        inverses[power] = 1.0 / factorial;
        power += 1;
    }
    inverses
};

#[derive(Clone, Copy)]
pub(super) struct Pole<S: Simd> {
    /// p, in radians a sample.
    pub place: Complex<S>,
    /// The mean of exp(p t) over half a sample, and over a whole one.
    pub half_mean: Complex<S>,
    pub mean: Complex<S>,
    /// The output is the wave plus the real part of this times each pole's lag.
    pub gain: Complex<S>,
}

/// All of a pole that a sample with no edge needs.
#[derive(Clone, Copy)]
pub(super) struct Step<S: Simd> {
    /// exp(p) - 1.
    pub growth: Complex<S>,
    pub mean: Complex<S>,
    pub gain: Complex<S>,
}

impl<S: Simd> Step<S> {
    #[inline(always)]
    pub fn map(&self, change: impl Fn(&Floats<S>) -> Floats<S>) -> Self {
        Self {
            growth: self.growth.map(&change),
            mean: self.mean.map(&change),
            gain: self.gain.map(&change),
        }
    }
}

impl<S: Simd> Pole<S> {
    #[inline(always)]
    pub fn step(&self) -> Step<S> {
        Step { growth: self.mean * self.place, mean: self.mean, gain: self.gain }
    }

    /// What a straight line between the samples overstates of the edges' integral.
    #[inline(always)]
    pub fn kick(&self, edges: &EdgeSum<S>) -> Complex<S> {
        let mut terms = edges.powers;
        for power in 2..POWERS {
            terms[power] *= INVERSE_FACTORIALS[power];
        }
        let half_exp = (self.half_mean * self.place.scaled(0.5)).plus_one();
        let late_rise = edges.derivatives[0] * 0.5;
        let exact =
            half_exp.mul_add(self.place.polynomial(&terms), self.half_mean.scaled(late_rise));
        self.mean.scaled(terms[0] + late_rise) - exact
    }
}

/// A pole that is the same in every lane.
#[derive(Clone, Debug, Default)]
pub(super) struct FixedPole([[f32; 2]; 4]);

impl FixedPole {
    #[inline(always)]
    pub fn new<S: Simd>(pole: &Pole<S>) -> Self {
        Self([pole.place.lane(0), pole.half_mean.lane(0), pole.mean.lane(0), pole.gain.lane(0)])
    }

    #[inline(always)]
    pub fn pole<S: Simd>(&self, simd: S) -> Pole<S> {
        Pole {
            place: Complex::splat(simd, self.0[0]),
            half_mean: Complex::splat(simd, self.0[1]),
            mean: Complex::splat(simd, self.0[2]),
            gain: Complex::splat(simd, self.0[3]),
        }
    }
}
