//! The edges of a chunk whose phase and width are straight lines: computed, not searched for.

use super::jet::Jet;
use super::kernel::{Edge, Edges, Sum};
use super::shape::{Shape, Tri};
use crate::phase::{CYCLE, FINE_BITS, TURN, position};
use crate::placement::Ramp;
use crate::simd::*;
use std::marker::PhantomData;
use std::ops::Range;

/// The phase on its way to a boundary, in the accumulator's units.
#[derive(Clone, Copy)]
struct Approach {
    /// How far it can go from the origin without passing.
    gap: u64,
    /// How far it goes in a sample.
    speed: u64,
}

/// `REGULAR` is as in [`Edges`].
pub(super) struct Timetable<W, const REGULAR: bool> {
    /// To the next boundary and to the one after. With a width, it and the wrap take turns.
    approaches: [Approach; 2],
    /// Whether the next is the width.
    at_width: bool,
    forward: bool,
    width: Ramp,
    samples: Range<usize>,
    shape: PhantomData<W>,
}

impl<W: Shape, const REGULAR: bool> Timetable<W, REGULAR> {
    /// The edges just before these samples. `origin` and `width` are those of the sample before
    /// them. The phase must go the same way as seen from the width.
    #[inline(always)]
    pub fn new(origin: i64, increment: i64, width: Ramp, samples: Range<usize>) -> Self {
        let forward = increment > 0;
        let approach = |boundary: Ramp| {
            let past = origin.wrapping_sub(i64::from(boundary.start) << FINE_BITS);
            Approach {
                gap: ((if forward { !past } else { past }) & (TURN - 1)) as u64,
                speed: (increment - (i64::from(boundary.step) << FINE_BITS)).unsigned_abs(),
            }
        };
        let (to_wrap, to_width) = (approach(Ramp::level(0)), approach(width));
        let at_width = W::HAS_WIDTH && (position(origin) & (CYCLE - 1) < width.start) == forward;
        let approaches =
            std::hint::select_unpredictable(at_width, [to_width, to_wrap], [to_wrap, to_width]);
        Self { approaches, at_width, forward, width, samples, shape: PhantomData }
    }

    /// The next edge's distance in whole samples, and how far short of it the phase then is.
    #[inline(always)]
    fn next(&self) -> Option<(usize, i64)> {
        let Approach { gap, speed } = self.approaches[0];
        let comes = gap < speed * self.samples.len() as u64;
        if comes { Some(((gap / speed) as usize, (gap % speed) as i64)) } else { None }
    }
}

impl<S: Simd, U: Sum<S>, W: Shape, const REGULAR: bool> Edges<S, U> for Timetable<W, REGULAR> {
    const HAS_CORNERS: bool = W::HAS_CORNERS;
    const SINGLY: bool = true;
    const REGULAR: bool = REGULAR;

    #[inline(always)]
    fn next_edge(&mut self) -> Option<Edge> {
        let (distance, short) = self.next()?;
        let ([Approach { gap, speed }, other], at_width) = (self.approaches, self.at_width);
        let again = Approach { gap: gap + TURN as u64, speed };
        self.approaches = if W::HAS_WIDTH { [other, again] } else { [again; 2] };
        self.at_width ^= W::HAS_WIDTH;

        // The age comes from whole positions, as it does on the moving path. Either way round,
        // they are counted here from the boundary, against the motion.
        let before = position(short) + i32::from(self.forward);
        let after = position(short - speed as i64) + i32::from(self.forward);
        let age = -after as f32 / (before - after) as f32;
        let mut corner = 0.0;
        if W::HAS_CORNERS {
            let back = if self.width.step == 0 { 0 } else { (age * self.width.step as f32) as i32 };
            corner = Tri::corner(before - after, self.width.at(distance + 1) - back);
        }
        Some(Edge {
            sample: self.samples.start + distance,
            age,
            step: negated(W::STEP, self.forward == at_width),
            corner: negated(corner, at_width),
        })
    }

    #[inline(always)]
    fn next_vector(&self) -> Option<usize> {
        Some((self.samples.start + self.next()?.0) / LANES * LANES)
    }

    #[inline(always)]
    fn take_vector(&mut self, simd: S, mut each: impl FnMut(usize, &U, usize)) {
        let at = Edges::<S, U>::next_vector(self);
        while Edges::<S, U>::next_vector(self) == at
            && let Some(edge) = Edges::<S, U>::next_edge(self)
        {
            let (time, mut sum) = (Floats::splat(simd, 0.5 - edge.age), U::empty(simd));
            if W::HAS_CORNERS {
                sum.jump(
                    time,
                    Jet::line(Floats::splat(simd, 0.0), Floats::splat(simd, edge.corner)),
                );
            } else {
                sum.step(time, Floats::splat(simd, edge.step));
            }
            each(edge.sample % LANES, &sum, 0);
        }
    }
}

/// Without a branch, which would be mispredicted half the time.
#[inline(always)]
fn negated(size: f32, condition: bool) -> f32 {
    f32::from_bits(size.to_bits() ^ u32::from(condition) << 31)
}
