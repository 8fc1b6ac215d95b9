//! Vectors whose lanes come from anywhere in a chunk.

use crate::chunk::CHUNK;
use crate::simd::*;
use fearless_simd::i32x4;

/// A sample of the chunk for each lane. `CHUNK` stands for none, and reads as the first.
pub(crate) type Places = [usize; LANES];

/// Clears a vector's worth of the lowest set bits, and gives their numbers.
#[inline(always)]
pub(crate) fn take_places(bits: &mut u64) -> Places {
    let mut places = [0; LANES];
    for place in &mut places {
        *place = bits.trailing_zeros() as usize;
        *bits &= bits.wrapping_sub(1);
    }
    places
}

/// Lane j is `from[places[j]]`.
#[inline(always)]
pub(crate) fn gather<S: Simd, V>(simd: S, from: &[V::Element], places: &Places) -> V
where
    V: SimdBase<S> + SimdFrom<[V::Element; LANES], S>,
{
    let mut values = [from[0]; LANES];
    for (value, place) in values.iter_mut().zip(places) {
        *value = from[place % CHUNK];
    }
    V::simd_from(simd, values)
}

/// Lane j of vector i is `from[places[j] + i]`.
#[inline(always)]
pub(crate) fn gather_runs<S: Simd>(simd: S, from: &[i32], places: &Places) -> [Ints<S>; LANES] {
    // Loading halves leaves only shuffles within them, which are the cheap ones.
    let mut vectors = [Ints::splat(simd, 0); LANES];
    for (half, four) in vectors.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        for (lane, vector) in four.iter_mut().enumerate() {
            let low: i32x4<S> = load(simd, from, places[lane] % CHUNK + 4 * half);
            let high: i32x4<S> = load(simd, from, places[lane + 4] % CHUNK + 4 * half);
            *vector = low.combine(high);
        }
        for _ in 0..2 {
            let old = *four;
            for pair in 0..2 {
                [four[2 * pair], four[2 * pair + 1]] = interleave_halves(old[pair], old[pair + 2]);
            }
        }
    }
    vectors
}

/// Interleaves the lower halves, and apart from them the upper ones.
#[inline(always)]
fn interleave_halves<S: Simd>(even: Ints<S>, odd: Ints<S>) -> [Ints<S>; 2] {
    let (lower, upper) = even.interleave(odd);
    let (lower, upper) = (lower.split(), upper.split());
    [lower.0.combine(upper.0), lower.1.combine(upper.1)]
}
