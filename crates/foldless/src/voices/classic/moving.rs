//! A chunk with moving inputs: the plain path's three steps, each over the whole chunk.

use super::controls::Controls;
use super::plain::State;
use crate::edges::search::Search;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::{CURVED, Trace, Window, trace};
use crate::phase::path::Traces;
use crate::simd::vectors::*;
use crate::voices::voice::Context;

impl<W: Wave, F: Filter, const N: usize> State<W, F, N> {
    #[inline(always)]
    pub fn moving<S: Simd>(
        &mut self,
        simd: S,
        &Context { rate, isa }: &Context,
        chunk: &Chunk,
        out: &mut [[f32; LANES]],
    ) {
        let (Self { edges, filter, path, sync }, len) =
            (self, out.len().min(CHUNK / LANES) * LANES);
        let (mut travels, mut offsets, mut widths);
        travels = Window::new();
        let travel = path.phasor.trace_freq(simd, rate, chunk.signal(0, len), len, &mut travels);
        let phase = chunk.signal(1, len);
        let offset = trace!(path.phasor.resting(phase), |offsets| path.phasor.trace_phase(
            simd,
            phase,
            len,
            &mut offsets
        ));
        let mut width = Trace::still(0);
        if W::HAS_WIDTH {
            let input = chunk.signal(2, len);
            width = trace!(path.resting_width(input), |widths| path.trace_width(
                simd,
                input,
                len,
                &mut widths
            ));
        }
        let mut restarts = None;
        sync.scan(
            simd,
            chunk.signal(Controls::<f32>::count::<W, F>() - 1, len),
            len,
            &mut restarts,
        );
        let mut canvas = Default::default();
        let mut naive = Aligned([0.0; _]);
        filter.begin(simd, &mut canvas, rate, Controls::tuning::<W, F>(chunk, len), len);
        let traces = Traces { travel, offset, width };
        let search = Search::<N> { isa, len, traces, leader: None, restarts: restarts.as_ref() };
        if const { N == CURVED } {
            search.run(
                simd,
                edges,
                &mut naive,
                #[inline(always)]
                |sample, edge| filter.draw_edge(simd, &mut canvas, sample, edge),
            );
        } else {
            search.run_apart(simd, edges, &mut naive, &mut |sample, edge| {
                simd.vectorize(
                    #[inline(always)]
                    || filter.draw_edge(simd, &mut canvas, sample, edge),
                )
            });
        }
        filter.finish(simd, &mut canvas, &naive, out);
    }
}
