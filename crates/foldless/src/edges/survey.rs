//! One pass over a chunk: it writes the naive wave, and lists the intervals that come near an edge.

use super::edge::Naive;
use super::waves::Wave;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::{Trace, lag};
use crate::phase::path::Traces;
use crate::phase::position::{CYCLE, Point};
use crate::simd::vectors::*;
use std::mem::MaybeUninit;

pub struct Survey<'a> {
    pub naive: &'a mut Naive,
    /// A bit for each sample whose interval may pass an edge...
    pub near: u64,
    /// ...and for each that is known not to be the usual case.
    pub unusual: u64,
}

/// For tracks of length `N`.
#[inline(always)]
pub fn survey<'a, S: Simd, W: Wave, const N: usize>(
    simd: S,
    phases: Trace,
    traces: &Traces,
    len: usize,
    room: &'a mut MaybeUninit<Naive>,
) -> Survey<'a> {
    let (width, margins) = (traces.width, W::margins(traces.margins()));
    // Told so, the compiler takes all that follows from a still width out of the loop.
    if !W::HAS_WIDTH || width.is_still() {
        pass::<S, W, N>(
            simd,
            [phases, Trace::still(width.sample(0, 0))],
            Point { width: 0, ..margins },
            len,
            room,
        )
    } else {
        pass::<S, W, N>(simd, [phases, width], margins, len, room)
    }
}

#[inline(always)]
fn pass<'a, S: Simd, W: Wave, const N: usize>(
    simd: S,
    [phases, widths]: [Trace; 2],
    margins: Point,
    len: usize,
    room: &'a mut MaybeUninit<Naive>,
) -> Survey<'a> {
    let (mut clear, mut usual) = (0, 0);
    let naive = room.write(Aligned([0.0; _]));
    for at in vectors(len.min(CHUNK)) {
        let (phase, width) = (phases.vector(simd, at, lag(N)), widths.vector(simd, at, lag(N)));
        let step = phase - phases.vector(simd, at, lag(N) + 1);
        let stretch = width - widths.vector(simd, at, lag(N) + 1);
        store(W::values(phase, width), &mut naive.0, at);
        let margin = margins.phase + margins.width;
        let mut furthest = reach(phase, step, margin);
        if W::HAS_WIDTH {
            furthest = furthest.max(reach((phase & (CYCLE - 1)) - width, step - stretch, margin));
        }
        clear |= furthest.simd_lt(clearing(margin)).to_bitmask() << at;
        if W::HAS_CORNERS && !widths.is_still() {
            usual |=
                reach(width, stretch, margins.width).simd_lt(clearing(margins.width)).to_bitmask()
                    << at;
        }
    }
    Survey {
        naive,
        near: !clear,
        unusual: if W::HAS_CORNERS && !widths.is_still() { !usual } else { 0 },
    }
}

/// How far lines go into the cycle that they end in, less a margin at its start. It counts from the least
/// integer, so a line that comes before that wraps round, and seems to go furthest of all.
#[inline(always)]
pub fn reach<S: Simd, V: SimdInt<S, Element = i32>>(end: V, step: V, margin: i32) -> V {
    let end = (end & (CYCLE - 1)) + i32::MIN.wrapping_sub(margin);
    end.max(end - step)
}

/// A line whose `reach` is less stays a margin away from every whole cycle.
#[inline(always)]
pub fn clearing(margin: i32) -> i32 {
    i32::MIN + (CYCLE - 2 * margin.min(CYCLE / 2))
}
