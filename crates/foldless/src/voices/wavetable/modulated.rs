//! The wave at twice the rate over a chunk: what `plain` defines, a stage at a time.

use super::crossfade::ChunkFades;
use super::level::{self, FIRST_PACE_BEND, PACE_DELAY, Paces, SMOOTHING};
use super::motion::{Bends, LATE, MIDDLES, Motion, OLDER_BENDS, Positions, subdivided};
use super::output::Stream;
use super::places::{Rows, frames_at};
use super::plain;
use super::reader::{self, starts_in};
use crate::filters::fir;
use crate::inputs::history::History;
use crate::inputs::low_pass::{TAPS, TWICE};
use crate::inputs::signal::CHUNK;
use crate::phase::path::Traces;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use std::ops::Range;

const MANTISSA: i32 = 0x7f_ffff;
const ONE: i32 = 1f32.to_bits() as i32;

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
        // The new bends start a vector in.
        let mut room = Aligned([0.0; LANES + TAPS + CHUNK]);
        let Some(bends) = room.0.last_chunk_mut() else { return };
        self.gather_bends(simd, motion, bends);
        if len < LANES {
            for at in 0..len {
                [streams[0].chunk()[at], streams[1].chunk()[at]] =
                    plain::next_sample(motion, (bends, fades), &mut self.paces, at);
            }
            return;
        }
        let mut partials = Aligned([0.0; LANES + CHUNK]);
        self.count_partials(simd, motion, bends, &mut partials.0);
        let mut phases = Aligned([0; _]);
        for (stream, samples) in streams.iter_mut().enumerate() {
            find_phases(simd, motion, bends, stream, &mut phases.0);
            Lookup { motion, stream, phases: &phases.0, partials: &partials.0 }.read_all(
                simd,
                fades,
                samples.chunk(),
            );
        }
    }

    /// Writes those of the travel and the offset together.
    #[inline(always)]
    fn gather_bends<S: Simd>(&mut self, simd: S, motion: &Motion, bends: &mut Bends) {
        let (Traces { travel, offset, .. }, len) = (motion.traces, motion.len.min(CHUNK));
        let newer = &mut bends[OLDER_BENDS..];
        if travel.margin > 0 { travel } else { offset }.write_bends(simd, len, newer);
        if travel.margin > 0 && offset.margin > 0 {
            let mut more = Aligned([0.0; TAPS + CHUNK]);
            offset.write_bends(simd, len, &mut more.0);
            newer.iter_mut().zip(more.0).for_each(|(sum, bend)| *sum += bend);
        }
        self.bends.prepend(bends, len);
    }

    /// Writes how many suit each sample of the chunk, a vector in, after the three before it.
    #[inline(always)]
    fn count_partials<S: Simd>(
        &mut self,
        simd: S,
        motion: &Motion,
        bends: &Bends,
        partials: &mut [f32; LANES + CHUNK],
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
            partials[LANES..].fill(level::partials(raw.0[0]));
        } else {
            let newer = fir::chunk_of(partials);
            fir::run(
                simd,
                std::slice::from_ref(&SMOOTHING),
                &[&raw.0[1..]],
                len,
                #[inline(always)]
                move |at, pace| store(level::partials(pace), newer, at),
            );
        }
        self.paces.partials.prepend(&mut partials[LANES - 3..], len);
    }
}

/// Whether these differ only by rounding. With no early exit, so that it is done in vectors.
#[inline(always)]
fn are_near(paces: &[f32]) -> bool {
    paces.iter().fold(true, |near, pace| near & ((pace - paces[0]).abs() <= 2e-6 * paces[0]))
}

/// Writes those of one stream, as if no restart had ever come.
#[inline(always)]
fn find_phases<S: Simd>(
    simd: S,
    motion: &Motion,
    bends: &Bends,
    stream: usize,
    phases: &mut [i32; CHUNK],
) {
    let (traces, len) = (motion.traces, motion.len.min(CHUNK));
    let streams: &[&[f32]] = if traces.margins().phase > 0 { &[bends] } else { &[] };
    fir::run(
        simd,
        &TWICE[stream..=stream],
        streams,
        len,
        #[inline(always)]
        move |at, lean| {
            let (from, to) = (traces.phases(simd, at, LATE + 1), traces.phases(simd, at, LATE));
            let line = if stream == MIDDLES { from + ((to - from) >> 1) } else { to };
            store(line + lean.within(-1e9, 1e9).to_int::<Ints<S>>(), phases, at);
        },
    );
}

/// Where each sample of one stream is read.
#[derive(Clone, Copy)]
struct Lookup<'a> {
    motion: &'a Motion<'a>,
    stream: usize,
    phases: &'a [i32; CHUNK],
    /// As `count_partials` writes them.
    partials: &'a [f32; LANES + CHUNK],
}

impl Lookup<'_> {
    /// Reads the chunk, and once more around each restart.
    #[inline(always)]
    fn read_all<S: Simd>(self, simd: S, fades: &ChunkFades, out: &mut [f32; CHUNK]) {
        let (len, mut origins) = (self.motion.len, [fades.origin_at(0); CHUNK / LANES]);
        if fades.touching(0..len).next().is_none() {
            return self.read(simd, origins, 0..len, out);
        }
        vectors(len).zip(&mut origins).for_each(|(at, origin)| *origin = fades.origin_at(at));
        self.read(simd, origins, 0..len, out);
        let (mut old, mut new) = (Aligned(*out), Aligned([0.0; CHUNK]));
        for fade in fades.touching(0..len) {
            self.read(simd, [fade.restart.origin; _], fade.vectors(len), &mut new.0);
            for at in starts_in(fade.vectors(len)) {
                let wave: Floats<S> = load(simd, &new.0, at);
                let share = fade.share(
                    self.stream,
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
        self,
        simd: S,
        origins: [i32; CHUNK / LANES],
        span: Range<usize>,
        out: &mut [f32; CHUNK],
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let Self { motion: &Motion { table, pos, .. }, stream, phases, partials } = self;
                let (has_levels, most) = (table.top_rank() > 0, level::most(table));
                reader::read(
                    simd,
                    (
                        table,
                        pos,
                        #[inline(always)]
                        move |all: &&Positions, at| {
                            frames_at(table, subdivided(simd, *all, at, stream))
                        },
                    ),
                    span,
                    out,
                    #[inline(always)]
                    move |at, frames| {
                        let phases = load::<S, Ints<S>>(simd, phases, at) - origins[at / LANES];
                        let partials: Ints<S> =
                            subdivided(simd, &partials[LANES - 2..], at, stream)
                                .within(2.0, most)
                                .bitcast();
                        let [brighter, duller] = Rows::of_levels((partials & !MANTISSA).bitcast());
                        let fade = ((partials & MANTISSA | ONE).bitcast::<Floats<S>>() - 1.0)
                            .smooth_step();
                        (
                            duller.places(frames, phases),
                            brighter.places(frames, phases),
                            Aligned(fade.to_array()),
                        )
                    },
                    #[inline(always)]
                    move |reader, (duller, brighter, Aligned(fade))| {
                        let duller = reader.at(duller);
                        if !has_levels {
                            return duller;
                        }
                        (reader.at(brighter) - duller)
                            .mul_add(Floats::simd_from(simd, *fade), duller)
                    },
                );
            },
        );
    }
}
