//! Matrices that turn eight samples, at times -3 to 4, into a polynomial for the times 0..1.
//! Row k holds what sample k adds to each coefficient.

use crate::{fit, quadrature, window::kaiser};

const TIMES: [f64; 8] = [-3.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0];

/// A polynomial with its first three derivatives, in the layout of `edge::polynomial::Polynomial`.
pub fn with_derivatives(coefficients: &[f64]) -> Vec<Vec<f64>> {
    let term = |power: usize, derivative: usize| {
        let factor: usize = (power + 1..=power + derivative).product();
        coefficients.get(power + derivative).map_or(0.0, |coefficient| coefficient * factor as f64)
    };
    (0..4).map(|row| (0..8).map(|lane| term(2 * row + lane / 4, lane % 4)).collect()).collect()
}

/// The polynomial through all eight samples.
pub fn lagrange() -> Vec<Vec<f64>> {
    (0..TIMES.len()).map(|k| fit::basis(&TIMES, k)).collect()
}

/// The signal after a symmetric low-pass that stops at 0.55 of the sample rate.
///
/// No short interpolator can follow a signal that reaches Nyquist, such as another oscillator, but
/// its low-passed copy is known between samples, and has the same period.
pub fn low_pass() -> Vec<Vec<f64>> {
    let area: f64 = TIMES.iter().map(|&time| pulse(time)).sum();
    let row = |time: f64| fit::chebyshev(|t| pulse(t - time) / area, 1.0, TIMES.len());
    TIMES.into_iter().map(row).collect()
}

/// A Kaiser window six samples wide, convolved with a triangle so that ramps pass unchanged.
fn pulse(time: f64) -> f64 {
    const BETA: f64 = 10.0;
    let rule = quadrature::legendre(16);
    let flank = |from: f64, to: f64| -> f64 {
        let (from, to) = (from.clamp(-3.0, 3.0), to.clamp(-3.0, 3.0));
        let height = |u: f64| kaiser(u / 3.0, BETA) * (1.0 - (u - time).abs());
        let sum = rule.iter().map(|[x, w]| w * height(from + x * (to - from)));
        sum.sum::<f64>() * (to - from)
    };
    flank(time - 1.0, time) + flank(time, time + 1.0)
}
