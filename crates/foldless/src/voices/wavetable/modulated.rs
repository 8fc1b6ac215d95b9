//! The wave at twice the rate over a chunk: what `plain` defines, a stage at a time.

use super::crossfade::ChunkFades;
use super::frames::Frames;
use super::level::{self, FIRST_PACE_BEND, PACE_DELAY, Paces, SMOOTHING};
use super::motion::{Bends, LATE, MIDDLES, Motion, OLDER_BENDS, subdivided};
use super::output::Stream;
use super::places::{Places, Rows};
use super::plain;
use super::reader::{self, starts_in};
use crate::filters::fir;
use crate::inputs::history::History;
use crate::inputs::low_pass::TWICE;
use crate::inputs::signal::CHUNK;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;
use std::ops::Range;

const MANTISSA: i32 = 0x7f_ffff;

#[derive(Clone, Debug, Default)]
pub struct Modulated {
    bends: History<f32, OLDER_BENDS>,
    paces: Paces,
}

impl Modulated {
    /// As if the phase had long been going at this speed.
    pub fn at(speed: f32) -> Self {
        let paces = Paces {
            raw: History([speed * speed; _]),
            partials: History([level::partials(speed * speed); _]),
        };
        Self { bends: History::default(), paces }
    }

    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        motion: &Motion,
        fades: &ChunkFades,
        streams: &mut [Stream],
    ) {
        let len = motion.len.min(CHUNK);
        let mut bends: Bends = [0.0; _];
        if let Some(newer) = bends.last_chunk_mut() {
            motion.traces.travel.add_bends(simd, len, newer);
            motion.traces.offset.add_bends(simd, len, newer);
        }
        self.bends.prepend(&mut bends, len);
        if len < LANES {
            for at in 0..len {
                [streams[0].chunk()[at], streams[1].chunk()[at]] =
                    plain::next_sample(motion, (&bends, fades), &mut self.paces, at);
            }
            return;
        }
        let mut partials = [0.0; 3 + CHUNK];
        self.count_partials(simd, motion, &bends, &mut partials);
        let mut lookup = Lookup {
            phases: [0; _],
            partials: [0.0; _],
            duller: Places::NONE,
            brighter: Places::NONE,
        };
        for (stream, samples) in streams.iter_mut().enumerate() {
            let mut room = None;
            let frames = match motion.pos_is_still {
                true => Frames::at(motion.table, motion.positions[0]),
                false => Frames::along(
                    motion.table,
                    len,
                    #[inline(always)]
                    |at| subdivided(simd, motion.positions, at, stream),
                    &mut room,
                ),
            };
            lookup.find_phases(simd, motion, &bends, stream);
            lookup.find_levels(simd, motion, &partials[1..], stream);
            lookup.read_all(simd, (motion, frames), fades, stream, samples.chunk());
        }
    }

    /// Writes how many suit each sample of the chunk, after the three before it.
    #[inline(always)]
    fn count_partials<S: Simd>(
        &mut self,
        simd: S,
        motion: &Motion,
        bends: &Bends,
        partials: &mut [f32; 3 + CHUNK],
    ) {
        let (len, traces, mut raw) =
            (motion.len.min(CHUNK), &motion.traces, Aligned([0.0; 24 + CHUNK]));
        for at in vectors(len) {
            let span =
                traces.phases(simd, at, PACE_DELAY - 1) - traces.phases(simd, at, PACE_DELAY + 1);
            let bends = &bends[FIRST_PACE_BEND + at..];
            let bends = [load(simd, bends, 0), load(simd, bends, 1), load(simd, bends, 2)];
            store(level::pace(span.to_float::<Floats<S>>(), bends), &mut raw.0, 24 + at);
        }
        self.paces.raw.prepend(&mut raw.0, len);
        // Under sync or a moving pos alone, the pace stands still.
        if motion.traces.margins().phase == 0 && are_near(&raw.0[..24 + len]) {
            partials[3..].fill(level::partials(raw.0[0]));
        } else {
            fir::run(
                simd,
                std::slice::from_ref(&SMOOTHING),
                &[&raw.0[1..]],
                len,
                fir::chunk_of(partials),
            );
            for at in vectors(len) {
                store(
                    level::partials(load::<S, Floats<S>>(simd, partials, 3 + at)),
                    partials,
                    3 + at,
                );
            }
        }
        self.paces.partials.prepend(partials, len);
    }
}

/// Whether these differ only by rounding. With no early exit, so that it is done in vectors.
#[inline(always)]
fn are_near(paces: &[f32]) -> bool {
    paces.iter().fold(true, |near, pace| near & ((pace - paces[0]).abs() <= 2e-6 * paces[0]))
}

/// Where each sample of one stream is read.
#[repr(C, align(32))]
struct Lookup {
    /// As if no restart had ever come.
    phases: [i32; CHUNK],
    /// As `level::within` gives them.
    partials: [f32; CHUNK],
    duller: Places,
    brighter: Places,
}

impl Lookup {
    #[inline(always)]
    fn find_phases<S: Simd>(&mut self, simd: S, motion: &Motion, bends: &Bends, stream: usize) {
        let (len, mut leans) = (motion.len.min(CHUNK), Aligned([0.0; CHUNK]));
        if motion.traces.margins().phase > 0 {
            fir::run(simd, &TWICE[stream..=stream], &[bends], len, &mut leans.0);
        }
        for at in vectors(len) {
            let (from, to) =
                (motion.traces.phases(simd, at, LATE + 1), motion.traces.phases(simd, at, LATE));
            let line = if stream == MIDDLES { from + ((to - from) >> 1) } else { to };
            let lean = load::<S, Floats<S>>(simd, &leans.0, at).within(-1e9, 1e9);
            store(line + lean.to_int::<Ints<S>>(), &mut self.phases, at);
        }
    }

    #[inline(always)]
    fn find_levels<S: Simd>(&mut self, simd: S, motion: &Motion, partials: &[f32], stream: usize) {
        for at in vectors(motion.len.min(CHUNK)) {
            store(
                level::within(motion.table, subdivided(simd, partials, at, stream)),
                &mut self.partials,
                at,
            );
        }
    }

    /// Reads the chunk, and once more around each restart.
    #[inline(always)]
    fn read_all<S: Simd>(
        &mut self,
        simd: S,
        (motion, frames): (&Motion, Frames),
        fades: &ChunkFades,
        stream: usize,
        out: &mut [f32; CHUNK],
    ) {
        let mut origins = [fades.origin_at(0); CHUNK / LANES];
        if fades.touching(0..motion.len).next().is_none() {
            return self.read(simd, (motion.table, frames), &origins, 0..motion.len, out);
        }
        vectors(motion.len)
            .zip(&mut origins)
            .for_each(|(at, origin)| *origin = fades.origin_at(at));
        self.read(simd, (motion.table, frames), &origins, 0..motion.len, out);
        let (mut old, mut new) = (Aligned(*out), Aligned([0.0; CHUNK]));
        for fade in fades.touching(0..motion.len) {
            self.read(
                simd,
                (motion.table, frames),
                &[fade.restart.origin; _],
                fade.vectors(motion.len),
                &mut new.0,
            );
            for at in starts_in(fade.vectors(motion.len)) {
                let wave: Floats<S> = load(simd, &new.0, at);
                let share = fade.share(
                    stream,
                    at,
                    wave - load::<S, Floats<S>>(simd, &old.0, at),
                    #[inline(always)]
                    |terms| load(simd, terms, 0),
                );
                store(share + load::<S, Floats<S>>(simd, out, at), out, at);
                store(wave, &mut old.0, at);
            }
        }
    }

    /// Reads the vectors that start in `span`, each for a cycle that started at its origin.
    #[inline(always)]
    fn read<S: Simd>(
        &mut self,
        simd: S,
        (table, frames): (&TableView, Frames),
        origins: &[i32; CHUNK / LANES],
        span: Range<usize>,
        out: &mut [f32; CHUNK],
    ) {
        for at in starts_in(span.clone()) {
            let phases = load::<S, Ints<S>>(simd, &self.phases, at) - origins[at / LANES];
            let power =
                load::<S, Floats<S>>(simd, &self.partials, at).bitcast::<Ints<S>>() & !MANTISSA;
            let [brighter, duller] = Rows::of_levels(power.bitcast());
            self.brighter.set(at, (frames, brighter), phases);
            self.duller.set(at, (frames, duller), phases);
        }
        let has_levels = table.top_rank() > 0;
        reader::read(
            simd,
            (table, frames),
            span,
            out,
            #[inline(always)]
            |reader, at| {
                let duller = reader.at(&self.duller, at);
                if !has_levels {
                    return duller;
                }
                let mantissa =
                    load::<S, Floats<S>>(simd, &self.partials, at).bitcast::<Ints<S>>() & MANTISSA;
                let fade = (mantissa.to_float::<Floats<S>>() * f32::EPSILON).smooth_step();
                (reader.at(&self.brighter, at) - duller).mul_add(fade, duller)
            },
        );
    }
}
