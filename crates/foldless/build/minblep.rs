//! Tabulates the MinBlep kernel's residuals.

use crate::{filter::Response, fit};

include!("../src/edge/kernel/minblep_layout.rs");

/// The filter's answers to a jump in value and in each of three derivatives.
pub struct Residuals(Vec<Response>);

impl Residuals {
    pub fn new() -> Self {
        let step = Response::impulse(TAPS, DELAY).integral();
        Self(std::iter::successors(Some(step), |lower| Some(lower.integral())).take(4).collect())
    }

    /// What a filtered edge still differs by from the delayed one at its end: all but nothing,
    /// except for a cubic.
    pub fn offset(&self, order: usize) -> f64 {
        self.0[order].at(TAPS as f64) - naive(order, TAPS as f64)
    }

    /// The filtered edge less the naive one `DELAY` samples late, and less its offset.
    fn at(&self, order: usize, time: f64) -> f64 {
        let late = if time < DELAY as f64 { 0.0 } else { naive(order, time) + self.offset(order) };
        self.0[order].at(time) - late
    }

    /// For each slice of an edge's age, the taps as polynomials of the time within it.
    pub fn sliced(&self, order: usize) -> Vec<f64> {
        let mut table = vec![0.0; SLICED_TABLE];
        for (slice, tap) in (0..SLICES).flat_map(|slice| (0..TAPS).map(move |tap| (slice, tap))) {
            let within = |x: f64| self.at(order, tap as f64 + (slice as f64 + x) / SLICES as f64);
            for (power, term) in fit::chebyshev(within, 0.0..1.0, TERMS).into_iter().enumerate() {
                table[(slice * TERMS + power) * ROW + MARGIN + tap] = term;
            }
        }
        table.chunks_mut(ROW).for_each(wrap_round);
        table
    }

    /// A step's taps as polynomials of its age from the middle of the interval, and then the taps
    /// of the other jumps at that middle. Each row is cut into overlapping lines of two margins.
    pub fn whole(&self) -> Vec<Vec<Vec<f64>>> {
        let mut rows = [[0.0; ROW]; WHOLE_ROWS];
        for tap in 0..TAPS {
            let middle = tap as f64 + 0.5;
            let step = fit::chebyshev(|age| self.at(0, middle + age), -0.5..0.5, POWERS);
            let others = (1..4).map(|order| self.at(order, middle));
            for (row, term) in rows.iter_mut().zip(step.into_iter().chain(others)) {
                row[MARGIN + tap] = term;
            }
        }
        rows.iter_mut().for_each(|row| wrap_round(row));
        let lines = |at: usize| rows.iter().map(|row| row[at..at + 2 * MARGIN].into()).collect();
        (0..TAPS).step_by(MARGIN).map(lines).collect()
    }
}

fn wrap_round(row: &mut [f64]) {
    row.copy_within(TAPS.., 0);
}

fn naive(order: usize, time: f64) -> f64 {
    (time - DELAY as f64).powi(order as i32) / (1..=order).product::<usize>() as f64
}
