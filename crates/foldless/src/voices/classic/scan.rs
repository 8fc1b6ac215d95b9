//! A chunk with moving inputs. Vectors fill in the naive wave and pass over the intervals that are
//! far from any edge. The others are examined just as on the plain path.

use super::plain::{Controls, State};
use crate::edges::edge::Edge;
use crate::edges::finder::nearness;
use crate::edges::waves::Wave;
use crate::filters::filter::{Filter, Naive};
use crate::inputs::curve::Curve;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::track::{Trace, Window, lag};
use crate::phase::path::{Traces, limited};
use crate::phase::position::CYCLE_BITS;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;
use crate::voices::voice::Context;
use std::ops::Range;

impl<W: Wave, F: Filter, const N: usize> State<W, F, N> {
    /// With no `controls`, phase, width and sync have long stood still, and go on so.
    #[inline(always)]
    pub fn scan<S: Simd>(
        &mut self,
        simd: S,
        &Context { rate, isa }: &Context,
        freq: Signal,
        controls: Option<&Controls<Signal>>,
        tuning: &[Signal; 2],
        out: &mut [[f32; LANES]],
    ) {
        let len = out.len().min(CHUNK / LANES) * LANES;
        let (mut travel_room, mut offset_room, mut width_room, mut restarts) =
            (Window::new(), None, None, None);
        let mut traces = self.path.trace_freq(simd, rate, freq, len, &mut travel_room);
        if let Some(controls) = controls {
            traces.offset = self.path.trace_phase(simd, controls.phase, len, &mut offset_room);
            if W::HAS_WIDTH {
                traces.width = self.path.trace_width(simd, controls.width, len, &mut width_room);
            }
            self.sync.scan(simd, controls.sync, len, &mut restarts);
        }
        let restarting = restarts.as_ref().map_or(0, |restarts| restarts.samples());
        let (mut canvas, mut naive) = (self.filter.begin(simd), Aligned([0.0; _]));
        self.filter.tune_chunk(simd, &mut canvas, rate, *tuning, len);

        // From one restart to the next, since each moves the phase of all the samples after it.
        let mut next = 0;
        while next < len {
            let end = len.min(next + (restarting >> next).trailing_zeros() as usize + 1);
            let suspects = self.fill(simd, &traces, next..end, &mut naive) | restarting;
            while next < end {
                let skipped = if self.edges.is_busy() {
                    0
                } else {
                    (suspects >> next).trailing_zeros() as usize
                };
                let sample = end.min(next + skipped);
                if sample > next {
                    self.edges.skip_to(traces.point(sample, lag(N) + 1));
                }
                if sample < end {
                    let restart = restarts.as_ref().and_then(|restarts| restarts.at(sample));
                    naive.0[sample] =
                        self.examine_at((simd, isa), &traces, sample, restart, &mut canvas);
                }
                next = end.min(sample + 1);
            }
        }
        self.filter.finish(simd, &mut canvas, &naive, out);
    }

    /// Writes the naive wave at these samples, and returns a bit for each that may follow an edge.
    #[inline(always)]
    fn fill<S: Simd>(
        &self,
        simd: S,
        traces: &Traces,
        samples: Range<usize>,
        naive: &mut Naive,
    ) -> u64 {
        // Told so, the compiler takes all that follows from a still input out of the loop.
        let still = |trace: Trace| Ints::splat(simd, trace.sample(0, 0));
        match (traces.offset.is_still(), traces.width.is_still()) {
            (true, true) => self.fill_with(
                simd,
                traces,
                [Some(still(traces.offset)), Some(still(traces.width))],
                samples,
                naive,
            ),
            _ => self.fill_with(simd, traces, [None; 2], samples, naive),
        }
    }

    #[inline(always)]
    fn fill_with<S: Simd>(
        &self,
        simd: S,
        traces: &Traces,
        [offset, width]: [Option<Ints<S>>; 2],
        samples: Range<usize>,
        naive: &mut Naive,
    ) -> u64 {
        let (margins, mut at, mut suspects) = (W::margins(traces.margins()), samples.start, 0);
        let margins = [Ints::splat(simd, margins.phase), Ints::splat(simd, margins.width)];
        while at < samples.end.min(CHUNK) {
            let (mut phases, mut widths) = (margins, margins);
            for (end, delay) in [lag(N) + 1, lag(N)].into_iter().enumerate() {
                let offset = offset.unwrap_or(traces.offset.vector(simd, at, delay));
                phases[end] = traces.travel.vector(simd, at, delay) + (offset - self.edges.origin);
                widths[end] = width.unwrap_or(traces.width.vector(simd, at, delay));
            }
            store(W::values(phases[1], widths[1]), &mut naive.0, at);
            let far = (nearness::<W, _>(phases, widths, margins) >> CYCLE_BITS).simd_eq(0);
            suspects |= (!far).to_bitmask() << at;
            at += LANES;
        }
        suspects
    }

    /// Draws the edges before a sample, and returns the naive wave there.
    #[inline(always)]
    fn examine_at<S: Simd>(
        &mut self,
        (simd, isa): (S, InstructionSet),
        traces: &Traces,
        sample: usize,
        restart: Option<f32>,
        canvas: &mut F::Canvas<'_, S>,
    ) -> f32 {
        if restart.is_none() && !self.edges.is_busy() {
            let width = if W::HAS_WIDTH {
                limited(traces.width.curve::<N>(isa, sample))
            } else {
                Curve::line(0, 0)
            };
            if let Some((edge, naive)) =
                self.edges.try_lone_edge(&traces.phase::<N>(isa, sample), &width)
            {
                if let Some(edge) = edge {
                    self.filter.draw_edge(simd, canvas, sample, edge);
                }
                return naive;
            }
        }
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let draw = |edge: Edge| {
                    out_of_line(
                        simd,
                        #[inline(always)]
                        || self.filter.draw_edge(simd, canvas, sample, edge),
                    )
                };
                self.edges.examine(&traces.interval::<N>(isa, sample), restart, draw)
            },
        )
    }
}
