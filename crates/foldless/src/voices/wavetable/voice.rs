//! A wavetable voice over one chunk: takes in the inputs, and plays them down one path or both.

use super::crossfade::Crossfades;
use super::direct::{Direct, rank_for};
use super::modulated::Modulated;
use super::motion::{LATE, Motion};
use super::output::{DECIMATOR, DIRECT, Output, Stream};
use super::route::{Paths, Route};
use super::swap::Swap;
use crate::inputs::chunk::Chunk;
use crate::inputs::history::History;
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::inputs::trace::{CURVED, Trace, Window, trace};
use crate::phase::accumulator;
use crate::phase::path::Traces;
use crate::phase::phasor::Phasor;
use crate::phase::sync_detector::{ChunkRestarts, SyncDetector};
use crate::simd::isa::vectorize;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;
use crate::voices::voice::{Context, Voice};

#[derive(Clone, Debug, Default)]
#[repr(C)] // What the direct path touches comes first, to share cache lines.
pub struct Wavetable {
    swap: Swap,
    route: Route,
    direct: Direct,
    positions: History<f32, { LATE + 1 }>,
    direct_output: Output<1>,
    phasor: Phasor<CURVED>,
    sync: SyncDetector<CURVED>,
    crossfades: Crossfades,
    modulated: Modulated,
    decimator: Output<2>,
}

impl Voice for Wavetable {
    const INPUTS: usize = 4;
    const TAKES_TABLE: bool = true;

    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        self.render_whole(context, chunk, TableView::SINE, [out, &mut []]);
    }

    fn render_whole(
        &mut self,
        context: &Context,
        chunk: &Chunk,
        table: TableView,
        [out, _]: [&mut [f32]; 2],
    ) {
        vectorize!(context.isa, |simd| self.render_chunk(simd, context, chunk, table, out));
    }

    fn restart(&mut self) {
        self.sync.restart();
    }
}

impl Wavetable {
    #[inline(always)]
    fn render_chunk<S: Simd>(
        &mut self,
        simd: S,
        context: &Context,
        chunk: &Chunk,
        table: TableView,
        out: &mut [f32],
    ) {
        let (rate, len, starting) = (context.rate, out.len().min(CHUNK), !self.swap.has_played());
        let (freq, phase) = (chunk.signal(0, len), chunk.signal(1, len));
        let (pos, master) = (chunk.signal(2, len), chunk.signal(3, len));
        if starting {
            self.phasor.hold(phase.sample(0));
            self.positions.0.fill(pos.sample(0).within(0.0, 1.0));
            self.modulated.rest(accumulator::speed(freq.sample(0), rate) as f32);
        }
        let (mut travel, mut offsets, mut restarts);
        (travel, restarts) = (Window::new(), None);
        let traces = Traces {
            travel: self.phasor.trace_freq(simd, rate, freq, len, &mut travel),
            offset: trace!(self.phasor.resting(phase), |offsets| self.phasor.trace_phase(
                simd,
                phase,
                len,
                &mut offsets
            )),
            width: Trace::still(0),
        };
        self.sync.scan(simd, master, len, &mut restarts);
        let mut positions = [0.0; LATE + 1 + CHUNK];
        for at in vectors(len) {
            store(pos.vector(simd, at).within(0.0, 1.0), &mut positions, LATE + 1 + at);
        }
        self.positions.prepend(&mut positions, len);

        // A lone sine has no level to choose. It gives the same samples at every block size instead.
        let lines = len >= LANES
            && table.top_rank() > 0
            && freq.is_constant()
            && master.is_constant()
            && phase.samples.is_empty()
            && pos.samples.is_empty();
        let motion = Motion { table, traces, positions: &positions, len };
        self.play(simd, context, &motion, (lines, restarts.as_ref()), out);
        self.swap.smooth(rate, table, out);
    }

    /// `lines` says that the inputs move in straight lines at most.
    #[inline(always)]
    fn play<S: Simd>(
        &mut self,
        simd: S,
        &Context { rate, isa }: &Context,
        motion: &Motion,
        (lines, restarts): (bool, Option<&ChunkRestarts>),
        out: &mut [f32],
    ) {
        let (table, len) = (motion.table, motion.len.min(CHUNK));
        let speed = motion.speed(0).max(motion.speed(len - 1));
        let (rank, afresh) = (rank_for(table, rate, speed), self.swap.is_new(table));
        if afresh {
            self.direct.rest(rank);
        }
        let origin = self.crossfades.settled_origin();
        self.direct.origin = origin.unwrap_or(self.direct.origin);
        let calm = lines
            && origin.is_some()
            && restarts.is_none_or(|restarts| restarts.samples() == 0)
            && self.direct.can_follow(table, speed, rank);
        if !self.swap.has_played() {
            self.route = Route::settled(calm);
        }
        let paths = self.route.next(calm, len);

        let (mut direct, mut modulated) = (Aligned([0.0; CHUNK]), Aligned([0.0; CHUNK]));
        if let Paths::Modulated = paths {
            self.direct.rest(rank);
        } else {
            let mut stream = [Stream::SILENT];
            self.direct.render(simd, motion, rank, stream[0].chunk());
            if let Paths::Both { start, step } = paths {
                stream[0].fade(simd, 1.0 - start, -step);
            }
            self.direct_output.run(simd, &DIRECT, &mut stream, (len, afresh), &mut direct.0);
        }
        if let Paths::Direct = paths {
            self.modulated.rest(speed);
        } else {
            out_of_line(
                simd,
                #[inline(always)]
                || {
                    let (fades, mut streams) =
                        (self.crossfades.begin(isa, motion, restarts), [Stream::SILENT; 2]);
                    self.modulated.render(simd, motion, &fades, &mut streams);
                    if let Paths::Both { start, step } = paths {
                        streams[0].fade(simd, start - 0.5 * step, step);
                        streams[1].fade(simd, start, step);
                    }
                    self.decimator.run(
                        simd,
                        &DECIMATOR,
                        &mut streams,
                        (len, afresh),
                        &mut modulated.0,
                    );
                },
            );
        }
        for at in vectors(len) {
            let sum = load::<S, Floats<S>>(simd, &direct.0, at)
                + load::<S, Floats<S>>(simd, &modulated.0, at);
            store_cut(sane_lanes(sum), out, at);
        }
    }
}
