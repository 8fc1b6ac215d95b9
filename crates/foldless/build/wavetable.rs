//! The tables of the wavetable voice.

use crate::{filter::Response, fit, window::kaiser};
use std::f64::consts::{PI, TAU};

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

/// MinBlep's low-pass at twice the rate: its two streams, oldest first.
pub fn decimator() -> Vec<Vec<f64>> {
    let response = Response::impulse(40, 3);
    let stream = |early: f64| -> Vec<f64> {
        let weights: Vec<f64> =
            (0..40).rev().map(|tap| response.at(f64::from(tap) + early)).collect();
        let sum: f64 = weights.iter().sum();
        weights.iter().map(|weight| 0.5 * weight / sum).collect()
    };
    vec![stream(0.5), stream(0.0)]
}

/// A prepared row of 1024 samples.
pub fn sine() -> Vec<f64> {
    let half = PI / 1024.0;
    let gain = (half / half.sin()).powi(4) / 6.0;
    (-1..1027).map(|index| gain * (2.0 * half * f64::from(index)).sin()).collect()
}
