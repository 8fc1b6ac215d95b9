//! A chunk with moving inputs: the plain path's three steps, each over the whole chunk.

use super::controls::Controls;
use super::plain::State;
use crate::edges::edge::{Edge, Naive};
use crate::edges::finder::EdgeFinder;
use crate::edges::search::Search;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::{CURVED, Room};
use crate::phase::path::{ALL, FREQ, FREQ_AND_WIDTH, Path, Reads};
use crate::phase::sync_detector::SyncDetector;
use crate::simd::vectors::*;
use crate::voices::voice::Context;
use std::mem::MaybeUninit;

impl<W: Wave, F: Filter, const N: usize> State<W, F, N> {
    /// Which of these inputs it must read, since they are not the ones that it rests at.
    #[inline(always)]
    pub fn reads(&self, Chunk(inputs): &Chunk) -> Reads {
        let [phase, width, sync] = self.held();
        if inputs[1].level != phase || inputs[Controls::<f32>::count::<W, F>() - 1].level != sync {
            ALL
        } else if W::HAS_WIDTH && inputs[2].level != width {
            FREQ_AND_WIDTH
        } else {
            FREQ
        }
    }

    /// Unless it reads `ALL` inputs, the chunk is a whole one.
    #[inline(always)]
    pub fn moving<S: Simd, const READS: Reads>(
        &mut self,
        simd: S,
        context: &Context,
        chunk: &Chunk,
        out: &mut [[f32; LANES]],
    ) {
        let (Self { edges, filter, path, sync }, len) =
            (self, out.len().min(CHUNK / LANES) * LANES);
        let mut canvas = Default::default();
        filter.begin(simd, &mut canvas, context.rate, Controls::tuning::<W, F>(chunk, len), len);
        let wave = Unfiltered { edges, path, sync, context, chunk, len };
        let mut room = MaybeUninit::uninit();
        let naive = if const { N == CURVED } {
            wave.play::<S, READS>(
                simd,
                &mut room,
                #[inline(always)]
                |sample, edge| filter.draw_edge(simd, &mut canvas, sample, *edge),
            )
        } else {
            wave.play_apart::<S, READS>(simd, &mut room, &mut |sample, edge| {
                simd.vectorize(
                    #[inline(always)]
                    || filter.draw_edge(simd, &mut canvas, sample, *edge),
                )
            })
        };
        filter.finish(simd, &mut canvas, naive, out);
    }
}

/// A chunk of a voice, but for its filter.
struct Unfiltered<'a, W, const N: usize> {
    edges: &'a mut EdgeFinder<W>,
    path: &'a mut Path<N>,
    sync: &'a mut SyncDetector<N>,
    context: &'a Context,
    chunk: &'a Chunk<'a>,
    len: usize,
}

impl<W: Wave, const N: usize> Unfiltered<'_, W, N> {
    /// Gives the naive wave, and calls `draw` with each edge and the sample that follows it.
    #[inline(always)]
    fn play<S: Simd, const READS: Reads>(
        self,
        simd: S,
        room: &mut MaybeUninit<Naive>,
        draw: impl FnMut(usize, &Edge),
    ) -> &Naive {
        let Self { edges, path, sync, context: &Context { rate, isa }, chunk, len } = self;
        let mut rooms = [Room::uninit(); _];
        let traces = path.trace::<S, READS>(simd, rate, (chunk, W::HAS_WIDTH), len, &mut rooms);
        let restarts = if READS == ALL {
            sync.scan(simd, &chunk.0[chunk.0.len() - 1], len)
        } else {
            sync.none()
        };
        Search::<N> { isa, len, traces, leader: None, restarts }.run(
            simd,
            edges,
            room,
            |_, _| false,
            draw,
        )
    }

    /// The same in a function of its own, which the filters share.
    #[inline(always)]
    fn play_apart<'a, S: Simd, const READS: Reads>(
        self,
        simd: S,
        room: &'a mut MaybeUninit<Naive>,
        draw: &mut dyn FnMut(usize, &Edge),
    ) -> &'a Naive {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let len = if READS == ALL { self.len.min(CHUNK) / LANES * LANES } else { CHUNK };
                Self { len, ..self }.play::<S, READS>(simd, room, draw)
            },
        )
    }
}
