//! Halves the sample rate, through the same low-pass that MinBlep has.

use crate::inputs::history::History;
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::simd::vectors::*;

/// How many earlier samples of each stream an output needs.
pub const PAST: usize = 39;

/// How many vectors are worked out together.
const GROUP: usize = 4;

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
        for start in (0..len).step_by(GROUP * LANES) {
            let mut sums = [[Floats::splat(simd, 0.0); GROUP]; 2];
            // Taps a vector apart read the same vectors, so in this order each is loaded once.
            for shift in 0..LANES {
                for (stream, sums) in sums.iter_mut().enumerate() {
                    let samples =
                        &streams[stream][start + shift..][..PAST + 1 + (GROUP - 1) * LANES];
                    for tap in vectors(PAST + 1) {
                        for (at, sum) in vectors(GROUP * LANES).zip(&mut *sums) {
                            *sum = load::<S, Floats<S>>(simd, samples, at + tap)
                                .mul_add(WEIGHTS[stream][shift + tap], *sum);
                        }
                    }
                }
            }
            for (vector, at) in (start..len).step_by(LANES).take(GROUP).enumerate() {
                store_cut(sane_lanes(sums[0][vector] + sums[1][vector]), out, at);
            }
        }
    }
}
