//! The low-passes that inputs are read through, as functions of continuous time.
//!
//! Each rounds off the bends in the straight lines between samples, so ramps pass unchanged. The
//! rounding is a spline, whose weights are fitted to a frequency response by least squares.

use crate::{filter::spline, fit, least_squares};
use rustfft::num_complex::Complex64;
use std::f64::consts::PI;

/// Knots a sample, and the spline's degree.
const KNOTS: f64 = 4.0;
const DEGREE: usize = 5;
/// Terms of the polynomial for one interval.
const TERMS: usize = 8;
/// How many samples before a bend the rounding starts.
const LEAD: f64 = 4.0;

pub struct LowPass {
    /// The spline's weights, summed twice: the answer to a bend.
    weights: Vec<f64>,
    length: usize,
}

impl LowPass {
    /// For freq, phase and width. The sines of ordinary modulation must pass exactly, in level and
    /// in time, and whatever a band-limited modulator folds back from past Nyquist must not.
    pub fn for_modulators() -> Self {
        Self::new(24, |freq| match freq {
            ..0.3 => (1.0, (0.27 / freq).powi(6).min(1e9) + 1.0),
            _ => (0.0, 1.5e5f64.powf(((freq - 0.42) / 0.11).clamp(0.0, 1.0)) * image_weight(freq)),
        })
    }

    /// For a sync master, whose shape hardly matters. It is symmetric, so it leaves steps where they are.
    pub fn for_masters() -> Self {
        Self::new(8, |freq| match freq {
            ..0.002 => (1.0, 1e3),
            ..0.45 => (0.0, 0.0),
            _ => (0.0, image_weight(freq)),
        })
    }

    /// `wanted` gives the gain and the weight of its error, at a frequency in cycles a sample.
    fn new(length: usize, wanted: impl Fn(f64) -> (f64, f64)) -> Self {
        let freqs = || (0..600).map(|index| (f64::from(index) + 0.5) / 300.0);
        let sinc = |x: f64| (PI * x).sin() / (PI * x);
        let column = |knot: usize| -> Vec<f64> {
            let time = (knot as f64 + (DEGREE + 1) as f64 / 2.0) / KNOTS - LEAD;
            let gain = |freq: f64| {
                sinc(freq / KNOTS).powi(DEGREE as i32 + 1) * sinc(freq).powi(2) * wanted(freq).1
            };
            freqs()
                .map(|freq| Complex64::from_polar(gain(freq), -2.0 * PI * freq * time))
                .flat_map(|z| [z.re, z.im])
                .collect()
        };
        let target = freqs().map(&wanted).flat_map(|(gain, weight)| [gain * weight, 0.0]).collect();
        let mut weights = least_squares::solve(
            (0..length * KNOTS as usize - DEGREE).map(column).collect(),
            target,
        );
        let area: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= area);
        weights.resize((length + 3) * KNOTS as usize, 0.0);
        for knot in (1..weights.len()).chain(1..weights.len()) {
            weights[knot] += weights[knot - 1];
        }
        Self { weights, length }
    }

    /// The answer to a bend of 1, this long after it.
    fn rounded(&self, time: f64) -> f64 {
        if time + LEAD > self.length as f64 {
            return time;
        }
        spline(&self.weights, DEGREE + 2, (time + LEAD) * KNOTS) / KNOTS
    }

    /// What each bend adds to the straight line over an interval, oldest first.
    pub fn bend_shapes(&self) -> Vec<Vec<f64>> {
        let shape = |tap: usize| {
            let middle = tap as f64 + 0.5 - LEAD;
            fit::chebyshev(
                |time| self.rounded(middle + time) - (middle + time).max(0.0),
                -0.5..0.5,
                TERMS,
            )
        };
        (0..self.length).rev().map(shape).collect()
    }

    /// The same at one time in the interval.
    pub fn bend_shapes_at(&self, time: f64) -> Vec<f64> {
        let value = |terms: &Vec<f64>| terms.iter().rfold(0.0, |sum, term| sum * time + term);
        self.bend_shapes().iter().map(value).collect()
    }

    /// The most that bends of 1 can add up to.
    pub fn reach(&self) -> f64 {
        let total =
            |step: i32| self.bend_shapes_at(f64::from(step) / 64.0).into_iter().map(f64::abs).sum();
        (-32..=32).map(total).fold(0.0, f64::max)
    }

    /// What each sample adds to the curve over an interval, oldest first.
    pub fn sample_shapes(&self) -> Vec<Vec<f64>> {
        let pulse = |time: f64| {
            self.rounded(time + 1.0) - 2.0 * self.rounded(time) + self.rounded(time - 1.0)
        };
        let shape = |tap: usize| {
            fit::chebyshev(|time| pulse(tap as f64 - 0.5 - LEAD + time), -0.5..0.5, TERMS)
        };
        (0..self.length + 2).rev().map(shape).collect()
    }
}

/// A signal's lowest partials are its strongest, and their images lie next to whole frequencies.
fn image_weight(freq: f64) -> f64 {
    (0.45 / (freq - freq.round()).abs()).powi(2).max(1.0)
}
