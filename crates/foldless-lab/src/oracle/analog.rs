//! The Analog family's low-pass, as two second-order sections in series.

use super::naive::OVERSAMPLING;
use std::f64::consts::{PI, TAU};

/// The Q of each section.
fn qualities(res: f64) -> [f64; 2] {
    let [soft, sharp] = [PI / 8.0, 3.0 * PI / 8.0].map(|angle| 0.5 / angle.cos());
    [soft, sharp * (30.0 / sharp).powf(res)]
}

/// The gain at `freq`.
pub fn gain(freq: f64, cutoff: f64, res: f64) -> f64 {
    let ratio = freq / cutoff;
    qualities(res).iter().map(|q| 1.0 / (1.0 - ratio * ratio).hypot(ratio / q)).product()
}

/// Oversampled cells through the differential equations, by the Runge-Kutta method, starting at
/// rest at `held`. `cutoff(n)` is in cycles a sample, for the time that leads up to sample n.
pub fn filtered(cells: &[f64], held: f64, res: f64, cutoff: impl Fn(usize) -> f64) -> Vec<f64> {
    let [soft, sharp] = qualities(res);
    let mut state = [held, 0.0, held, 0.0];
    let mut out = Vec::new();
    for (sample, cells) in cells.chunks(OVERSAMPLING).enumerate() {
        out.push(state[2]);
        let step = TAU * cutoff(sample + 1) / OVERSAMPLING as f64;
        for &input in cells {
            // For a linear system the classic four stages are this nested series.
            let mut next = state;
            for stage in [4.0, 3.0, 2.0, 1.0] {
                let [x, dx, y, dy] = next;
                let slope = [dx, input - x - dx / soft, dy, x - y - dy / sharp];
                next = std::array::from_fn(|index| state[index] + slope[index] * step / stage);
            }
            state = next;
        }
    }
    out
}
