//! Filters of 24 samples that have the MinBlep filter's response up to 16 kHz.

use crate::{filter::Response, least_squares};
use rustfft::num_complex::Complex64;
use std::f64::consts::TAU;

const TAPS: usize = 24;
/// 16 kHz at 44.1 kHz, and the lowest frequency that folds under 20 kHz there.
const PASS: f64 = 0.364;
const STOP: f64 = 0.546;
/// More rounds gain under a decibel.
const ROUNDS: usize = 16;

/// For a signal at `streams` times the rate: each stream's weights, earliest and oldest first.
pub fn design(streams: usize) -> Vec<Vec<f64>> {
    let (response, count) = (Response::impulse(40, 3), streams as f64);
    let turn = |freq: f64, delay: f64| Complex64::cis(-TAU * freq * delay);
    let heights: Vec<_> =
        (0..160).map(|at| f64::from(at) / 4.0).map(|at| (at, response.at(at))).collect();
    let gain = |freq: f64| heights.iter().map(|&(at, height)| turn(freq, at) * height / 4.0).sum();
    let wanted = |freq: f64| match freq {
        ..PASS => (gain(freq), (PASS / freq).powf(1.5).min(200.0)),
        ..STOP => (gain(freq), 0.01),
        _ => (Complex64::ZERO, 30.0 * (1.0 + 20.0 * (freq - STOP))),
    };
    let row = |index: usize| {
        let freq = (index as f64 + 0.5) / 300.0;
        let (gain, weight) = wanted(freq);
        let taps = (0..TAPS * streams).map(|tap| turn(freq, tap as f64 / count) * weight);
        (taps.collect(), gain * weight)
    };
    let weights = minimax(&(0..150 * streams).map(row).collect::<Vec<_>>());
    let stream = |early: usize| {
        let weights: Vec<f64> = weights[early..].iter().copied().step_by(streams).rev().collect();
        let sum = count * weights.iter().sum::<f64>();
        weights.iter().map(|weight| weight / sum).collect()
    };
    (0..streams).rev().map(stream).collect()
}

/// The mix that brings each row nearest to its target at worst, by Lawson's reweighting.
fn minimax(rows: &[(Vec<Complex64>, Complex64)]) -> Vec<f64> {
    let (mut stresses, mut mix) = (vec![1.0f64; rows.len()], Vec::new());
    for _ in 0..ROUNDS {
        let stressed = |values: &mut dyn Iterator<Item = Complex64>| -> Vec<f64> {
            let each = values.zip(&stresses).map(|(value, stress)| value * stress.sqrt());
            each.flat_map(|value| [value.re, value.im]).collect()
        };
        let column = |tap: usize| stressed(&mut rows.iter().map(|row| row.0[tap]));
        let target = stressed(&mut rows.iter().map(|row| row.1));
        mix = least_squares::solve((0..rows[0].0.len()).map(column).collect(), target);
        for ((taps, target), stress) in rows.iter().zip(&mut stresses) {
            *stress *=
                (taps.iter().zip(&mix).map(|(tap, x)| tap * x).sum::<Complex64>() - target).norm();
        }
    }
    mix
}
