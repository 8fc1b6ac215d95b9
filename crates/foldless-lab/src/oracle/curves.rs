//! The shapers' curves as SuperCollider defines them, and SinOscFB's loop.

use crate::filter::Response;
use foldless::Kind;
use std::f64::consts::TAU;

/// A shaper's curve at `x`.
pub fn curve(kind: Kind, x: f64, [lo, hi]: [f64; 2]) -> f64 {
    match kind {
        Kind::TanhAA => x.tanh(),
        Kind::DistortAA => x / (1.0 + x.abs()),
        Kind::SoftclipAA if x.abs() <= 0.5 => x,
        Kind::SoftclipAA => (x.abs() - 0.25) / x,
        _ if hi <= lo => lo,
        Kind::ClipAA => x.clamp(lo, hi),
        _ => hi - ((x - lo).rem_euclid(2.0 * (hi - lo)) - (hi - lo)).abs(),
    }
}

/// A signal of continuous time, taken 128 times a sample and put through MinBlep's filter.
pub fn filtered(signal: impl Fn(f64) -> f64, samples: std::ops::Range<usize>) -> Vec<f64> {
    const TIMES: f64 = 128.0;
    let response = Response::impulse(40, 3);
    let weights: Vec<f64> =
        (0..40 * TIMES as usize).map(|step| response.at(step as f64 / TIMES) / TIMES).collect();
    let sample = |n: usize| {
        weights
            .iter()
            .zip(0..)
            .map(|(weight, step)| weight * signal(n as f64 - f64::from(step) / TIMES))
            .sum()
    };
    samples.map(sample).collect()
}

/// A sine whose phase is moved by its own value a sample earlier, at a time in samples. For feedback
/// under 1 it forgets how it started.
pub fn fed_back(phase: impl Fn(f64) -> f64, feedback: impl Fn(f64) -> f64, time: f64) -> f64 {
    let times = (0..80).rev().map(|back| time - f64::from(back));
    times.fold(0.0, |last, time| (TAU * phase(time) + feedback(time) * last).sin())
}
