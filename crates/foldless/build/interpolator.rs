//! The four-point polynomial that a table's rows are read with, fitted after Niemitalo 2001.
//!
//! Only its images are kept small. Its gain is whatever comes of that, and the rows undo it.

use crate::{fit, least_squares, quadrature};
use rustfft::num_complex::Complex64;
use std::f64::consts::TAU;

/// A row's highest partial, in cycles a sample of the row.
const TOP: f64 = 0.125;

/// What the sum of the inner samples and each term make of a partial, over the partial itself, at
/// a time from the middle. The terms are those of `tables/interpolator.rs`.
fn terms(freq: f64, time: f64) -> [Complex64; 8] {
    let [a, b, c, d] = [-1.5, -0.5, 0.5, 1.5].map(|at| Complex64::cis(TAU * freq * (at - time)));
    let (bend, inner, outer, square) = (a + d - b - c, (c - b) * time, (d - a) * time, time * time);
    let even = [b + c, bend, bend * square, bend * square * square];
    [even[0], even[1], even[2], even[3], inner, inner * square, outer, outer * square]
}

fn mean(freq: f64, term: usize) -> Complex64 {
    let rule = quadrature::legendre(8);
    rule.iter().map(|[node, weight]| terms(freq, node - 0.5)[term] * weight).sum()
}

pub fn weights() -> Vec<f64> {
    let images = |term: usize| -> Vec<f64> {
        let at = |freq: f64| {
            // Low partials are the strong ones.
            let (mean, strength) = (mean(freq, term), (TOP / freq).powf(0.75));
            quadrature::legendre(8).into_iter().map(move |[node, weight]| {
                (terms(freq, node - 0.5)[term] - mean) * strength * weight.sqrt()
            })
        };
        let freqs = (0..50).map(|index| (f64::from(index) + 0.5) / 50.0 * TOP);
        freqs.flat_map(at).flat_map(|image| [image.re, image.im]).collect()
    };
    least_squares::solve((1..8).map(images).collect(), images(0).iter().map(|x| -x).collect())
}

/// Its gain, as a polynomial in the square of the frequency.
pub fn gain(weights: &[f64]) -> Vec<f64> {
    let gain = |freq: f64| {
        let weighted = |(term, weight): (usize, &f64)| weight * mean(freq, term + 1).re;
        mean(freq, 0).re + weights.iter().enumerate().map(weighted).sum::<f64>()
    };
    fit::chebyshev(|square| gain(square.sqrt()), 0.0..TOP * TOP, 5)
}
