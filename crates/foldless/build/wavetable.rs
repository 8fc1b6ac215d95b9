//! The tables of the wavetable voice.

use crate::{fit, window::kaiser};
use std::f64::consts::TAU;

include!("../src/voices/wavetable/crossfade_layout.rs");

/// The crossfade is the integral of a windowed sinc. Its cutoff, in cycles a sample, leaves the
/// audible band flat and yet is low: its spectrum is added to each partial's.
const CUTOFF: f64 = 0.5;
const BETA: f64 = 7.0;

/// For each stream and each power of the restart's time, the fade at the samples around it.
pub fn crossfade() -> Vec<Vec<Vec<f32>>> {
    let stream = |early: f64| {
        let at = |sample: usize| {
            let since = sample as f64 - 8.0 - WAIT as f64 - early + 0.5;
            fit::chebyshev(|time| rise(since - time) / rise(WAIT as f64), -0.5..0.5, TERMS)
        };
        let samples: Vec<Vec<f64>> = (0..ROW).map(at).collect();
        let rounded = |term: f64| if term.abs() < 1e-9 { 0.0 } else { term as f32 };
        (0..TERMS)
            .map(|power| samples.iter().map(|terms| rounded(terms[power])).collect())
            .collect()
    };
    vec![stream(0.5), stream(0.0)]
}

fn rise(until: f64) -> f64 {
    let (half, rule) = (WAIT as f64, crate::quadrature::legendre(8));
    let piece = (until.clamp(-half, half) + half) / 12.0;
    let height = |time: f64| (TAU * CUTOFF * time).sin() / time * kaiser(time / half, BETA);
    let over = |index: i32| -> f64 {
        rule.iter()
            .map(|[node, weight]| weight * height((f64::from(index) + node) * piece - half))
            .sum()
    };
    (0..12).map(over).sum::<f64>() * piece
}

/// The window that the pace is smoothed with, oldest first. It has no negative weight, and leans to
/// the newest samples: a level that lags aliases under a sine, as one that flutters does under a saw.
pub fn smoothing() -> Vec<f64> {
    let ages = (0..24).rev().map(|tap| (f64::from(tap) + 0.5) / 24.0);
    let weights: Vec<f64> = ages.map(|age| age.powf(3.3) * (1.0 - age).powf(5.5)).collect();
    weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
}

/// A prepared row of 256 samples, for an interpolator with this gain.
pub fn sine(gain: &[f64]) -> Vec<f64> {
    let gain = gain.iter().rfold(0.0, |sum, term| sum / (256.0 * 256.0) + term);
    (-1..259).map(|index| (TAU * f64::from(index) / 256.0).sin() / gain).collect()
}
