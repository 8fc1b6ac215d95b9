//! Where the phase and pos go over one chunk, as the modulated and the plain path read them.

use crate::inputs::low_pass::{LOOK_AHEAD, TAPS};
use crate::inputs::signal::CHUNK;
use crate::phase::path::Traces;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;

/// The interval that is played ends this long before the newest input, so that a crossfade can start
/// before its restart.
pub const LATE: usize = 10;

/// That interval needs this many bends that are older than a trace has.
pub const OLDER_BENDS: usize = LATE - LOOK_AHEAD - 1;

/// The phase's bends, from the oldest that reaches the first interval played.
pub type Bends = [f32; OLDER_BENDS + TAPS + CHUNK];

/// The streams at twice the rate: at the middles of the intervals, and at their ends.
pub const MIDDLES: usize = 0;
pub const ENDS: usize = 1;

pub struct Motion<'a> {
    pub table: &'a TableView<'a>,
    pub traces: Traces<'a>,
    /// In 0..=1, from the start of the first interval played.
    pub positions: &'a [f32; LATE + 1 + CHUNK],
    pub pos_is_still: bool,
    pub len: usize,
}

/// One stream of a smooth curve along three samples, over the interval between the first two.
/// A cubic B-spline never overshoots.
#[inline(always)]
pub fn subdivide<N: Number>([from, to, next]: [N; 3], stream: usize) -> N {
    if stream == MIDDLES { (from + to) * 0.5 } else { (from + next) * 0.125 + to * 0.75 }
}

/// The same for a vector of intervals.
#[inline(always)]
pub fn subdivided<S: Simd>(simd: S, samples: &[f32], at: usize, stream: usize) -> Floats<S> {
    subdivide(
        [load(simd, samples, at), load(simd, samples, at + 1), load(simd, samples, at + 2)],
        stream,
    )
}
