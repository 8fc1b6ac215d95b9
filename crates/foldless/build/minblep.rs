//! Tabulates the MinBlep filter's residuals.

use crate::{filter::Response, fit};
use std::iter::successors;

include!("../src/filters/minblep_layout.rs");

/// The tables for a jump in the value, and in each of three derivatives.
pub fn residuals() -> Vec<Vec<f64>> {
    let step = Response::impulse(TAPS, DELAY).integral();
    let responses = successors(Some(step.clone()), |lower| Some(lower.integral()));
    let table = |(order, response): (usize, Response)| {
        // The filter delays a parabola, but also offsets a cubic. The smooth pieces of the wave are
        // only delayed, so the edges take that offset out again.
        let offset = response.at(TAPS as f64) - naive(order, TAPS as f64);
        sliced(|time| response.at(time) - offset * step.at(time) - naive(order, time))
    };
    responses.take(4).enumerate().map(table).collect()
}

/// For each slice of an edge's age, the taps as polynomials of the time within it.
fn sliced(residual: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut table = vec![0.0; TABLE];
    for (slice, tap) in (0..SLICES).flat_map(|slice| (0..TAPS).map(move |tap| (slice, tap))) {
        let within = |x: f64| residual(tap as f64 + (slice as f64 + x) / SLICES as f64);
        for (power, term) in fit::chebyshev(within, 0.0..1.0, TERMS).into_iter().enumerate() {
            table[(slice * TERMS + power) * ROW + MARGIN + tap] = term;
        }
    }
    table
}

/// The unfiltered edge, `DELAY` samples late.
fn naive(order: usize, time: f64) -> f64 {
    let late = time - DELAY as f64;
    if late < 0.0 { 0.0 } else { late.powi(order as i32) / (1..=order).product::<usize>() as f64 }
}
