//! Changing inputs: trace the path, pick the vectors that may hold an edge, and walk those.

use super::Engine;
use super::kernel::{Edges, Kernel, Sum};
use super::motion::Timing;
use super::paths::Paths;
use super::shape::Shape;
use super::walk::walk;
use crate::chunk::{CHUNK, Chunk, Rate};
use crate::phase::{CYCLE, FINE_BITS};
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{Track, Window};
use std::marker::PhantomData;

impl<W: Shape, K: Kernel> Engine<W, K> {
    /// Out of line, so that the steady path does not pay for its registers and stack.
    /// `HELD` says that freq is the only input that has changed lately.
    #[inline(always)]
    pub(super) fn render_moving<S: Simd, const FULL: bool, const HELD: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        mut chunk: Chunk<FULL>,
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || self.search::<S, FULL, HELD>(simd, rate, &mut chunk),
        );
    }

    #[inline(always)]
    fn search<S: Simd, const FULL: bool, const HELD: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        chunk: &mut Chunk<FULL>,
    ) {
        let len = chunk.len();
        self.leave_steady(simd);
        let (mut offset_room, mut width_room, mut restarts) = (Window::new(), Window::new(), None);
        let mut offset = Track::still(self.placement.offset[0]);
        let mut width = Track::still(self.placement.width[0]);
        if !HELD {
            let phase = chunk.signal(simd, Self::PHASE);
            let width_input =
                if W::HAS_WIDTH { chunk.signal(simd, Self::WIDTH) } else { Signal::default() };
            if self.placement.start(simd, phase, width_input) {
                self.path = self.placement.offset;
                let held =
                    W::wave(Ints::simd_from(simd, self.path), self.placement.width.simd_into(simd));
                self.kernel.hold(held[0]);
            }
            offset = self.placement.follow_offset(simd, phase, len, &mut offset_room);
            if W::HAS_WIDTH {
                width = self.placement.follow_width(simd, width_input, len, &mut width_room);
            }
            let sync = chunk.signal(simd, Self::SYNC);
            self.sync.find::<S, K::Timing>(simd, sync, len, &mut restarts);
        }
        let mut window = Window::new();
        window.set_history(self.path);
        let freq = chunk.signal(simd, Self::FREQ);
        self.accumulator.trace(simd, rate, freq, offset, len, &mut window);
        self.path = window.before(len);

        let path = &window;
        let mut paths = Paths { path, synced: path, width, restarts: restarts.as_ref() };
        let mut synced;
        if let Some(restarts) = paths.restarts {
            synced = Window::new();
            synced.set_history(window.before(0));
            let target = &mut synced;
            let shift = out_of_line(
                simd,
                #[inline(always)]
                move || {
                    restarts.apply::<S, K::Timing>(simd, Track::moving(path), offset, len, target)
                },
            );
            // The voice counts from the last restart.
            self.path = (Ints::simd_from(simd, self.path) - shift).to_array();
            self.accumulator.advance(-i64::from(shift) << FINE_BITS, 1);
            paths.synced = &synced;
        }
        self.kernel.render(
            simd,
            (rate, Self::KERNEL_INPUTS),
            chunk,
            #[inline(always)]
            move |at| {
                W::wave(paths.synced.vector(simd, at, Self::LAG), width.vector(simd, at, Self::LAG))
            },
            Search::<W, K::Timing, HELD>::new(simd, paths, len),
        );
    }
}

struct Search<'a, W, T, const HELD: bool> {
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
    fn new<S: Simd>(simd: S, paths: Paths<'a>, len: usize) -> Self {
        let top_speed = if paths.restarts.is_some() {
            u32::MAX
        } else {
            paths.one_way_speed::<S, T>(simd, len)
        };
        let one_way = top_speed < CYCLE as u32 / 2;
        let vectors = if one_way {
            paths.passing::<S, W, T>(simd) & !(u64::MAX << len.div_ceil(LANES))
        } else {
            out_of_line(
                simd,
                #[inline(always)]
                move || paths.eventful::<S, W, T>(simd, len),
            )
        };
        let shortest_side = paths.width.level.min(CYCLE - paths.width.level);
        let plain = one_way
            && (!W::HAS_WIDTH || paths.width.is_still() && top_speed < shortest_side as u32);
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
        // Two sums, so that under plain FM it can stay in registers.
        if HELD && self.plain {
            let mut sum = U::empty(simd);
            render(walk::<S, W, T, true>(simd, paths, at, &mut sum) & self.samples >> at, &sum);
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
        move || walk::<S, W, T, PLAIN>(simd, paths, at / LANES % LANES * LANES, sum),
    )
}
