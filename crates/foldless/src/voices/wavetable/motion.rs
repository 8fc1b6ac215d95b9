//! Where the phase and pos go over one chunk, as the modulated and the plain path read them.

use super::reader::Pos;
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
    pub pos: Pos<&'a Positions>,
    pub len: usize,
}

/// Pos in 0..=1, from the start of the first interval played.
pub type Positions = [f32; LATE + 1 + CHUNK];

impl Motion<'_> {
    /// A few samples of pos, from the start of the interval that is played at a sample.
    #[inline(always)]
    pub fn positions<const N: usize>(&self, at: usize) -> [f32; N] {
        match self.pos {
            Pos::Held(pos) => [pos; N],
            Pos::Moving(all) => std::array::from_fn(|index| all[at + index]),
        }
    }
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
