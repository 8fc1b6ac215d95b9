//! Matrices that turn eight samples, at times -3.5 to 3.5, into a polynomial for the times -0.5..0.5.
//! Row k holds what the sample at k + 0.5 adds to each coefficient. The one opposite adds the same
//! to the even ones, and takes it from the odd.

use crate::{fit, quadrature, window::kaiser};
use std::f64::consts::PI;

const TIMES: [f64; 8] = [-3.5, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 3.5];

/// The polynomial through all eight samples.
pub fn lagrange() -> Vec<Vec<f64>> {
    (4..TIMES.len()).map(|k| fit::basis(&TIMES, k)).collect()
}

/// A quintic that follows that polynomial and meets it at both ends, in six columns. They differ
/// by less than either does from the signal, or than `f32` can show.
pub fn quintic() -> Vec<Vec<f64>> {
    let nodes = [0.0, 0.2, 0.4, 0.6, 0.8, 1.0].map(|share| 0.5 * (PI * share).cos());
    let row = |terms: &Vec<f64>| {
        fit::through(|time| terms.iter().rfold(0.0, |sum, term| sum * time + term), &nodes)
    };
    lagrange().iter().map(row).collect()
}

/// The signal after a symmetric low-pass that stops at 0.55 of the sample rate.
///
/// No short interpolator can follow a signal that reaches Nyquist, such as another oscillator, but
/// its low-passed copy is known between samples, and has the same period.
pub fn low_pass() -> Vec<Vec<f64>> {
    let area: f64 = TIMES.iter().map(|&time| pulse(time - 0.5)).sum();
    let row = |time: f64| fit::chebyshev(|t| pulse(t - time) / area, -0.5..0.5, TIMES.len());
    TIMES.into_iter().skip(4).map(row).collect()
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
