//! The edges of a chunk whose inputs change: picks the vectors that may hold one, and walks those.

use super::kernel::{Edges, Sum};
use super::motion::Timing;
use super::paths::Paths;
use super::shape::{Shape, shortest_side};
use super::walk::{Walked, walk, walk_plain};
use crate::chunk::CHUNK;
use crate::phase::{CYCLE, Speeds};
use crate::simd::*;
use std::marker::PhantomData;

/// `HELD` says that only freq moves, where the plain walk is worth inlining.
pub(super) struct Search<'a, W, T, U, const HELD: bool> {
    paths: Paths<'a>,
    /// What the full walk found, unless the plain one will do.
    walked: Option<&'a Walked<U>>,
    /// A bit for each vector still to take.
    vectors: u64,
    /// A bit for each sample of the chunk.
    samples: u64,
    shape: PhantomData<(W, T)>,
}

impl<'a, W: Shape, T: Timing, U, const HELD: bool> Search<'a, W, T, U, HELD> {
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        paths: Paths<'a>,
        len: usize,
        known_speed: Option<Speeds<S>>,
        room: &'a mut Option<Walked<U>>,
    ) -> Self
    where
        U: Sum<S>,
    {
        let top_speed = if paths.restarts.is_some() {
            Speeds::splat(simd, u32::MAX)
        } else {
            paths.one_way_speed::<S, T>(simd, len, known_speed)
        };
        let one_way = top_speed.simd_lt(CYCLE as u32 / 2).all_true();
        let mut vectors = !(u64::MAX << len.div_ceil(LANES));
        if one_way {
            vectors &= paths.passing::<S, W, T>(simd);
        }
        let shortest_side = shortest_side(paths.width.level);
        let plain = one_way
            && (!W::HAS_WIDTH
                || paths.width.is_still() && top_speed.simd_lt(shortest_side as u32).all_true());
        let (samples, mut walked) = (u64::MAX >> (CHUNK - len), None);
        if !plain && vectors != 0 {
            walk::<S, W, T, U>(simd, paths, [vectors, samples], room);
            walked = room.as_ref();
            vectors = walked.map_or(0, Walked::vectors);
        }
        Self { paths, walked, vectors, samples, shape: PhantomData }
    }

    #[inline(always)]
    fn first(&self) -> usize {
        self.vectors.trailing_zeros() as usize % LANES * LANES
    }
}

impl<S: Simd, W: Shape, T: Timing, U: Sum<S>, const HELD: bool> Edges<S, U>
    for Search<'_, W, T, U, HELD>
{
    const HAS_CORNERS: bool = W::HAS_CORNERS;
    const SINGLY: bool = false;
    const REGULAR: bool = false;

    #[inline(always)]
    fn next_vector(&self) -> Option<usize> {
        if self.vectors == 0 { None } else { Some(self.first()) }
    }

    #[inline(always)]
    fn take_vector(&mut self, simd: S, mut each: impl FnMut(usize, &U, usize)) {
        let (paths, at) = (self.paths, self.first());
        self.vectors &= self.vectors - 1;
        if let Some(walked) = self.walked {
            for lane in set_bits(walked.samples >> at & 0xff) {
                if let Some((sum, source)) = walked.find(at + lane) {
                    each(lane % LANES, sum, source);
                }
            }
            return;
        }
        let mut sum = U::empty(simd);
        let lanes = match HELD {
            true => walk_plain::<S, W, T>(simd, paths, at, &mut sum),
            false => walk_apart::<S, W, T>(simd, paths, at, &mut sum),
        };
        for lane in set_bits(lanes & self.samples >> at) {
            each(lane % LANES, &sum, lane % LANES);
        }
    }
}

#[inline(always)]
fn walk_apart<S: Simd, W: Shape, T: Timing>(
    simd: S,
    paths: Paths,
    at: usize,
    sum: &mut impl Sum<S>,
) -> u64 {
    out_of_line(
        simd,
        #[inline(always)]
        // The arithmetic tells the compiler that every read is in bounds.
        move || walk_plain::<S, W, T>(simd, paths, at / LANES % LANES * LANES, sum),
    )
}
