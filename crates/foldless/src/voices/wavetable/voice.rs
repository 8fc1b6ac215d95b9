//! A wavetable voice over one chunk. Each signal at twice the rate is two *streams*: one at the
//! middles of the intervals between samples, and one at their ends.

use super::crossfade::{Crossfades, WAIT};
use super::lookup;
use crate::filters::decimator::{Decimator, PAST, Streams};
use crate::inputs::chunk::Chunk;
use crate::inputs::history::History;
use crate::inputs::low_pass::{LOOK_AHEAD, TAPS, middles_and_ends};
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::inputs::trace::{CURVED, Trace, Window, trace};
use crate::phase::path::Traces;
use crate::phase::phasor::Phasor;
use crate::phase::position::UNIT;
use crate::phase::sync_detector::SyncDetector;
use crate::simd::isa::vectorize;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::{LOUDEST, TableView};
use crate::voices::voice::{Context, Voice};

/// The interval that is played ends this long before the newest input.
const LATE: usize = LOOK_AHEAD + WAIT;
/// A whole chunk of phases is low-passed a sample later than one interval can be.
const PHASE_DELAY: usize = WAIT - 1;

/// Modulation widens each partial, so the level is chosen for where the speed may be within this
/// many seconds. Longer is cleaner and duller.
const FORESIGHT: f32 = 1.2e-4;

#[derive(Clone, Debug, Default)]
pub struct Wavetable {
    started: bool,
    phasor: Phasor<CURVED>,
    sync: SyncDetector<CURVED>,
    phases: [History<i32, PHASE_DELAY>; 2],
    positions: History<f32, { LATE + 1 }>,
    crossfades: Crossfades,
    decimator: Decimator,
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
        &Context { rate, isa }: &Context,
        chunk: &Chunk,
        table: TableView,
        out: &mut [f32],
    ) {
        let len = out.len().min(CHUNK);
        let (phase, pos) = (chunk.signal(1, len), chunk.given(2, len));
        let starting = !std::mem::replace(&mut self.started, true);
        if starting {
            self.phasor.hold(phase.sample(0));
            self.phases.fill(History([self.phasor.offset.back(0); _]));
            self.positions.0.fill(pos.sample(0));
        }
        let (mut travel_room, mut offsets, mut restarts);
        (travel_room, restarts) = (Window::new(), None);
        let traces = Traces {
            travel: self.phasor.trace_freq(simd, rate, chunk.signal(0, len), len, &mut travel_room),
            offset: trace!(self.phasor.resting(phase), |offsets| self.phasor.trace_phase(
                simd,
                phase,
                len,
                &mut offsets
            )),
            width: Trace::still(0),
        };
        self.sync.scan(simd, chunk.signal(3, len), len, &mut restarts);

        let mut bends = [0.0; TAPS + CHUNK];
        for trace in [traces.travel, traces.offset] {
            trace.add_bends(simd, len, &mut bends);
        }
        let phases = self.phases(simd, &traces, &bends, len);
        let paces = paces(simd, &traces, &bends, FORESIGHT * rate.hz, len);
        let mut positions = [0.0; LATE + 1 + CHUNK];
        pos.write(simd, len, &mut positions[LATE + 1..]);
        self.positions.prepend(&mut positions, len);
        let positions = positions.map(|pos| pos.within(0.0, 1.0));
        let morph = (table, &positions[WAIT - 1..]);
        let fades = self.crossfades.begin((simd, isa), morph, &traces, restarts.as_ref(), len);

        let mut streams: Streams = [[0.0; _]; 2];
        for (stream, samples) in streams.iter_mut().enumerate() {
            for at in vectors(len) {
                let pace = subdivided(simd, &paces[at..], stream);
                let pos = subdivided(simd, &positions[at..], stream);
                let phases: Ints<S> = load(simd, &phases[stream], at);
                let values = fades.read(
                    simd,
                    stream,
                    at,
                    #[inline(always)]
                    |origin| lookup::read(table, pace, pos, phases - origin),
                );
                // A table in a host's buffer can be overwritten with anything.
                store(
                    sane_lanes(values).within(-16.0 * LOUDEST, 16.0 * LOUDEST),
                    samples,
                    PAST + at,
                );
            }
        }
        if starting {
            self.decimator.hold(streams[0][PAST]);
        }
        self.decimator.run(simd, &mut streams, out);
    }

    /// The two streams of the phase, as if no restart had ever come.
    #[inline(always)]
    fn phases<S: Simd>(
        &mut self,
        simd: S,
        traces: &Traces,
        bends: &[f32],
        len: usize,
    ) -> [[i32; PHASE_DELAY + CHUNK]; 2] {
        let (mut streams, bent) = ([[0; _]; 2], traces.margins().phase > 0);
        for at in vectors(len) {
            let (from, to) =
                (traces.phases(simd, at, LOOK_AHEAD + 2), traces.phases(simd, at, LOOK_AHEAD + 1));
            let mut phases = [from + ((to - from) >> 1), to];
            if bent {
                for (phase, lean) in phases.iter_mut().zip(middles_and_ends(simd, &bends[at..])) {
                    *phase += lean.within(-1e9, 1e9).round_ties_even().to_int::<Ints<S>>();
                }
            }
            for (stream, phases) in streams.iter_mut().zip(phases) {
                store(phases, stream, PHASE_DELAY + at);
            }
        }
        self.phases
            .iter_mut()
            .zip(&mut streams)
            .for_each(|(past, stream)| past.prepend(stream, len));
        streams
    }
}

/// The square of the speed that the level must suit, from the start of the first interval played.
#[inline(always)]
fn paces<S: Simd>(
    simd: S,
    traces: &Traces,
    bends: &[f32],
    foresight: f32,
    len: usize,
) -> [f32; CHUNK + LANES] {
    const FIRST_BEND: usize = TAPS - LATE;
    let mut paces = [0.0; _];
    for at in vectors(len + 2) {
        // The last vector reaches past the chunk, so it is counted from the one before.
        let (inside, beyond) = (at.min(CHUNK - LANES), at.saturating_sub(CHUNK - LANES));
        let span = traces.phases(simd, inside, LATE - beyond)
            - traces.phases(simd, inside, LATE + 2 - beyond);
        let speed = span.to_float::<Floats<S>>() * (0.5 * UNIT);
        let acceleration = load::<S, Floats<S>>(simd, bends, at + FIRST_BEND) * (UNIT * foresight);
        let change = load::<S, Floats<S>>(simd, bends, at + FIRST_BEND + 1)
            - load::<S, Floats<S>>(simd, bends, at + FIRST_BEND - 1);
        let jerk = change * (0.25 * UNIT * foresight * foresight);
        store(speed * speed + acceleration * acceleration + jerk * jerk, &mut paces, at);
    }
    paces
}

/// One stream of a smooth curve along these samples, from the first interval on. A cubic B-spline
/// never overshoots.
#[inline(always)]
fn subdivided<S: Simd>(simd: S, samples: &[f32], stream: usize) -> Floats<S> {
    let [from, to, next]: [Floats<S>; 3] =
        [load(simd, samples, 0), load(simd, samples, 1), load(simd, samples, 2)];
    if stream == 0 { (from + to) * 0.5 } else { (from + next) * 0.125 + to * 0.75 }
}
