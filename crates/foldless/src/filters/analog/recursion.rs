//! Advances the filter's state over a vector of samples.
//!
//! Multipliers are kept as their difference from 1. At a low cutoff they are so near 1 that `f32`
//! would otherwise lose the damping.

use super::complex::Complex;
use super::poles::Step;
use crate::simd::vectors::*;
use fearless_simd::f32x4;

/// A complex number for each pole.
pub type Lags = [[f32; 2]; 2];

/// What a run of samples does to a lag: it grows by `growth` times itself, and gains `input`.
#[derive(Clone, Copy)]
struct Run<S: Simd> {
    growth: Complex<Floats<S>>,
    input: Complex<Floats<S>>,
}

impl<S: Simd> Run<S> {
    /// From one sample in each lane to all the samples up to that lane.
    #[inline(always)]
    fn accumulated(self) -> Self {
        // Each half on its own first: moving lanes between the halves costs more.
        let pairs = self.after(self.map(delayed_in_halves::<S, 3>));
        let halves = pairs.after(pairs.map(delayed_in_halves::<S, 2>));
        halves.after(halves.map(carried_up))
    }

    #[inline(always)]
    fn map(&self, change: impl Fn(&Floats<S>) -> Floats<S>) -> Self {
        Self { growth: self.growth.map(&change), input: self.input.map(&change) }
    }

    #[inline(always)]
    fn after(self, earlier: Self) -> Self {
        Self {
            growth: self.growth.mul_add(earlier.growth, self.growth + earlier.growth),
            input: self.apply(earlier.input),
        }
    }

    #[inline(always)]
    fn apply(&self, lag: Complex<Floats<S>>) -> Complex<Floats<S>> {
        lag + self.growth.mul_add(lag, self.input)
    }
}

/// Each half moved to later lanes, with zeros coming in, so that its first `KEPT` are left.
#[inline(always)]
fn delayed_in_halves<S: Simd, const KEPT: usize>(vector: &Floats<S>) -> Floats<S> {
    Floats::splat(vector.token(), 0.0).slide_within_blocks::<KEPT>(*vector)
}

/// Zeros in the first half, and that half's last lane in the second.
#[inline(always)]
fn carried_up<S: Simd>(vector: &Floats<S>) -> Floats<S> {
    let last = vector[LANES / 2 - 1];
    Floats::simd_from(vector.token(), [0.0, 0.0, 0.0, 0.0, last, last, last, last])
}

/// Takes in the wave's rises and the kicks from its edges, and returns what the lags add to those
/// samples.
#[inline(always)]
pub fn advance<S: Simd>(
    lags: &mut f32x4<S>,
    poles: &[Step<Floats<S>>; 2],
    rises: Floats<S>,
    kicks: &[Complex<Floats<S>>; 2],
) -> Floats<S> {
    let simd = rises.token();
    let (mut out, mut ends) = (Floats::splat(simd, -0.0), Lags::default());
    for (index, pole) in poles.iter().enumerate() {
        let run = Run { growth: pole.growth, input: kicks[index] - pole.mean.scaled(rises) };
        let lag =
            run.accumulated().apply(Complex::splat(simd, [lags[2 * index], lags[2 * index + 1]]));
        out = pole.gain.re.mul_add(lag.re, (-pole.gain.im).mul_add(lag.im, out));
        ends[index] = lag.lane(LANES - 1);
    }
    *lags = flushed(packed(simd, &ends));
    out
}

/// A lag under this counts as 0. Left to decay, it would end in denormals.
pub const FLUSHED: f32 = 1e-15;

#[inline(always)]
fn flushed<S: Simd>(lags: f32x4<S>) -> f32x4<S> {
    lags.abs().simd_lt(FLUSHED).select(f32x4::splat(lags.token(), 0.0), lags)
}

/// A vector of samples with no edge and fixed poles, as matrices.
#[derive(Clone, Debug, Default)]
#[repr(C)]
pub struct Leap {
    /// Zeros, and then what a rise of 1 adds to its own sample and the next ones.
    response: [[f32; LANES]; 2],
    /// What each part of the initial lags adds to the samples.
    from_lags: [[[f32; LANES]; 2]; 2],
    /// What each sample's rise adds to the final lags.
    to_lags: [Lags; LANES],
    /// What the initial lags add to those, and what they do with their two parts swapped.
    growth: [Lags; 2],
}

impl Leap {
    #[inline(always)]
    pub fn new<S: Simd>(poles: &[Step<Floats<S>>; 2]) -> Self {
        let mut leap = Self::default();
        let mut response = Floats::splat(poles[0].mean.re.token(), 0.0);
        for (index, pole) in poles.iter().enumerate() {
            let growth = Run { growth: pole.growth, input: pole.mean }.accumulated().growth;
            let released = pole.gain.mul_add(growth, pole.gain);
            leap.from_lags[index] = [released.re.to_array(), (-released.im).to_array()];
            let driven = -pole.mean.mul_add(growth.delayed(), pole.mean);
            response += (pole.gain * driven).re;
            for sample in 0..LANES {
                leap.to_lags[sample][index] = driven.lane(LANES - 1 - sample);
            }
            let [re, im] = growth.lane(LANES - 1);
            (leap.growth[0][index], leap.growth[1][index]) = ([re, re], [-im, im]);
        }
        leap.response[1] = response.to_array();
        leap
    }

    /// As [`advance`].
    #[inline(always)]
    pub fn advance<S: Simd>(&self, lags: &mut f32x4<S>, rises: &[f32; LANES]) -> Floats<S> {
        let simd = lags.token();
        let (mut out, mut input) = (Floats::splat(simd, 0.0), f32x4::splat(simd, 0.0));
        for (sample, &rise) in rises.iter().enumerate() {
            let response: Floats<S> = load(simd, self.response.as_flattened(), LANES - sample);
            out = response.mul_add(rise, out);
            input = packed(simd, &self.to_lags[sample]).mul_add(rise, input);
        }
        for (part, &row) in self.from_lags.as_flattened().iter().enumerate() {
            out = Floats::simd_from(simd, row).mul_add(lags[part], out);
        }
        let swapped = f32x4::simd_from(simd, [lags[1], lags[0], lags[3], lags[2]]);
        let input = packed(simd, &self.growth[0]).mul_add(*lags, input);
        *lags = flushed(*lags + packed(simd, &self.growth[1]).mul_add(swapped, input));
        out
    }
}

#[inline(always)]
fn packed<S: Simd>(simd: S, lags: &Lags) -> f32x4<S> {
    f32x4::from_slice(simd, lags.as_flattened())
}
