//! The edges of a chunk whose inputs change: picks the vectors that may hold one, and walks those.

use super::kernel::{Edges, Sum};
use super::motion::Timing;
use super::paths::Paths;
use super::shape::{Shape, shortest_side};
use super::walk::{walk, walk_plain};
use crate::chunk::CHUNK;
use crate::phase::{CYCLE, Speeds};
use crate::simd::*;
use std::marker::PhantomData;

/// `HELD` says that only freq moves, where the plain walk is worth inlining.
pub(super) struct Search<'a, W, T, const HELD: bool> {
    paths: Paths<'a>,
    /// Whether the walk can be the plain one.
    plain: bool,
    /// A bit for each vector still to walk.
    vectors: u64,
    /// A bit for each sample of the chunk.
    samples: u64,
    shape: PhantomData<(W, T)>,
}

impl<'a, W: Shape, T: Timing, const HELD: bool> Search<'a, W, T, HELD> {
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        paths: Paths<'a>,
        len: usize,
        known_speed: Option<Speeds<S>>,
    ) -> Self {
        let top_speed = if paths.restarts.is_some() {
            Speeds::splat(simd, u32::MAX)
        } else {
            paths.one_way_speed::<S, T>(simd, len, known_speed)
        };
        let one_way = top_speed.simd_lt(CYCLE as u32 / 2).all_true();
        let vectors = if one_way {
            paths.passing::<S, W, T>(simd) & !(u64::MAX << len.div_ceil(LANES))
        } else {
            out_of_line(
                simd,
                #[inline(always)]
                move || paths.eventful::<S, W, T>(simd, len),
            )
        };
        let shortest_side = shortest_side(paths.width.level);
        let plain = one_way
            && (!W::HAS_WIDTH
                || paths.width.is_still() && top_speed.simd_lt(shortest_side as u32).all_true());
        Self { paths, plain, vectors, samples: u64::MAX >> (CHUNK - len), shape: PhantomData }
    }

    #[inline(always)]
    fn first(&self) -> usize {
        self.vectors.trailing_zeros() as usize % LANES * LANES
    }
}

impl<S: Simd, W: Shape, T: Timing, const HELD: bool> Edges<S> for Search<'_, W, T, HELD> {
    const HAS_CORNERS: bool = W::HAS_CORNERS;
    const SINGLY: bool = false;
    const REGULAR: bool = false;

    #[inline(always)]
    fn next_vector(&self) -> Option<usize> {
        if self.vectors == 0 { None } else { Some(self.first()) }
    }

    #[inline(always)]
    fn take_vector<U: Sum<S>>(&mut self, simd: S, render: impl FnOnce(u64, &U)) {
        let (paths, at) = (self.paths, self.first());
        self.vectors &= self.vectors - 1;
        // Two sums, so that the first can stay in registers.
        if HELD && self.plain {
            let mut sum = U::empty(simd);
            render(walk_plain::<S, W, T>(simd, paths, at, &mut sum) & self.samples >> at, &sum);
        } else {
            let mut sum = U::empty(simd);
            let lanes = match self.plain {
                true => walk_apart::<S, W, T, true>(simd, paths, at, &mut sum),
                false => walk_apart::<S, W, T, false>(simd, paths, at, &mut sum),
            };
            render(lanes & self.samples >> at, &sum);
        }
    }
}

#[inline(always)]
fn walk_apart<S: Simd, W: Shape, T: Timing, const PLAIN: bool>(
    simd: S,
    paths: Paths,
    at: usize,
    sum: &mut impl Sum<S>,
) -> u64 {
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            // This tells the compiler that every read is in bounds.
            let at = at / LANES % LANES * LANES;
            if PLAIN {
                walk_plain::<S, W, T>(simd, paths, at, sum)
            } else {
                walk::<S, W, T>(simd, paths, at, sum)
            }
        },
    )
}
