//! The edges of a straight path: computed, not searched for.

use super::edge::{Edge, signed};
use super::waves::Wave;
use crate::phase::accumulator::{FINE_BITS, TURN, position};
use std::hint::select_unpredictable;

/// Calls `emit` with each edge of `len` intervals, and the number of its interval. `start` is the
/// accumulator's value where the first one starts, phase input included. The width stays within the
/// cycle, and grows by `stretch` a sample.
#[inline(always)]
pub fn predict<W: Wave>(
    [start, increment]: [i64; 2],
    [width, stretch]: [i32; 2],
    len: usize,
    mut emit: impl FnMut(usize, Edge),
) {
    let less = |phase: i64, width: i32| phase.wrapping_sub(i64::from(width) << FINE_BITS);
    let mut wrap = Approach::new(start, increment);
    let mut fall = Approach::new(less(start, width), less(increment, stretch));
    // One loop for both, since its end is hard to foresee.
    loop {
        let at_width = W::HAS_WIDTH && !wrap.arrives(len);
        let Approach { gap, speed, forward } = select_unpredictable(at_width, fall, wrap);
        if gap >= speed * len as u64 {
            return;
        }
        // The age comes from whole positions, as it does on the plain path. Either way round, they
        // are counted here from the boundary, against the motion.
        let short = (gap % speed) as i64;
        let before = position(short) + i32::from(forward);
        let after = position(short - speed as i64) + i32::from(forward);
        let edge = W::straight_edge(-after as f32 / (before - after) as f32, before - after, width);
        let (step, slope) =
            (signed(edge.step, forward == at_width), signed(edge.corner[0], at_width));
        emit((gap / speed) as usize, Edge { step, corner: [slope, 0.0, 0.0], ..edge });
        wrap.gap += TURN as u64 * u64::from(!at_width);
        fall.gap += TURN as u64 * u64::from(at_width);
    }
}

/// A line on its way to a whole cycle.
#[derive(Clone, Copy)]
struct Approach {
    /// How far it can go without passing one.
    gap: u64,
    speed: u64,
    forward: bool,
}

impl Approach {
    #[inline(always)]
    fn new(start: i64, increment: i64) -> Self {
        let forward = increment > 0;
        let gap = ((if forward { !start } else { start }) & (TURN - 1)) as u64;
        Self { gap, speed: increment.unsigned_abs(), forward }
    }

    #[inline(always)]
    fn arrives(self, len: usize) -> bool {
        self.gap < self.speed * len as u64
    }
}
