//! Halves the sample rate, through the same low-pass that MinBlep has.

use crate::inputs::history::History;
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::simd::vectors::*;

/// How many earlier samples of each stream an output needs.
pub const PAST: usize = 39;

/// For each stream, oldest first.
static WEIGHTS: [[f32; PAST + 1]; 2] = table!("decimator");

/// A signal at twice the rate, as two streams: at the middle of each interval, and at its end.
/// Each has room for its past before the chunk.
pub type Streams = [[f32; PAST + CHUNK]; 2];

#[derive(Clone, Debug, Default)]
pub struct Decimator([History<f32, PAST>; 2]);

impl Decimator {
    /// Takes on the state that a constant leaves behind.
    pub fn hold(&mut self, value: f32) {
        self.0.fill(History([value; PAST]));
    }

    #[inline(always)]
    pub fn run<S: Simd>(&mut self, simd: S, streams: &mut Streams, out: &mut [f32]) {
        let len = out.len().min(CHUNK);
        self.0.iter_mut().zip(&mut *streams).for_each(|(past, stream)| past.prepend(stream, len));
        for at in vectors(len) {
            let mut sums = [Floats::splat(simd, 0.0); 4];
            for (stream, weights) in streams.iter().zip(&WEIGHTS) {
                let samples = &stream[at..at + PAST + LANES];
                // Four sums, so that the products need not wait for each other.
                for (group, weights) in weights.as_chunks::<4>().0.iter().enumerate() {
                    for (tap, (sum, &weight)) in sums.iter_mut().zip(weights).enumerate() {
                        *sum = load::<S, Floats<S>>(simd, samples, 4 * group + tap)
                            .mul_add(weight, *sum);
                    }
                }
            }
            store_cut(sane_lanes((sums[0] + sums[1]) + (sums[2] + sums[3])), out, at);
        }
    }
}
