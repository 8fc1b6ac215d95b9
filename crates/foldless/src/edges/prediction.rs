//! The edges of a straight path with a constant width: computed, not searched for.

use super::edge::{Edge, signed};
use super::waves::Wave;
use crate::phase::accumulator::{FINE_BITS, TURN, position};
use crate::phase::position::CYCLE;
use std::hint::select_unpredictable;

/// Calls `emit` with each edge of `len` intervals, and the number of its interval. `start` is the
/// accumulator's value where the first one starts, phase input included.
#[inline(always)]
pub fn predict<W: Wave>(
    start: i64,
    increment: i64,
    width: i32,
    len: usize,
    mut emit: impl FnMut(usize, Edge),
) {
    let (forward, speed) = (increment > 0, increment.unsigned_abs());
    // How far the phase can go without passing a boundary.
    let gap_to = |boundary: i32| {
        let past = start.wrapping_sub(i64::from(boundary) << FINE_BITS);
        ((if forward { !past } else { past }) & (TURN - 1)) as u64
    };
    // With a width, it and the start of the cycle take turns.
    let mut at_width = W::HAS_WIDTH && (position(start) & (CYCLE - 1) < width) == forward;
    let (mut gap, mut other) =
        select_unpredictable(at_width, (gap_to(width), gap_to(0)), (gap_to(0), gap_to(width)));
    while gap < speed * len as u64 {
        // The age comes from whole positions, as it does on the plain path. Either way round, they
        // are counted here from the boundary, against the motion.
        let short = (gap % speed) as i64;
        let before = position(short) + i32::from(forward);
        let after = position(short - speed as i64) + i32::from(forward);
        let edge = W::straight_edge(-after as f32 / (before - after) as f32, before - after, width);
        let (step, slope) =
            (signed(edge.step, forward == at_width), signed(edge.corner[0], at_width));
        emit((gap / speed) as usize, Edge { step, corner: [slope, 0.0, 0.0], ..edge });

        let again = gap + TURN as u64;
        (gap, other) = if W::HAS_WIDTH { (other, again) } else { (again, again) };
        at_width ^= W::HAS_WIDTH;
    }
}
