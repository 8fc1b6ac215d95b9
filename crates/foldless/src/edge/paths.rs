//! Everything that decides a chunk's edges, and which of its vectors may hold one.

use super::motion::Timing;
use super::shape::Shape;
use super::sync::Restarts;
use crate::phase::{CYCLE_BITS, Speeds};
use crate::simd::*;
use crate::track::{Track, Window};

#[derive(Clone, Copy)]
pub(super) struct Paths<'a> {
    /// The phase as if no restart came in this chunk: smooth, so that it can be interpolated.
    pub path: &'a Window<i32>,
    /// The phase with the restarts.
    pub synced: &'a Window<i32>,
    pub width: Track<'a>,
    pub restarts: Option<&'a Restarts>,
}

impl<'a> Paths<'a> {
    #[inline(always)]
    pub fn path(&self) -> Track<'a> {
        Track::moving(self.path)
    }

    #[inline(always)]
    pub fn synced(&self) -> Track<'a> {
        Track::moving(self.synced)
    }

    /// The longest step, give or take one, if the phase keeps going one way, and as seen from the
    /// width too. If not, it is 2^31 or more. `known` is that for the chunk's own phase, if known.
    #[inline(always)]
    pub fn one_way_speed<S: Simd, T: Timing>(
        &self,
        simd: S,
        len: usize,
        known: Option<Speeds<S>>,
    ) -> Speeds<S> {
        // A curve also depends on the steps before and after its own.
        let (first, ahead) = (T::LAG + usize::from(T::CURVED), T::LAG - usize::from(T::CURVED));
        let step = self.path().steps(simd, 0, first);
        let backwards = Ints::splat(simd, step[0] >> 31);
        let mut top = (step ^ backwards).cast_unsigned();
        if let Some(speed) = known {
            top = top.max(speed);
        } else {
            for at in vectors(len) {
                top = top.max((self.path().steps(simd, at, ahead) ^ backwards).cast_unsigned());
            }
        }
        if !self.width.is_still() {
            top = top.max(((step - self.width.steps(simd, 0, first)) ^ backwards).cast_unsigned());
            for at in vectors(len) {
                let step = self.path().steps(simd, at, ahead) - self.width.steps(simd, at, ahead);
                top = top.max((step ^ backwards).cast_unsigned());
            }
        }
        top
    }

    /// A bit for each vector that holds an edge, if the phase goes one way: its ends then tell.
    #[inline(always)]
    pub fn passing<S: Simd, W: Shape, T: Timing>(&self, simd: S) -> u64 {
        let [from, to] = self.path().vector_ends(simd, T::LAG);
        let mut changed = from ^ to;
        if W::HAS_WIDTH {
            let [width_from, width_to] = self.width.vector_ends(simd, T::LAG);
            changed |= (from - width_from) ^ (to - width_to);
        }
        left_cycle(changed).to_bitmask()
    }

    /// A bit for each vector that may hold an edge, however the phase goes.
    #[inline(always)]
    pub fn eventful<S: Simd, W: Shape, T: Timing>(&self, simd: S, len: usize) -> u64 {
        let mut found = 0;
        for at in vectors(len) {
            let [from, to] = self.synced().intervals(simd, at, T::LAG);
            let mut changed = from ^ to;
            if W::HAS_WIDTH {
                let from = from - self.width.vector(simd, at, T::LAG + 1);
                changed |= from ^ (to - self.width.vector(simd, at, T::LAG));
            }
            let mut lanes = left_cycle(changed);
            if T::CURVED {
                let reversing = self.reversing::<S, W, T>(simd, at);
                if reversing.any_true() {
                    lanes |= reversing & self.near_boundary::<S, W, T>(simd, at);
                }
            }
            let restarts = self.restarts.map_or(0, |restarts| restarts.lanes(at));
            found |= u64::from(lanes.to_bitmask() | restarts != 0) << (at / LANES);
        }
        found
    }

    /// The intervals with a change of direction between the step before and the step after.
    #[inline(always)]
    pub fn reversing<S: Simd, W: Shape, T: Timing>(&self, simd: S, at: usize) -> Mask<S> {
        let own = self.path().steps(simd, at, T::LAG);
        let mut signs = Ints::splat(simd, 0);
        for delay in [T::LAG - 1, T::LAG + 1] {
            let other = self.path().steps(simd, at, delay);
            signs |= other ^ own;
            if W::HAS_WIDTH {
                signs |= (other - self.width.steps(simd, at, delay))
                    ^ (own - self.width.steps(simd, at, T::LAG));
            }
        }
        signs.simd_lt(0)
    }

    /// The intervals that might reach a boundary by swinging out past their ends.
    #[inline(always)]
    pub fn near_boundary<S: Simd, W: Shape, T: Timing>(&self, simd: S, at: usize) -> Mask<S> {
        let [from, to] = self.synced().intervals(simd, at, T::LAG);
        let mut margin = swing::<S, T>(simd, self.path(), at);
        if !W::HAS_WIDTH {
            return left_cycle(widened(from, to, margin));
        }
        margin += swing::<S, T>(simd, self.width, at);
        let [width_from, width_to] = self.width.intervals(simd, at, T::LAG);
        left_cycle(widened(from, to, margin) | widened(from - width_from, to - width_to, margin))
    }
}

/// Takes the bits in which two positions differ.
#[inline(always)]
pub(super) fn left_cycle<S: Simd>(changed: Ints<S>) -> Mask<S> {
    !(changed >> CYCLE_BITS).simd_eq(0)
}

/// How far past the ends of an interval a curve might reach, if it turns round inside it.
#[inline(always)]
fn swing<S: Simd, T: Timing>(simd: S, track: Track, at: usize) -> Ints<S> {
    // The step after the interval less the step before: twice the curvature.
    ((track.steps(simd, at, T::LAG - 1) - track.steps(simd, at, T::LAG + 1)) >> 2).abs()
}

/// The bits that change over a move, were it longer by `margin` at both ends.
#[inline(always)]
fn widened<S: Simd>(from: Ints<S>, to: Ints<S>, margin: Ints<S>) -> Ints<S> {
    // Positions wrap, so only their difference tells which is ahead.
    let outwards = margin ^ ((to - from) >> 31);
    (from - outwards) ^ (to + outwards)
}
