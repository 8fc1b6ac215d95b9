//! Turns frames into the rows of a prepared table.

use super::error::TableError;
use super::prepared::{self, GUARD, HEADER, LOUDEST, row_length, row_start};
use rustfft::{FftPlannerScalar, num_complex::Complex32};
use std::f32::consts::PI;

/// `samples` are that many frames of this size, but the last sample stands in for any missing.
pub fn prepare(samples: &[f32], frames: usize, frame_size: usize) -> Result<Vec<f32>, TableError> {
    let partials = frame_size / 2;
    let levels = partials.next_power_of_two().ilog2() as usize + 1;
    let (mut floats, size, stride) =
        (Vec::new(), prepared::size(frames, levels), row_start(levels));
    floats.try_reserve_exact(size).map_err(|_| TableError::OutOfMemory)?;
    floats.resize(HEADER, 0.0);

    let mut planner = FftPlannerScalar::new();
    let analysis = planner.plan_fft_forward(frame_size);
    let level =
        |level: usize| (planner.plan_fft_inverse(row_length(level)), gains(level, frame_size));
    let syntheses: Vec<_> = (0..levels).map(level).collect();
    let mut scratch = vec![Complex32::ZERO; row_length(levels - 1)];
    let (mut spectrum, mut row) = (Vec::new(), Vec::new());
    let sample = |index: usize| tamed(samples[index.min(samples.len() - 1)]);
    // Two frames at a time, as the real and the imaginary part: the gains are real, so they stay apart.
    for first in (0..frames).step_by(2) {
        let (start, pair) = (floats.len(), (frames - first).min(2));
        let both =
            |index: usize| Complex32::new(sample(index), sample(index + (pair - 1) * frame_size));
        spectrum.clear();
        spectrum.extend((first * frame_size..).take(frame_size).map(both));
        analysis.process(&mut spectrum);
        floats.resize(start + pair * stride, 0.0);
        for (level, (synthesis, gains)) in syntheses.iter().enumerate() {
            let length = row_length(level);
            row.clear();
            row.resize(length, Complex32::ZERO);
            for (partial, gain) in gains.iter().enumerate() {
                row[partial] = spectrum[partial] * gain;
                row[(length - partial) % length] =
                    spectrum[(frame_size - partial) % frame_size] * gain;
            }
            scratch.resize(synthesis.get_inplace_scratch_len(), Complex32::ZERO);
            synthesis.process_with_scratch(&mut row, &mut scratch);
            for (part, frame) in floats[start..].chunks_mut(stride).enumerate() {
                // A row starts a sample before the cycle does.
                for (index, weight) in
                    frame[row_start(level)..][..length + GUARD].iter_mut().enumerate()
                {
                    let both = row[index.wrapping_sub(1) & (length - 1)];
                    *weight = if part == 0 { both.re } else { both.im };
                }
            }
        }
    }
    floats.push(0.0);
    prepared::seal(&mut floats, frames, levels);
    Ok(floats)
}

/// NaN and infinity read as 0, and so does what would turn denormal on the audio path.
fn tamed(sample: f32) -> f32 {
    if sample.is_finite() && sample.abs() > 1e-15 { sample.clamp(-LOUDEST, LOUDEST) } else { 0.0 }
}

/// For each partial of a level from DC up. They undo the droop of the B-spline, and scale by its sixth.
fn gains(level: usize, frame_size: usize) -> Vec<f32> {
    let gain = |partial: usize| {
        let angle = PI * partial as f32 / row_length(level) as f32;
        let droop = if partial == 0 { 1.0 } else { (angle.sin() / angle).powi(4) };
        // The partial at a frame's own Nyquist has one bin, where the others have two.
        let share = if 2 * partial == frame_size { 0.5 } else { 1.0 };
        share / (6.0 * droop * frame_size as f32)
    };
    (0..=(frame_size / 2).min(1 << level)).map(gain).collect()
}
