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
use super::signal::CHUNK;
use crate::simd::isa::{InstructionSet, vectorize};
use crate::simd::vectors::*;

/// How many samples the filter needs...
pub const HISTORY: usize = 32;
/// ...of which this many come after the interval that it reads.
pub const LOOK_AHEAD: usize = 4;

/// How many bends reach an interval.
pub const TAPS: usize = 24;

/// What each of them adds to it, oldest first.
const SHAPES: [[f32; TERMS]; TAPS] = table!("low_pass");
/// The same at just its middle and its end.
pub static TWICE: [[f32; TAPS]; 2] = table!("low_pass_twice");

/// No curve is further from its straight line than this times the largest bend.
const REACH: f32 = table!("low_pass_reach");

/// The rounding of a ramp in single precision makes bends of up to this size.
pub const ROUNDING: i32 = 128;

/// A bend that is 2^this times those before it stands out.
const SUDDEN_BITS: u32 = 8;

/// How far a curve may be from its straight line, given its largest bend. It goes no higher than half
/// a cycle, which leaves nothing clear of an edge.
#[inline(always)]
pub fn margin(bend: u32) -> i32 {
    let reach = (bend >> 4) * const { (16.0 * REACH) as u32 + 1 } + ROUNDING as u32;
    if bend <= ROUNDING as u32 { 0 } else { reach.min(1 << 28) as i32 }
}

/// The curve through an input's recent samples. It is unfused, so that every instruction set finds
/// the same edges however ill-defined they are.
pub fn curve(isa: InstructionSet, recent: &[i32; HISTORY]) -> Curve {
    let line = Curve::line(recent[HISTORY - LOOK_AHEAD - 2], recent[HISTORY - LOOK_AHEAD - 1]);
    vectorize!(isa, |simd| {
        let mut bends = [0.0; TAPS];
        let bent = take_usual::<_, false>(simd, recent, TAPS, &mut bends)
            || take_any(simd, recent, &mut bends);
        if bent { line.bent_by(weigh::<_, false>(simd, &bends).to_array(), true) } else { line }
    })
}

/// That curve's bend, but for rounding.
#[inline(always)]
pub fn bend<S: Simd>(simd: S, isa: InstructionSet, recent: &[i32; HISTORY]) -> Floats<S> {
    let mut bends = [0.0; TAPS];
    match take_usual::<_, false>(simd, recent, TAPS, &mut bends) {
        true => weigh::<S, true>(simd, &bends),
        false => Floats::simd_from(simd, curve(isa, recent).bend),
    }
}

/// Takes `count` bends as they are, from that at `samples[7]` on, and says whether that is right: every
/// other one is so large that the two after it cannot be sudden. That may take in the four `EARLIER` ones.
#[inline(always)]
fn take_usual<S: Simd, const EARLIER: bool>(
    simd: S,
    samples: &[i32],
    count: usize,
    all: &mut [f32],
) -> bool {
    let zero = Ints::splat(simd, 0).cast_unsigned();
    let [mut least, mut most] =
        if EARLIER { [bends_at(simd, samples, 3).unsigned_abs(); 2] } else { [!zero, zero] };
    for at in vectors(count) {
        let bends = bends_at(simd, samples, at + 7);
        store(bends.to_float::<Floats<S>>(), all, at);
        let sizes = bends.unsigned_abs();
        (least, most) = match count - at {
            LANES.. => (least.min(sizes), most.max(sizes)),
            rest => {
                let inside = lane_numbers(simd).simd_lt(rest as i32);
                (inside.select(least.min(sizes), least), inside.select(most.max(sizes), most))
            }
        };
    }
    let (least, most) = (least.split(), most.split());
    let most = most.0.max(most.1);
    let most = most.max(most.rotate_elements_left::<2>());
    let limit = (most.max(most.rotate_elements_left::<1>()) >> SUDDEN_BITS) + ROUNDING as u32;
    let large = least.0.min(least.1).cast_signed().simd_gt(limit.cast_signed()).to_bitmask();
    large & large >> 2 != 0
}

/// Takes all but the sudden bends, and says whether any is more than rounding.
#[inline(always)]
fn take_any<S: Simd>(simd: S, recent: &[i32; HISTORY], all: &mut [f32; TAPS]) -> bool {
    let (mut reader, mut largest) = (Bends::new(simd, recent), Floats::splat(simd, 0.0));
    for at in vectors(TAPS) {
        // What follows the newest bend is not known yet, but that one counts for very little.
        let later =
            if at + LANES < TAPS { bends_at(simd, recent, at + 15) } else { Ints::splat(simd, 0) };
        let smooth = reader.next(later);
        store(smooth, all, at);
        largest = largest.max(smooth.abs());
    }
    largest.simd_gt(ROUNDING as f32).any_true()
}

/// What the first `TAPS` of these bends add to their interval.
#[inline(always)]
pub fn weigh<S: Simd, const FUSED: bool>(simd: S, bends: &[f32]) -> Floats<S> {
    // Each sum has a part of every term, turned round within its halves by one more lane than the last.
    let mut sums = [Floats::splat(simd, -0.0); FEW];
    for (at, shapes) in vectors(TAPS).zip(&SHAPES_IN_LANES.0) {
        let bends: Floats<S> = load(simd, bends, at);
        for (bends, shapes) in [bends, swap_halves(bends)].into_iter().zip(shapes) {
            for (sum, &shape) in sums.iter_mut().zip(shapes) {
                let shape = Floats::simd_from(simd, shape);
                *sum = if FUSED { shape.mul_add(bends, *sum) } else { shape * bends + *sum };
            }
        }
    }
    let [a, b, c, d] = sums;
    (a + b.slide_within_blocks::<1>(b))
        + (c.slide_within_blocks::<2>(c) + d.slide_within_blocks::<3>(d))
}

/// `SHAPES` as `weigh` reads them: for each vector of bends, and then for that with its halves swapped.
static SHAPES_IN_LANES: Aligned<[[[[f32; LANES]; FEW]; 2]; TAPS / LANES]> = {
    let (mut all, mut index) = ([[[[0.0; _]; _]; _]; _], 0);
    while index < TAPS * TERMS {
        let (tap, term) = (index / TERMS, index % TERMS);
        let (lane, swapped) = (term / FEW * FEW + tap % FEW, tap % LANES / FEW != term / FEW);
        all[tap / LANES][swapped as usize][(TERMS + tap - term) % FEW][lane] = SHAPES[tap][term];
        index += 1;
    }
    Aligned(all)
};

/// Writes the bends that reach the interval that `curve` reads in the first `HISTORY` samples, and the
/// `len` after it.
#[inline(always)]
pub fn write_bends<S: Simd>(simd: S, samples: &[i32], len: usize, all: &mut [f32]) {
    let all = &mut all[..TAPS + CHUNK];
    if !write_usual(simd, samples, len, all) {
        let mut reader = Bends::new(simd, samples);
        for at in vectors(TAPS + len.min(CHUNK)) {
            let bends = reader.next(bends_at(simd, samples, at + 15));
            store(only(bends.abs().simd_gt(ROUNDING as f32), bends), all, at);
        }
    }
}

/// Writes them as they are, and says whether that is right.
#[inline(always)]
pub fn write_usual<S: Simd>(simd: S, samples: &[i32], len: usize, all: &mut [f32]) -> bool {
    take_usual::<_, true>(simd, samples, TAPS + len.min(CHUNK), all)
}

/// Takes an input's bends a vector at a time, and leaves out each *sudden* one and the two after it.
///
/// A sudden bend is far larger than those before it, and the next is not twice as large. A new
/// note, a stepped pitch or a jump in phase is like that, and a band-limited signal is not. It
/// keeps its straight lines, since the filter would ring around it and could pass an edge that the
/// input never reached. The corner between two ramps is sudden too, however slight.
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
        let next = (now.slide::<1>(later) ^ sign) - sign;
        let stands_out = ((size >> SUDDEN_BITS) + 2).simd_gt(before) & (next >> 1).simd_lt(size);
        let stands_alone = before.max(next.abs()).simd_le(ROUNDING);
        (size.simd_gt(ROUNDING) & (stands_out | stands_alone)).to_vector()
    }
}

/// The bends from that at `samples[at]` on.
#[inline(always)]
pub fn bends_at<S: Simd>(simd: S, samples: &[i32], at: usize) -> Ints<S> {
    let middle: Ints<S> = load(simd, samples, at);
    (load::<S, Ints<S>>(simd, samples, at + 1) - middle)
        - (middle - load::<S, Ints<S>>(simd, samples, at - 1))
}
