//! Tabulates the MinBlep filter's residuals.

use crate::{filter::Response, fit};
use std::iter::successors;

include!("../src/filters/minblep_layout.rs");

/// The table, and the step that a jump in jerk of 1 must be drawn less.
///
/// The filter delays a parabola, but also offsets a cubic. The smooth pieces of the wave are only
/// delayed, so the edges take that offset out again.
pub fn residuals() -> (Vec<f64>, f64) {
    let step = Response::impulse(TAPS, DELAY).integral();
    let responses: Vec<_> =
        successors(Some(step), |lower| Some(lower.integral())).take(STEP + 1).collect();
    let offset = responses[STEP].at(TAPS as f64) - naive(STEP, TAPS as f64);
    let residual = |order: usize, time: f64| responses[order].at(time) - naive(order, time);
    let (mut table, half) = (vec![0.0; TABLE], 0.5 / SLICES as f64);
    for (slice, tap) in (0..SLICES).flat_map(|slice| (0..TAPS).map(move |tap| (slice, tap))) {
        let middle = tap as f64 + (2 * slice + 1) as f64 * half;
        let mut rows: Vec<f64> = (1..=STEP).rev().map(|order| residual(order, middle)).collect();
        rows[0] -= offset * naive(0, middle);
        // A fit over the slice is eight times closer than the true derivatives are.
        let fit = fit::chebyshev(|x| residual(0, middle + x), -half..half, ROWS - STEP);
        rows.extend(fit.into_iter().enumerate().map(|(power, term)| term * factorial(power)));
        for (row, value) in rows.into_iter().enumerate() {
            table[(slice * ROWS + row) * ROW + MARGIN + tap] = value;
        }
    }
    (table, offset)
}

fn factorial(number: usize) -> f64 {
    (1..=number).product::<usize>() as f64
}

/// The unfiltered edge, `DELAY` samples late.
fn naive(order: usize, time: f64) -> f64 {
    let late = time - DELAY as f64;
    if late < 0.0 { 0.0 } else { late.powi(order as i32) / factorial(order) }
}
