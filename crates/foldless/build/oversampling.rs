//! MinBlep's low-pass at a multiple of the rate, for the shapers and the sine with feedback.
//! Each table has a row for each stream, earliest first, and its weights are oldest first.

use crate::filter::Response;

const TAPS: usize = 40;

/// Adds up to 1, and is newest first.
fn row(height: impl Fn(f64) -> f64, shift: f64) -> Vec<f64> {
    let weights: Vec<f64> = (0..TAPS).map(|tap| height(tap as f64 + shift)).collect();
    weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
}

/// Stream k lies k / `streams` after a sample, and is 3 samples late.
fn up(height: impl Fn(f64) -> f64, streams: usize) -> Vec<Vec<f64>> {
    (0..streams).map(|stream| row(&height, stream as f64 / streams as f64)).collect()
}

/// The output is 3 samples later than the last stream.
fn down(height: impl Fn(f64) -> f64, streams: usize) -> Vec<Vec<f64>> {
    let share = |row: Vec<f64>| row.iter().rev().map(|weight| weight / streams as f64).collect();
    up(height, streams).into_iter().rev().map(share).collect()
}

/// Up and down by 4. Both undo the droop of a cubic B-spline at that rate.
pub fn for_shapers() -> [Vec<Vec<f64>>; 2] {
    let sharpened = |response: Response| {
        move |time: f64| {
            (8.0 * response.at(time) - response.at(time - 0.25) - response.at(time + 0.25)) / 6.0
        }
    };
    // A partial near Nyquist comes up with its image, and a curve would bring their beat into the band.
    let up = up(sharpened(Response::with_cutoff(0.431, TAPS, 3)), 4);
    [up.into_iter().map(oldest_first).collect(), down(sharpened(Response::impulse(TAPS, 3)), 4)]
}

/// The same row, changed only at the lowest frequencies so that a ramp comes out exactly this late.
/// Otherwise the streams of a steady phase would be unevenly spaced.
fn delaying(row: &[f64], delay: f64) -> Vec<f64> {
    let moment =
        |row: &[f64]| row.iter().zip(0..).map(|(weight, age)| weight * f64::from(age)).sum::<f64>();
    let places = (0..TAPS).map(|age| (2 * age + 1) as f64 / TAPS as f64 - 1.0);
    let tilt: Vec<f64> = places.map(|place| place * (1.0 - place * place).powi(3)).collect();
    let share = (delay - moment(row)) / moment(&tilt);
    row.iter().zip(&tilt).map(|(weight, tilt)| weight + share * tilt).collect()
}

/// Up by 8, what each bend adds to a straight line on the way up, and down by 8. Here the last stream
/// lies on a sample.
pub fn for_feedback() -> [Vec<Vec<f64>>; 3] {
    let response = Response::impulse(TAPS, 3);
    let rows = up(|time| response.at(time - 7.0 / 8.0), 8);
    let rows: Vec<_> =
        rows.iter().zip(0..).map(|(row, k)| delaying(row, 3.875 - f64::from(k) / 8.0)).collect();
    let rounding = |row: &Vec<f64>| {
        let lean = |age: usize| {
            row.iter().skip(age + 1).zip(0..).map(|(weight, past)| weight * f64::from(past)).sum()
        };
        (0..TAPS).rev().map(lean).collect()
    };
    let bends = rows.iter().map(rounding).collect();
    [rows.into_iter().map(oldest_first).collect(), bends, down(|time| response.at(time), 8)]
}

fn oldest_first(row: Vec<f64>) -> Vec<f64> {
    row.into_iter().rev().collect()
}
