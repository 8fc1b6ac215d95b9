//! Reads freq, phase and width between their samples, through one fixed low-pass.
//!
//! Under modulation it is an edge's *time* that limits how clean a wave is. Straight lines between
//! the samples misplace it enough to alias at about -55 dB, and no short polynomial can follow a
//! modulator with partials near Nyquist. A low-passed copy is known at any time.
//!
//! The filter works on *bends*: the changes of slope at the samples. Each adds its size times a
//! fixed shape to the straight lines, so constants and ramps pass exactly. `build/low_pass.rs`
//! designs that shape.

use super::curve::{Curve, TERMS};
use crate::simd::isa::{InstructionSet, vectorize};
use crate::simd::vectors::*;

/// How many samples the filter needs...
pub const HISTORY: usize = 32;
/// ...of which this many come after the interval that it reads.
pub const LOOK_AHEAD: usize = 4;

/// How many bends reach an interval.
pub const TAPS: usize = 24;

/// What each of them adds to it, oldest first.
static SHAPES: Aligned<[[f32; TERMS]; TAPS]> = Aligned(table!("low_pass"));
/// The same at just its middle and its end.
static TWICE: [[f32; 2]; TAPS] = table!("low_pass_twice");

/// No curve is further from its straight line than this times the largest bend.
pub const REACH: f32 = table!("low_pass_reach");

/// The rounding of a ramp in single precision makes bends of up to this size.
pub const ROUNDING: i32 = 128;

/// The curve through an input's recent samples.
pub fn curve(isa: InstructionSet, recent: &[i32; HISTORY]) -> Curve {
    vectorize!(isa, |simd| fit(simd, recent))
}

#[inline(always)]
fn fit<S: Simd>(simd: S, recent: &[i32; HISTORY]) -> Curve {
    let line = Curve::line(recent[HISTORY - LOOK_AHEAD - 2], recent[HISTORY - LOOK_AHEAD - 1]);
    let (mut bends, mut largest) = ([0.0; TAPS], Floats::splat(simd, 0.0));
    let mut reader = Bends::new(simd, recent);
    for at in vectors(TAPS) {
        // What follows the newest bend is not known yet, but that one counts for very little.
        let later =
            if at + LANES < TAPS { bends_at(simd, recent, at + 15) } else { Ints::splat(simd, 0) };
        let smooth = reader.next(later);
        store(smooth, &mut bends, at);
        largest = largest.max(smooth.abs());
    }
    if largest.simd_le(ROUNDING as f32).all_true() {
        return line;
    }
    // Unfused, so that every instruction set finds the same edges.
    let mut sums = [Floats::splat(simd, -0.0); 4];
    for (tap, (&shape, bend)) in SHAPES.0.iter().zip(bends).enumerate() {
        sums[tap % 4] += Floats::simd_from(simd, shape) * bend;
    }
    Curve { bend: ((sums[0] + sums[1]) + (sums[2] + sums[3])).to_array(), bent: true, ..line }
}

/// Adds to `sums` the bends that reach `len` intervals, of which the first is the one that `curve`
/// reads in the first `HISTORY` samples.
#[inline(always)]
pub fn add_bends<S: Simd>(simd: S, samples: &[i32], len: usize, sums: &mut [f32]) {
    let mut reader = Bends::new(simd, samples);
    for at in vectors(TAPS + len) {
        let bends = reader.next(bends_at(simd, samples, at + 15));
        let sum = load::<S, Floats<S>>(simd, sums, at)
            + only(bends.abs().simd_gt(ROUNDING as f32), bends);
        store(sum, sums, at);
    }
}

/// What these bends add to the middles and the ends of a vector of intervals.
#[inline(always)]
pub fn middles_and_ends<S: Simd>(simd: S, bends: &[f32]) -> [Floats<S>; 2] {
    let (bends, mut sums) = (&bends[..TAPS + LANES - 1], [Floats::splat(simd, 0.0); 2]);
    for (tap, [middle, end]) in TWICE.into_iter().enumerate() {
        let bends: Floats<S> = load(simd, bends, tap);
        sums = [sums[0] + bends * middle, sums[1] + bends * end];
    }
    sums
}

/// Takes an input's bends a vector at a time, and leaves out each *sudden* one and the two after it.
///
/// A sudden bend is far larger than those before it, and the next is not twice as large. A new
/// note, a stepped pitch or a jump in phase is like that, and a band-limited signal is not. It
/// keeps its straight lines, since the filter would ring around it and could pass an edge that the
/// input never reached.
struct Bends<S: Simd> {
    earlier: Ints<S>,
    earlier_sudden: Ints<S>,
    now: Ints<S>,
}

impl<S: Simd> Bends<S> {
    /// Starts at the bend at `samples[7]`. The four before it matter too.
    #[inline(always)]
    fn new(simd: S, samples: &[i32]) -> Self {
        let earlier = bends_at(simd, samples, 1).rotate_elements_right::<2>();
        let first = bends_at(simd, samples, 7);
        Self { earlier, earlier_sudden: Self::sudden(earlier, earlier, first), now: first }
    }

    /// The next vector, given the one after it.
    #[inline(always)]
    fn next(&mut self, later: Ints<S>) -> Floats<S> {
        let Self { earlier, earlier_sudden, now } = *self;
        let sudden = Self::sudden(earlier, now, later);
        *self = Self { earlier: now, earlier_sudden: sudden, now: later };
        let dropped = sudden
            | earlier_sudden.slide::<{ LANES - 1 }>(sudden)
            | earlier_sudden.slide::<{ LANES - 2 }>(sudden);
        (now & !dropped).to_float()
    }

    /// All ones for each sudden bend of `now`.
    #[inline(always)]
    fn sudden(earlier: Ints<S>, now: Ints<S>, later: Ints<S>) -> Ints<S> {
        let (earlier, size, sign) = (earlier.abs(), now.abs(), now >> 31);
        let before = earlier.slide::<{ LANES - 1 }>(size).max(earlier.slide::<{ LANES - 2 }>(size));
        let stands_out = size.simd_gt(ROUNDING) & ((size >> 8) + 2).simd_gt(before);
        (stands_out & (((now.slide::<1>(later) ^ sign) - sign) >> 1).simd_lt(size)).to_vector()
    }
}

/// The bends from that at `samples[at]` on.
#[inline(always)]
pub fn bends_at<S: Simd>(simd: S, samples: &[i32], at: usize) -> Ints<S> {
    let middle: Ints<S> = load(simd, samples, at);
    (load::<S, Ints<S>>(simd, samples, at + 1) - middle)
        - (middle - load::<S, Ints<S>>(simd, samples, at - 1))
}
