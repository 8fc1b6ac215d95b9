//! The ideal waves as Fourier series.

use crate::kinds::Wave;
use rustfft::num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// Partial k is the real part of this times exp(2πi k p). The impulse has unit area in cycles.
pub fn partial(wave: Wave, width: f64, k: usize) -> Complex64 {
    let k = k as f64;
    let saw = Complex64::new(0.0, 2.0 / (PI * k));
    let square = saw * (Complex64::cis(-TAU * k * width) - 1.0);
    match wave {
        Wave::Impulse => 2.0.into(),
        Wave::Saw => saw,
        Wave::Square => square,
        Wave::Tri if width == 0.0 => -saw,
        Wave::Tri if width == 1.0 => saw,
        Wave::Tri => square / Complex64::new(0.0, TAU * k * width * (1.0 - width)),
    }
}

/// The wave's mean.
pub fn mean(wave: Wave, width: f64) -> f64 {
    match wave {
        Wave::Impulse => 1.0,
        Wave::Square => 2.0 * width - 1.0,
        Wave::Saw | Wave::Tri => 0.0,
    }
}

/// The mean and partials 1 to `count` at a phase in cycles, each partial scaled by `gain(k)`.
pub fn additive(
    wave: Wave,
    width: f64,
    phase: f64,
    count: usize,
    gain: impl Fn(usize) -> f64,
) -> f64 {
    let term =
        |k: usize| gain(k) * (partial(wave, width, k) * Complex64::cis(TAU * k as f64 * phase)).re;
    mean(wave, width) + (1..=count).map(term).sum::<f64>()
}
