//! Advances the Analog filter's state, by one sample or by four at once.
//!
//! Multipliers are kept as their difference from 1. At a low cutoff they are so near 1 that `f32`
//! would otherwise lose the damping.

use super::poles::poles;
use crate::chunk::Rate;
use crate::simd::*;
use fearless_simd::f32x4;

/// Two complex numbers, one for each pole: both real parts, then both imaginary parts.
pub(super) type Lags = [f32; 4];

/// `a × b + c`, for two complex numbers in each.
#[inline(always)]
fn multiply_add<S: Simd>(a: f32x4<S>, b: f32x4<S>, c: f32x4<S>) -> f32x4<S> {
    let re = f32x4::simd_from(a.token(), [a[0], a[1], a[0], a[1]]);
    let im = f32x4::simd_from(a.token(), [a[2], a[3], a[2], a[3]])
        * f32x4::simd_from(a.token(), [-1.0, -1.0, 1.0, 1.0]);
    im.mul_add(b.rotate_elements_left::<2>(), re.mul_add(b, c))
}

/// The filter over one sample.
#[derive(Clone, Copy)]
pub(super) struct Step<S: Simd> {
    /// exp(p) - 1.
    growth: f32x4<S>,
    /// What a straight rise of 1 adds to the lags.
    drive: f32x4<S>,
    /// The lags' weights in the output.
    gain: f32x4<S>,
}

impl<S: Simd> Step<S> {
    /// A step for each lane of the settings.
    #[inline(always)]
    pub fn each(rate: Rate, cutoff: Floats<S>, res: Floats<S>) -> [Self; LANES] {
        let [soft, sharp] = poles(rate, cutoff, res);
        let means = [soft.place.mean_exp(), sharp.place.mean_exp()];
        let growths = [means[0].times(soft.place), means[1].times(sharp.place)];
        let growth = transpose([growths[0].re, growths[1].re, growths[0].im, growths[1].im]);
        let drive = transpose([-means[0].re, -means[1].re, -means[0].im, -means[1].im]);
        let gain = transpose([soft.gain.re, sharp.gain.re, -soft.gain.im, -sharp.gain.im]);
        let mut steps = [Self { growth: growth[0], drive: drive[0], gain: gain[0] }; LANES];
        for lane in 1..LANES {
            steps[lane] = Self { growth: growth[lane], drive: drive[lane], gain: gain[lane] };
        }
        steps
    }

    /// Takes in `input` and returns what the lags then add to the wave.
    #[inline(always)]
    fn apply(&self, lags: &mut f32x4<S>, input: f32x4<S>) -> f32 {
        *lags += multiply_add(self.growth, *lags, input);
        (*lags * self.gain).reduce_sum()
    }

    /// Applies the first `count` steps, each to its lane of the wave's change.
    #[inline(always)]
    pub fn run(
        steps: &[Self; LANES],
        lags: &mut f32x4<S>,
        change: Floats<S>,
        kicks: &[Lags],
        count: usize,
    ) -> Floats<S> {
        let mut out = [0.0; LANES];
        for (lane, step) in steps.iter().enumerate().take(count) {
            out[lane] = step.apply(lags, step.drive.mul_add(change[lane], kicks[lane]));
        }
        Floats::simd_from(change.token(), out)
    }
}

/// The lanes of four vectors as a vector of four for each lane.
#[inline(always)]
fn transpose<S: Simd>(rows: [Floats<S>; 4]) -> [f32x4<S>; LANES] {
    let ((a, b), (c, d)) = (rows[0].interleave(rows[2]), rows[1].interleave(rows[3]));
    let ((a, b), (c, d)) = (a.interleave(c), b.interleave(d));
    let (a, b, c, d) = (a.split(), b.split(), c.split(), d.split());
    [a.0, a.1, b.0, b.1, c.0, c.1, d.0, d.1]
}

/// Four equal steps as matrices, which shortens the chain of dependent operations fourfold.
#[derive(Clone, Debug, Default)]
pub(super) struct Leap {
    step: [Lags; 3],
    /// exp(4p) - 1.
    growth: Lags,
    /// What each sample's change adds to the final lags.
    drive: [Lags; 4],
    /// What each initial lag, and each sample's change, adds to the four outputs.
    from_lags: [[f32; 4]; 4],
    from_change: [[f32; 4]; 4],
}

impl Leap {
    #[inline(always)]
    pub fn new<S: Simd>(step: Step<S>) -> Self {
        let zero = f32x4::splat(step.growth.token(), 0.0);
        let twice = multiply_add(step.growth, step.growth, step.growth * 2.0);
        let mut leap = Self {
            step: [step.growth.to_array(), step.drive.to_array(), step.gain.to_array()],
            growth: multiply_add(twice, twice, twice * 2.0).to_array(),
            ..Self::default()
        };
        // Each column is the response to one lag or one change alone.
        for column in 0..4 {
            let (mut released, mut driven) = (zero, zero);
            released[column] = 1.0;
            for sample in 0..4 {
                let input = if sample == column { step.drive } else { zero };
                leap.from_lags[column][sample] = step.apply(&mut released, zero);
                leap.from_change[column][sample] = step.apply(&mut driven, input);
            }
            leap.drive[column] = driven.to_array();
        }
        leap
    }

    #[inline(always)]
    pub fn step<S: Simd>(&self, simd: S) -> Step<S> {
        let [growth, drive, gain] = self.step;
        Step {
            growth: growth.simd_into(simd),
            drive: drive.simd_into(simd),
            gain: gain.simd_into(simd),
        }
    }

    /// Takes in four changes of the wave and returns what the lags add to those four samples.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, lags: &mut f32x4<S>, change: f32x4<S>) -> f32x4<S> {
        let out = product(&self.from_lags, *lags) + product(&self.from_change, change);
        *lags +=
            multiply_add(self.growth.simd_into(lags.token()), *lags, product(&self.drive, change));
        out
    }
}

#[inline(always)]
fn product<S: Simd>(columns: &[[f32; 4]; 4], vector: f32x4<S>) -> f32x4<S> {
    let simd = vector.token();
    let mut sum = f32x4::simd_from(simd, columns[0]) * vector[0];
    for column in 1..4 {
        sum = f32x4::simd_from(simd, columns[column]).mul_add(vector[column], sum);
    }
    sum
}
