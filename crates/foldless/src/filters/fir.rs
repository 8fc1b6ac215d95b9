//! Filters that are a weighted sum of recent samples. Weights come oldest first, and there is a whole
//! number of vectors of them.
//!
//! A signal at a multiple of the rate is that many *streams*, each at one time within the samples.

use crate::inputs::signal::CHUNK;
use crate::simd::vectors::*;

/// One sample. This is the definition.
#[inline(always)]
pub fn weigh(weights: &[f32], samples: &[f32]) -> f32 {
    let mut sums = [0.0; LANES];
    let vectors = |all| <[f32]>::as_chunks::<LANES>(all).0;
    for (weights, samples) in vectors(weights).iter().zip(vectors(&samples[..weights.len()])) {
        sums = std::array::from_fn(|lane| sums[lane] + weights[lane] * samples[lane]);
    }
    sums.iter().sum()
}

/// The sum of each stream through its weights, for a chunk of `len` samples: `each` gets its vectors, and
/// where they start. A stream starts at the oldest sample that the chunk needs, and is long enough for
/// a whole chunk.
#[inline(always)]
pub fn run<S: Simd, const TAPS: usize>(
    simd: S,
    weights: &[[f32; TAPS]],
    streams: &[&[f32]],
    len: usize,
    mut each: impl FnMut(usize, Floats<S>),
) {
    let mut sums = [Floats::splat(simd, 0.0); CHUNK / LANES];
    if len < LANES {
        sums[0] = Floats::simd_from(simd, run_short(weights, streams, len));
    } else {
        for (weights, stream) in weights.iter().zip(streams) {
            add(simd, weights, &stream[..TAPS - 1 + CHUNK], &mut sums);
        }
    }
    for (at, sum) in vectors(CHUNK).zip(sums) {
        if at < len {
            each(at, sum);
        }
    }
}

/// The same into a chunk, in a function of its own.
#[inline(always)]
pub fn write<S: Simd, const TAPS: usize>(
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
            run(
                simd,
                weights,
                streams,
                len,
                #[inline(always)]
                move |at, sum| store(sum, out, at),
            )
        },
    );
}

#[inline(always)]
fn run_short<const TAPS: usize>(
    weights: &[[f32; TAPS]],
    streams: &[&[f32]],
    len: usize,
) -> [f32; LANES] {
    let mut sums = [0.0; LANES];
    for (at, sum) in sums[..len].iter_mut().enumerate() {
        *sum = weights
            .iter()
            .zip(streams)
            .map(|(weights, stream)| weigh(weights, &stream[at..]))
            .sum();
    }
    sums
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

/// A vector of output, from a signal whose samples each hold all their streams. They start at the oldest
/// that it needs.
#[inline(always)]
pub fn run_interleaved<S: Simd, const TAPS: usize>(
    simd: S,
    weights: &[[f32; LANES]; TAPS],
    samples: &[[f32; LANES]],
) -> Floats<S> {
    let (mut sums, samples) = ([Floats::splat(simd, 0.0); LANES], &samples[..TAPS - 1 + LANES]);
    for (&weights, samples) in weights.iter().zip(samples.windows(LANES)) {
        for (sum, &sample) in sums.iter_mut().zip(samples) {
            *sum = Floats::simd_from(simd, sample).mul_add(Floats::simd_from(simd, weights), *sum);
        }
    }
    // Each round adds neighbouring lanes, and packs two vectors into one.
    for count in [4, 2, 1] {
        for index in 0..count {
            let (early, late) = (sums[2 * index], sums[2 * index + 1]);
            sums[index] = early.unzip_low(late) + early.unzip_high(late);
        }
    }
    sums[0]
}

/// The chunk at the end of a line of samples.
#[inline(always)]
pub fn chunk_of<const N: usize>(line: &mut [f32; N]) -> &mut [f32; CHUNK] {
    const { assert!(N >= CHUNK) };
    &mut line[N - CHUNK..].as_chunks_mut().0[0]
}
