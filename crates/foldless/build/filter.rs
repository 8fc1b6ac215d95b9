//! The MinBlep filter (Brandt 2001), as a function of continuous time.
//!
//! Its impulse response is a cubic spline whose weights are a minimum-phase windowed sinc, so its
//! integrals are splines too, and exact.

use crate::window::kaiser;
use rustfft::{FftPlanner, num_complex::Complex64};
use std::f64::consts::PI;

/// In cycles a sample. With 40 taps and this beta the stop band starts below 0.546, the lowest
/// frequency that folds under 20 kHz at 44.1 kHz, and the delay comes out near 3 samples.
const CUTOFF: f64 = 0.44;
const BETA: f64 = 11.0;
/// Spline knots a sample.
const KNOTS: usize = 16;

/// The filter's response to an impulse, or to one of its integrals.
#[derive(Clone)]
pub struct Response {
    weights: Vec<f64>,
    integrals: usize,
    head_start: f64,
}

impl Response {
    /// The impulse response, `taps` samples long and with a delay of exactly `delay` at DC.
    pub fn impulse(taps: usize, delay: usize) -> Self {
        Self::with_cutoff(CUTOFF, taps, delay)
    }

    /// The same with another cutoff, which must be near enough to have about the same delay.
    pub fn with_cutoff(cutoff: f64, taps: usize, delay: usize) -> Self {
        // Half a sample short, which leaves room for the spline's own width.
        let mut weights = without_spread(&minimum_phase(&windowed_sinc(cutoff, taps * KNOTS - 7)));
        // A cubic spline adds two knots of delay. Starting a little early makes the total whole.
        let head_start = moments(&weights).0 + 2.0 - (delay * KNOTS) as f64;
        weights.resize((taps + 2) * KNOTS, 0.0);
        Self { weights, integrals: 0, head_start }
    }

    /// Turns the response to an impulse into that to a step, a step's into a ramp's, and so on.
    pub fn integral(&self) -> Self {
        let mut weights = self.weights.clone();
        for knot in 1..weights.len() {
            weights[knot] += weights[knot - 1];
        }
        Self { weights, integrals: self.integrals + 1, ..*self }
    }

    /// The response `time` samples after its cause.
    pub fn at(&self, time: f64) -> f64 {
        let knots = KNOTS as f64;
        let height = spline(&self.weights, 3 + self.integrals, time * knots + self.head_start);
        height * knots.powi(1 - self.integrals as i32)
    }
}

fn windowed_sinc(cutoff: f64, len: usize) -> Vec<f64> {
    let middle = (len / 2) as f64;
    let weight = |offset: f64| {
        let angle = 2.0 * PI * cutoff * offset / KNOTS as f64;
        let sinc = if offset == 0.0 { 1.0 } else { angle.sin() / angle };
        sinc * kaiser(offset / middle, BETA)
    };
    (0..len).map(|i| weight(i as f64 - middle)).collect()
}

/// The same magnitudes with the least delay, by folding the real cepstrum; the gain at DC is 1.
fn minimum_phase(weights: &[f64]) -> Vec<f64> {
    // Zeros on the unit circle make the cepstrum long, so the transform must be much longer still.
    const SIZE: usize = 1 << 18;
    let mut planner = FftPlanner::new();
    let (forward, inverse) = (planner.plan_fft_forward(SIZE), planner.plan_fft_inverse(SIZE));
    let mut bins: Vec<Complex64> = weights.iter().map(|&weight| weight.into()).collect();
    bins.resize(SIZE, Complex64::ZERO);
    forward.process(&mut bins);
    let floor = bins[0].norm() * 1e-12;
    for bin in &mut bins {
        *bin = (bin.norm().max(floor).ln() / SIZE as f64).into();
    }
    inverse.process(&mut bins);
    bins[1..SIZE / 2].iter_mut().for_each(|bin| *bin *= 2.0);
    bins[SIZE / 2 + 1..].fill(Complex64::ZERO);
    forward.process(&mut bins);
    bins.iter_mut().for_each(|bin| *bin = bin.exp());
    inverse.process(&mut bins);
    let kept = &bins[..weights.len()];
    let gain: f64 = kept.iter().map(|bin| bin.re).sum();
    kept.iter().map(|bin| bin.re / gain).collect()
}

/// Mean and variance of the weights over time, in knots.
fn moments(weights: &[f64]) -> (f64, f64) {
    let moment = |about: f64, power: i32| -> f64 {
        let term = |(i, weight): (usize, &f64)| weight * (i as f64 - about).powi(power);
        weights.iter().enumerate().map(term).sum()
    };
    let mean = moment(0.0, 1);
    (mean, moment(mean, 2))
}

/// Cancels the variance of the weights and of the spline (1/3), so that a parabola comes out
/// merely delayed and the bend's residual ends at zero.
fn without_spread(weights: &[f64]) -> Vec<f64> {
    let side = -(moments(weights).1 + 1.0 / 3.0) / 2.0;
    let padded = [&[0.0; 2], weights, &[0.0; 2]].concat();
    let sharpen = |three: &[f64]| three[1] + side * (three[0] - 2.0 * three[1] + three[2]);
    padded.windows(3).map(sharpen).collect()
}

/// A uniform B-spline curve at `x` knots; weight i starts at knot i.
pub fn spline(weights: &[f64], degree: usize, x: f64) -> f64 {
    // De Boor's recurrence, on the weights that reach x, newest first.
    let weight = |back: usize| usize::try_from(x.floor() as isize - back as isize);
    let mut points: Vec<f64> =
        (0..=degree).map(|back| weight(back).map_or(0.0, |i| weights[i])).collect();
    for remaining in (1..=degree).rev() {
        for back in 0..remaining {
            let share = (x - x.floor() + back as f64) / remaining as f64;
            points[back] = share * points[back] + (1.0 - share) * points[back + 1];
        }
    }
    points[0]
}
