//! A wavetable voice over one chunk: takes in the inputs, and plays them down one path or both.

use super::crossfade::Crossfades;
use super::direct::Direct;
use super::line::Line;
use super::modulated::Modulated;
use super::motion::{LATE, Motion, Positions};
use super::output::{Output, Stream};
use super::reader::Pos;
use super::route::{Paths, Route};
use super::swap::Swap;
use crate::inputs::chunk::Chunk;
use crate::inputs::history::History;
use crate::inputs::rest::Rest;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::{CURVED, Room, Trace};
use crate::phase::accumulator::{FINE_BITS, advanced, speed};
use crate::phase::path::Traces;
use crate::phase::phasor::Phasor;
use crate::phase::sync_detector::SyncDetector;
use crate::simd::isa::vectorize_sized;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;
use crate::voices::voice::{Context, Voice};
use std::mem::MaybeUninit;

#[derive(Clone, Debug, Default)]
#[repr(C)] // What the direct path touches comes first, to share cache lines.
pub struct Wavetable {
    swap: Swap,
    route: Route,
    direct: Direct,
    /// The last chunk and its length, if the direct path played it alone. Of all that follows, only
    /// the output and the accumulator are up to date then.
    alone: Option<(Line, i64)>,
    output: Output,
    phasor: Phasor<CURVED>,
    sync: SyncDetector<CURVED>,
    crossfades: Crossfades,
    pos: Rest,
    positions: History<f32, { LATE + 1 }>,
    modulated: Modulated,
}

impl Voice for Wavetable {
    const INPUTS: usize = 4;
    const TAKES_TABLE: bool = true;

    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        self.render_whole(context, chunk, &TableView::SINE, [out, &mut []]);
    }

    fn render_whole(
        &mut self,
        context: &Context,
        chunk: &Chunk,
        table: &TableView,
        [out, _]: [&mut [f32]; 2],
    ) {
        let afresh = self.swap.is_new(table);
        if !self.swap.has_played() {
            self.start(context, chunk);
        }
        let (voice, samples) = (&mut *self, &mut *out);
        vectorize_sized!(context.isa, samples in [CHUNK], |simd| {
            match voice.choose(context, chunk, table, samples.len().min(CHUNK), afresh) {
                (Paths::Direct, Some(line)) => voice.play_alone(simd, table, line, afresh, samples),
                (paths, line) => out_of_line(
                    simd,
                    #[inline(always)]
                    move || voice.play_modulated(simd, context, (chunk, table), (paths, line, afresh), samples),
                ),
            }
        });
        self.swap.smooth(context.rate, table, out);
    }

    fn restart(&mut self) {
        self.sync.restart();
    }
}

impl Wavetable {
    /// Takes the inputs to have always had their first values.
    fn start(&mut self, context: &Context, chunk: &Chunk) {
        let [freq, phase, pos, master] = [0, 1, 2, 3].map(|index| chunk.sample(index, 0));
        self.phasor.hold(phase);
        (self.pos, self.positions) = (Rest::at(pos), History([pos.within(0.0, 1.0); _]));
        self.modulated = Modulated::at(speed(freq, context.rate) as f32);
        self.sync.expect(master);
    }

    /// The paths that are heard in a chunk, and the direct one's line.
    #[inline(always)]
    fn choose(
        &mut self,
        context: &Context,
        chunk: &Chunk,
        table: &TableView,
        len: usize,
        afresh: bool,
    ) -> (Paths, Option<Line>) {
        let line = self.direct_line(context, chunk, table, len, afresh);
        if afresh {
            (self.route, self.output) = (Route::settled(line.is_some()), Output::default());
        }
        (self.route.next(line.is_some(), len), line)
    }

    /// The chunk as a line, if the direct path can play it.
    #[inline(always)]
    fn direct_line(
        &mut self,
        context: &Context,
        chunk: &Chunk,
        table: &TableView,
        len: usize,
        afresh: bool,
    ) -> Option<Line> {
        let unsynced =
            self.sync.resting() == chunk.signal(3, len).level && self.crossfades.is_idle();
        // A lone sine has no level to choose. It gives the same samples at every block size instead.
        if len < LANES || table.top_rank() == 0 || !unsynced {
            return None;
        }
        let heading = match &self.alone {
            Some((line, len)) => (line.offset_at(*len), line.held),
            None => (self.phasor.offset_ahead(), f32::NAN),
        };
        let line = Line::of(context.rate, [&chunk.0[0], &chunk.0[1], &chunk.0[2]], heading)?;
        let heard = !afresh && !self.route.is_all_modulated();
        self.direct.aim(table, context.rate, line.speed(), heard).then_some(line)
    }

    /// The travel since the cycle started, at the next sample.
    #[inline(always)]
    fn travel(&self) -> i64 {
        self.phasor.accumulator.wrapping_sub(i64::from(self.crossfades.origin()) << FINE_BITS)
    }

    #[inline(always)]
    fn play_alone<S: Simd>(
        &mut self,
        simd: S,
        table: &TableView,
        line: Line,
        afresh: bool,
        out: &mut [f32],
    ) {
        let (len, mut stream) = (out.len().min(CHUNK), Stream::SILENT);
        self.direct.render(simd, table, (&line, self.travel()), len, stream.chunk());
        self.output.direct(simd, &mut stream, afresh, out);
        self.phasor.accumulator = advanced(self.phasor.accumulator, line.increment, len as i64);
        self.alone = Some((line, len as i64));
    }

    /// Gives the modulated path the past that it has missed: the last line, drawn back far enough.
    #[cold]
    fn catch_up(&mut self, line: Line, len: i64) {
        self.phasor.straighten(self.phasor.accumulator, line.increment);
        self.phasor.offset.straighten(|count| line.offset_at(len - 1 - count as i64));
        let pos = |index: usize| {
            line.pos[0] + line.pos[1] * (len + index as i64 - 1 - LATE as i64) as f32
        };
        self.positions = History(std::array::from_fn(|index| pos(index).within(0.0, 1.0)));
        (self.phasor.phase, self.pos) = (Rest::default(), Rest::default());
        self.modulated = Modulated::at(line.speed());
    }

    /// With the direct path too, while one fades into the other.
    #[inline(always)]
    fn play_modulated<S: Simd>(
        &mut self,
        simd: S,
        &Context { rate, isa }: &Context,
        (chunk, table): (&Chunk, &TableView),
        (paths, line, afresh): (Paths, Option<Line>, bool),
        out: &mut [f32],
    ) {
        if let Some((line, len)) = self.alone.take() {
            self.catch_up(line, len);
        }
        let (len, mut direct_room, mut direct) =
            (out.len().min(CHUNK), MaybeUninit::uninit(), None);
        if let Paths::Both { start, step } = paths {
            let stream = direct_room.write(Stream::SILENT);
            if let Some(line) = line {
                self.direct.render(simd, table, (&line, self.travel()), len, stream.chunk());
            }
            direct = Some((stream, [start, step]));
        }
        let ([travels, offsets], mut positions) = (&mut [Room::uninit(); _], MaybeUninit::uninit());
        let traces = Traces {
            travel: self.phasor.trace_freq(simd, rate, chunk.signal(0, len), len, travels),
            offset: self.phasor.trace_phase(simd, &chunk.0[1], len, offsets),
            width: Trace::still(0),
        };
        let pos = self.trace_pos(simd, chunk.signal(2, len), len, &mut positions);
        let motion = Motion { table, traces, pos, len };
        let (restarts, mut room) = (self.sync.scan(simd, &chunk.0[3], len), None);
        let fades = self.crossfades.begin((simd, isa), &motion, restarts, &mut room);
        let mut streams = [Stream::SILENT; 2];
        self.modulated.render(simd, &motion, &fades, &mut streams);
        self.output.modulated(simd, &mut streams, direct, afresh, out);
    }

    /// Takes in a chunk of pos.
    #[inline(always)]
    fn trace_pos<'a, S: Simd>(
        &mut self,
        simd: S,
        pos: Signal,
        len: usize,
        room: &'a mut MaybeUninit<Positions>,
    ) -> Pos<&'a Positions> {
        if self.pos.is_at(pos.level) {
            return Pos::Held(self.positions.0[0]);
        }
        self.pos.count(pos.level, len);
        let all = room.write([0.0; _]);
        for at in vectors(len) {
            store(pos.vector(simd, at).within(0.0, 1.0), all, LATE + 1 + at);
        }
        self.positions.prepend(all, len);
        Pos::Moving(all)
    }
}
