//! Tabulates the MinBlep kernel's residuals.

use crate::{filter::Response, fit};

include!("../src/edge/kernel/minblep_layout.rs");

/// For a jump in value and in each of three derivatives: the filtered edge less the naive one
/// `DELAY` samples late.
pub fn tables() -> Vec<Vec<f64>> {
    let step = Response::impulse(TAPS, DELAY).integral();
    let mut response = step.clone();
    let table = |order: i32| {
        let factorial = f64::from((1..=order).product::<i32>());
        let naive = |time: f64| (time - DELAY as f64).powi(order) / factorial;
        // A cubic comes out offset as well as delayed. The smooth pieces of the wave do not get
        // that offset, so a filtered step takes it out again.
        let offset = response.at(TAPS as f64) - naive(TAPS as f64);
        let table = tabulate(|time| {
            let naive = if time < DELAY as f64 { 0.0 } else { naive(time) };
            response.at(time) - offset * step.at(time) - naive
        });
        response = response.integral();
        table
    };
    (0..4).map(table).collect()
}

fn tabulate(residual: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut table = vec![0.0; TABLE];
    for (slice, tap) in (0..SLICES).flat_map(|slice| (0..TAPS).map(move |tap| (slice, tap))) {
        let within = |x: f64| residual(tap as f64 + (slice as f64 + x) / SLICES as f64);
        for (power, coefficient) in fit::chebyshev(within, 1.0, TERMS).into_iter().enumerate() {
            table[(slice * TERMS + power) * ROW + MARGIN + tap] = coefficient;
        }
    }
    table
}
