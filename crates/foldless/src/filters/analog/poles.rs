//! The low-pass as two complex poles, each with its conjugate, for one setting or a vector of them.
//!
//! The arithmetic is unfused: at a Q of 30 a pole that differed in its last bit from one
//! instruction set to another would show in the output.

use super::complex::Complex;
use crate::edges::edge::Edge;
use crate::inputs::rate::Rate;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use std::f32::consts::TAU;

/// The damping of the two pole pairs of a fourth-order Butterworth filter: cos and sin of π/8.
const DAMPING: [f32; 2] = [0.923_879_5, 0.382_683_43];
/// ln(2 × 30 × DAMPING[1]): res takes the sharper pair to a Q of 30, evenly in decibels.
const RESONANCE: f32 = 3.133_797_4;

/// The highest cutoff, in cycles a sample.
pub const HIGHEST: f32 = 0.45;

/// The Taylor series of (exp(z) - 1) / z, for |z| < 0.8.
const MEAN_EXP: [f32; 8] =
    [1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0, 1.0 / 40_320.0];

/// All of a pole that depends only on res.
#[derive(Clone, Copy)]
pub struct Resonance<N> {
    /// Its place at a cutoff of one radian a sample.
    direction: Complex<N>,
    gain: Complex<N>,
}

impl<N: Number> Resonance<N> {
    #[inline(always)]
    pub fn both(res: N) -> [Self; 2] {
        let quarter = res.within(0.0, 1.0) * (RESONANCE / 4.0);
        let mut growth = res.like(0.0);
        for term in MEAN_EXP.into_iter().rev() {
            growth = (growth + term) * quarter;
        }
        let half = growth * (growth + 2.0);
        let (soft, sharp) =
            (res.like(DAMPING[0]), res.like(DAMPING[1]) / (half * (half + 2.0) + 1.0));
        [Self::new(soft, sharp), Self::new(sharp, soft)]
    }

    #[inline(always)]
    fn new(damping: N, other: N) -> Self {
        let ringing = (-(damping * damping) + 1.0).root();
        // Twice the pole's partial fraction, which accounts for its conjugate.
        let scale = other.like(1.0) / ((other - damping) * ringing);
        Self {
            direction: Complex { re: -damping, im: ringing },
            gain: Complex { re: -damping * ringing, im: damping * damping + -0.5 }.scaled(scale),
        }
    }

    #[inline(always)]
    pub fn pole(&self, rate: Rate, cutoff: N) -> Pole<N> {
        let cycles = (cutoff.within(1.0, f32::MAX) * rate.period as f32).within(0.0, HIGHEST);
        let place = self.direction.scaled(cycles * TAU);
        Pole { place, mean: mean_exp(place), gain: self.gain }
    }
}

/// The mean of exp(z t) over t in 0..1: a series over a quarter of that span, doubled twice. The
/// second half of a span is a constant times the first.
#[inline(always)]
fn mean_exp<N: Number>(z: Complex<N>) -> Complex<N> {
    let quarter = z.scaled(z.re.like(0.25));
    let first = quarter.polynomial(MEAN_EXP);
    let half = first * (first * z.scaled(z.re.like(0.125))).plus_one();
    half * (half * quarter).plus_one()
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Pole<N> {
    /// p, in radians a sample.
    place: Complex<N>,
    /// The mean of exp(p t) over a sample.
    mean: Complex<N>,
    /// The output is the wave plus the real part of this times each pole's lag.
    gain: Complex<N>,
}

impl<N: Number> Pole<N> {
    #[inline(always)]
    pub fn step(&self) -> Step<N> {
        Step { growth: self.mean * self.place, mean: self.mean, gain: self.gain }
    }
}

impl Pole<f32> {
    /// What a straight line between the samples overstates of an edge's integral.
    #[inline(always)]
    pub fn kick(&self, Edge { age, step, corner: [slope, ..] }: Edge) -> Complex<f32> {
        let since = self.place.scaled(age);
        let mean = mean_exp(since);
        (self.mean - (mean * since).plus_one()).scaled(step)
            + (self.mean - mean).scaled(slope * age)
    }
}

/// All of a pole that a sample with no edge needs.
#[derive(Clone, Copy)]
pub struct Step<N> {
    /// exp(p) - 1.
    pub growth: Complex<N>,
    pub mean: Complex<N>,
    pub gain: Complex<N>,
}

impl<N: Number> Step<N> {
    #[inline(always)]
    pub fn map<M>(&self, change: impl Fn(&N) -> M) -> Step<M> {
        Step {
            growth: self.growth.map(&change),
            mean: self.mean.map(&change),
            gain: self.gain.map(&change),
        }
    }
}

impl Step<f32> {
    #[inline(always)]
    pub fn splat<S: Simd>(&self, simd: S) -> Step<Floats<S>> {
        self.map(
            #[inline(always)]
            |&part| Floats::splat(simd, part),
        )
    }
}
