//! The vector types that the inner loops are written in.
//!
//! Code that uses them is `#[inline(always)]`, closures too: a function gets its instruction set
//! only by being inlined into a `Simd::vectorize` call.

pub use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, f64x4, i32x4, i32x8, mask32x4, mask32x8};
use std::ops::Add;

pub const LANES: usize = 8;

pub type Floats<S> = f32x8<S>;
pub type Ints<S> = i32x8<S>;
pub type Mask<S> = mask32x8<S>;

/// Half as wide, for things of which there are few.
pub const FEW: usize = 4;

pub type FewFloats<S> = f32x4<S>;
pub type FewInts<S> = i32x4<S>;
pub type FewMask<S> = mask32x4<S>;

/// Keeps vector loads and stores within cache lines.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct Aligned<T>(pub T);

/// Runs `work` in a function of its own, with this instruction set: for code that is large or
/// rare, and should not weigh on its caller's registers and stack.
#[inline(never)]
pub fn out_of_line<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// The first sample of each vector in a run of `len` samples.
#[inline(always)]
pub fn vectors(len: usize) -> impl Iterator<Item = usize> {
    (0..len.div_ceil(LANES)).map(|vector| vector * LANES)
}

#[inline(always)]
pub fn load<S: Simd, V: SimdBase<S>>(simd: S, from: &[V::Element], at: usize) -> V {
    V::from_slice(simd, &from[at..at + V::LEN])
}

#[inline(always)]
pub fn store<S: Simd, V: SimdBase<S>>(vector: V, to: &mut [V::Element], at: usize) {
    vector.store_slice(&mut to[at..at + V::LEN]);
}

/// The same as `load`, but the last sample stands in for any that are missing.
#[inline(always)]
pub fn load_padded<S: Simd>(simd: S, samples: &[f32], at: usize) -> Floats<S> {
    #[cold]
    fn padded(samples: &[f32]) -> [f32; LANES] {
        std::array::from_fn(|lane| samples[lane.min(samples.len() - 1)])
    }
    match samples.get(at..at + LANES) {
        Some(whole) => Floats::from_slice(simd, whole),
        None => Floats::simd_from(simd, padded(&samples[at..])),
    }
}

/// The same as `store`, but only as many lanes as there is room for.
#[inline(always)]
pub fn store_cut<S: Simd>(vector: Floats<S>, to: &mut [f32], at: usize) {
    #[cold]
    fn cut(values: [f32; LANES], to: &mut [f32]) {
        to.iter_mut().zip(values).for_each(|(sample, value)| *sample = value);
    }
    match to.get_mut(at..at + LANES) {
        Some(whole) => vector.store_slice(whole),
        None => cut(vector.to_array(), &mut to[at..]),
    }
}

/// `values` in these lanes, and 0 in the others.
#[inline(always)]
pub fn only<S: Simd>(lanes: Mask<S>, values: Floats<S>) -> Floats<S> {
    (values.bitcast::<Ints<S>>() & lanes.to_vector()).bitcast()
}

/// The numbers of the bits that are set, lowest first.
#[inline(always)]
pub fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// The lowest `count` bits, up to all 64.
#[inline(always)]
pub fn low_bits(count: usize) -> u64 {
    u64::MAX.unbounded_shr(u64::BITS - count as u32)
}

/// 0, 1, 2 and so on.
#[inline(always)]
pub fn lane_numbers<S: Simd>(simd: S) -> Ints<S> {
    Ints::simd_from(simd, [0, 1, 2, 3, 4, 5, 6, 7])
}

/// `start + step * n` at the samples from `at` on.
#[inline(always)]
pub fn ramp<S: Simd>(simd: S, start: f32, step: f32, at: usize) -> Floats<S> {
    (lane_numbers(simd) + at as i32).to_float::<Floats<S>>().mul_add(step, start)
}

/// Each lane plus all the lanes before it.
#[inline(always)]
pub fn running_sum<S: Simd>(mut vector: Ints<S>) -> Ints<S> {
    let simd = vector.token();
    let zero = Ints::splat(simd, 0);
    vector += zero.slide_within_blocks::<3>(vector);
    vector += zero.slide_within_blocks::<2>(vector);
    let low = vector[3];
    vector + Ints::simd_from(simd, [0, 0, 0, 0, low, low, low, low])
}

/// For four lanes of 64 bits, `total` plus the lanes before each. Then adds them all to both lanes of `total`.
#[inline(always)]
pub fn sums_before<S: Simd, V>(vector: V, zero: V, total: &mut V::Split) -> V
where
    V: SimdSplit<S, Split: Add<Output = V::Split>> + Add<Output = V>,
{
    let (early, late) = (vector + vector.slide_within_blocks::<1>(vector)).split();
    let middle = *total + early;
    let starts = std::mem::replace(total, middle + late).combine(middle);
    starts + zero.slide_within_blocks::<1>(vector)
}

/// Interleaves two vectors within each half, which is cheaper than across them.
#[inline(always)]
fn zip_halves<S: Simd, V: SimdSplit<S>>(a: V, b: V) -> [V; 2] {
    let (a, b) = (a.split(), b.split());
    let (low, high) = (a.0.interleave(b.0), a.1.interleave(b.1));
    [low.0.combine(high.0), low.1.combine(high.1)]
}

/// Swaps rows and columns, in the lower halves and in the upper.
#[inline(always)]
pub fn transposed_halves<S: Simd>([a, b, c, d]: [Floats<S>; FEW]) -> [Floats<S>; FEW] {
    let ([p, q], [r, s]) = (zip_halves(a, b), zip_halves(c, d));
    // Unless the second round moves pairs, the compiler does each half alone.
    let [first, second] = zip_halves::<S, f64x4<S>>(p.bitcast(), r.bitcast());
    let [third, fourth] = zip_halves::<S, f64x4<S>>(q.bitcast(), s.bitcast());
    [first.bitcast(), second.bitcast(), third.bitcast(), fourth.bitcast()]
}

#[inline(always)]
pub fn swap_halves<S: Simd>(vector: Floats<S>) -> Floats<S> {
    let (low, high) = vector.split();
    high.combine(low)
}
