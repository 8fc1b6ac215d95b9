//! A chunk with moving inputs: the plain path's three steps, each over the whole chunk.

use super::plain::{Controls, State};
use crate::edges::scan::Scan;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::track::{Trace, Window};
use crate::phase::path::Traces;
use crate::simd::vectors::*;
use crate::voices::voice::Context;

impl<W: Wave, F: Filter, const N: usize> State<W, F, N> {
    /// With no `controls`, phase, width and sync have long stood still, and go on so.
    #[inline(always)]
    pub fn moving<S: Simd>(
        &mut self,
        simd: S,
        &Context { rate, isa }: &Context,
        freq: Signal,
        controls: Option<&Controls<Signal>>,
        tuning: &[Signal; 2],
        out: &mut [[f32; LANES]],
    ) {
        let (Self { edges, filter, path, sync }, len) =
            (self, out.len().min(CHUNK / LANES) * LANES);
        let (mut travel_room, mut offset_room, mut width_room, mut restarts) =
            (Window::new(), None, None, None);
        let travel = path.phasor.trace_freq(simd, rate, freq, len, &mut travel_room);
        let [mut offset, mut width] =
            [&path.phasor.offset, &path.width].map(|track| Trace::still(track.back(0)));
        if let Some(controls) = controls {
            offset = path.phasor.trace_phase(simd, controls.phase, len, &mut offset_room);
            if W::HAS_WIDTH {
                width = path.trace_width(simd, controls.width, len, &mut width_room);
            }
            sync.scan(simd, controls.sync, len, &mut restarts);
        }
        let (mut canvas, mut naive) = (filter.begin(simd), Aligned([0.0; _]));
        filter.tune_chunk(simd, &mut canvas, rate, *tuning, len);
        let scan = Scan::<N, _> {
            isa,
            len,
            traces: Traces { travel, offset, width },
            travel: |sample| travel.curve::<N>(isa, sample),
            restarts: restarts.as_ref(),
        };
        scan.run(
            simd,
            edges,
            &mut naive,
            #[inline(always)]
            |sample, edge| filter.draw_edge(simd, &mut canvas, sample, edge),
        );
        filter.finish(simd, &mut canvas, &naive, out);
    }
}
