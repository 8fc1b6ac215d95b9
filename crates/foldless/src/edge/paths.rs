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
}

/// Takes the bits in which two positions differ.
#[inline(always)]
pub(super) fn left_cycle<S: Simd>(changed: Ints<S>) -> Mask<S> {
    !(changed >> CYCLE_BITS).simd_eq(0)
}
