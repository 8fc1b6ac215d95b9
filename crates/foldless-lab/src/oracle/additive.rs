//! Wavetables as sums of partials.

use crate::cases::Case;
use crate::kinds::Wave;
use crate::oracle::fourier;
use crate::oracle::naive::{Between, Naive};
use crate::spectrum::Spectrum;
use rustfft::{FftPlanner, num_complex::Complex64};
use std::f64::consts::TAU;

/// Partial k is the real part of entry k times exp(2πi k p).
pub struct Partials(pub Vec<Complex64>);

impl Partials {
    /// The 1023 partials of a saw.
    pub fn saw() -> Self {
        Self::from_fn(|k| fourier::partial(Wave::Saw, 0.5, k))
    }

    /// As many, falling 3 dB an octave, with scattered phases.
    pub fn harsh() -> Self {
        Self::from_fn(|k| {
            Complex64::from_polar(0.15 / (k as f64).sqrt(), 43_758.545 * (k as f64).sin())
        })
    }

    fn from_fn(partial: impl Fn(usize) -> Complex64) -> Self {
        Self([Complex64::ZERO].into_iter().chain((1..1024).map(partial)).collect())
    }

    /// The wave at a phase in cycles.
    pub fn at(&self, phase: f64) -> f64 {
        let turn = Complex64::cis(TAU * phase);
        self.0.iter().rfold(Complex64::ZERO, |sum, partial| sum * turn + partial).re
    }

    /// One cycle of this many samples.
    pub fn frame(&self, len: usize) -> Vec<f32> {
        (0..len).map(|index| self.at(index as f64 / len as f64) as f32).collect()
    }

    /// The squared error in the amplitudes of a spectrum's partials under 16 kHz, over their power,
    /// in dB: against this wave read exactly, under a case whose freq is a level or a sine.
    pub fn error(&self, case: &Case, spectrum: &Spectrum) -> f64 {
        const POINTS: usize = 1 << 15;
        let period = case.patch.rate / case.fundamental;
        let path = Naive::new(Wave::Saw, &case.patch, Between::Smooth, (3.0 * period) as usize + 2);
        let point = |index: usize| {
            let saw = path.at(period * (1.5 + (index as f64 + 0.5) / POINTS as f64));
            Complex64::from(self.at(0.5 * (saw + 1.0)))
        };
        let mut bins: Vec<Complex64> = (0..POINTS).map(point).collect();
        FftPlanner::new().plan_fft_forward(POINTS).process(&mut bins);
        let (mut error, mut power) = (0.0, 0.0);
        for (k, bin) in bins.iter().enumerate().skip(1).take((16e3 / case.fundamental) as usize) {
            let ideal = 2.0 * bin.norm() / POINTS as f64;
            error += (spectrum.amplitude(k as f64 * case.fundamental) - ideal).powi(2);
            power += ideal * ideal;
        }
        10.0 * (error / power).log10()
    }
}
