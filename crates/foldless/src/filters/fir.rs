//! Filters that are a weighted sum of recent samples. Weights come oldest first, and there is a whole
//! number of vectors of them.
//!
//! A signal at a multiple of the rate is that many *streams*, each at one time within the samples.

use crate::inputs::signal::CHUNK;
use crate::simd::vectors::*;

/// One sample. This is the definition.
#[inline(always)]
pub fn weigh<const TAPS: usize>(weights: &[f32; TAPS], samples: &[f32]) -> f32 {
    let mut sums = [0.0; LANES];
    for (tap, (weight, sample)) in weights.iter().zip(&samples[..TAPS]).enumerate() {
        sums[tap % LANES] += weight * sample;
    }
    sums.iter().sum()
}

/// The sum of each stream through its weights, for a chunk of `len` samples. A stream starts at
/// the oldest sample that the chunk needs, and is long enough for a whole chunk.
#[inline(always)]
pub fn run<S: Simd, const TAPS: usize>(
    simd: S,
    weights: &[[f32; TAPS]],
    streams: &[&[f32]],
    len: usize,
    out: &mut [f32; CHUNK],
) {
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            if len < LANES {
                for (at, out) in out[..len].iter_mut().enumerate() {
                    let each = weights.iter().zip(streams);
                    *out = each.map(|(weights, stream)| weigh(weights, &stream[at..])).sum();
                }
                return;
            }
            let mut sums = [Floats::splat(simd, 0.0); CHUNK / LANES];
            for (weights, stream) in weights.iter().zip(streams) {
                add(simd, weights, &stream[..TAPS - 1 + CHUNK], &mut sums);
            }
            for (at, sum) in vectors(CHUNK).zip(sums) {
                store(sum, out, at);
            }
        },
    );
}

#[inline(always)]
fn add<S: Simd, const TAPS: usize>(
    simd: S,
    weights: &[f32; TAPS],
    samples: &[f32],
    sums: &mut [Floats<S>; CHUNK / LANES],
) {
    // Taps a vector apart read the same vectors, so in this order each is loaded once.
    for shift in 0..LANES {
        let samples = &samples[shift..][..TAPS - LANES + CHUNK];
        for tap in vectors(TAPS) {
            for (at, sum) in vectors(CHUNK).zip(&mut *sums) {
                *sum = load::<S, Floats<S>>(simd, samples, at + tap)
                    .mul_add(weights[shift + tap], *sum);
            }
        }
    }
}

/// The chunk at the end of a line of samples.
#[inline(always)]
pub fn chunk_of<const N: usize>(line: &mut [f32; N]) -> &mut [f32; CHUNK] {
    const { assert!(N >= CHUNK) };
    &mut line[N - CHUNK..].as_chunks_mut().0[0]
}
