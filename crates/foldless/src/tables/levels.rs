//! Turns frames into the rows of a prepared table.

use super::error::TableError;
use super::interpolator;
use super::prepared::{self, GUARD, HEADER, LOUDEST, Row};
use rustfft::algorithm::butterflies::{Butterfly12, Butterfly24};
use rustfft::algorithm::{BluesteinsAlgorithm, Radix4};
use rustfft::{Fft, FftDirection, num_complex::Complex32};
use std::sync::Arc;

/// `samples` are that many frames of this size, but the last sample stands in for any missing.
pub fn prepare(samples: &[f32], frames: usize, frame_size: usize) -> Result<Vec<f32>, TableError> {
    let (mut floats, size, stride) =
        (Vec::new(), prepared::size(frames, frame_size), prepared::stride(frame_size));
    floats.try_reserve_exact(size)?;
    floats.resize(HEADER, 0.0);

    let analysis = fft(frame_size, FftDirection::Forward);
    let plan = |row: Row| (row, fft(row.length, FftDirection::Inverse), gains(row, frame_size));
    let rows: Vec<_> = (0..=prepared::top_rank(frame_size)).map(Row::of).map(plan).collect();
    let mut scratch = Vec::new();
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
        for &(Row { start: row_start, length, .. }, ref synthesis, ref gains) in &rows {
            row.clear();
            row.resize(length, Complex32::ZERO);
            row[0] = spectrum[0] * gains[0];
            for (partial, gain) in gains.iter().enumerate().skip(1) {
                row[partial] = spectrum[partial] * gain;
                row[length - partial] = spectrum[frame_size - partial] * gain;
            }
            scratch.resize(synthesis.get_inplace_scratch_len(), Complex32::ZERO);
            synthesis.process_with_scratch(&mut row, &mut scratch);
            for (part, frame) in floats[start..].chunks_mut(stride).enumerate() {
                let to = &mut frame[row_start..][..length + GUARD];
                for (to, both) in to[1..].iter_mut().zip(&row) {
                    *to = if part == 0 { both.re } else { both.im };
                }
                to[0] = to[length];
                to.copy_within(1..GUARD, length + 1);
            }
        }
    }
    floats.push(0.0);
    prepared::seal(&mut floats, frames, frame_size, stamp(samples, frame_size));
    Ok(floats)
}

/// Rows are 1 or 3 times a power of two long. A planner would bring 0.2 MB more into each plugin.
fn fft(length: usize, direction: FftDirection) -> Arc<dyn Fft<f32>> {
    let twos = length.trailing_zeros();
    let base: Arc<dyn Fft<f32>> = match (length >> twos, twos) {
        (1, _) => return Arc::new(Radix4::new(length, direction)),
        (3, 2..) if twos.is_multiple_of(2) => Arc::new(Butterfly12::new(direction)),
        (3, 2..) => Arc::new(Butterfly24::new(direction)),
        _ => {
            let inner = fft((2 * length).next_power_of_two(), direction);
            return Arc::new(BluesteinsAlgorithm::new(length, inner));
        }
    };
    Arc::new(Radix4::new_with_base(twos / 2 - 1, base))
}

/// The same for the same frames, and most likely another for others.
fn stamp(samples: &[f32], frame_size: usize) -> u32 {
    let mix = |stamp: u32, sample: &f32| {
        (stamp.rotate_left(13) ^ tamed(*sample).to_bits()).wrapping_mul(0x9e37_79b1)
    };
    samples.iter().fold(frame_size as u32, mix)
}

/// NaN and infinity read as 0, and so does what would turn denormal on the audio path.
fn tamed(sample: f32) -> f32 {
    if sample.is_finite() && sample.abs() > 1e-15 { sample.clamp(-LOUDEST, LOUDEST) } else { 0.0 }
}

/// For each partial of a row from DC up. They undo the interpolator's own.
fn gains(row: Row, frame_size: usize) -> Vec<f32> {
    let gain = |partial: usize| {
        // The partial at a frame's own Nyquist has one bin, where the others have two.
        let share = if 2 * partial == frame_size { 0.5 } else { 1.0 };
        share / (interpolator::gain(partial as f32 / row.length as f32) * frame_size as f32)
    };
    (0..=(frame_size / 2).min(row.partials)).map(gain).collect()
}
