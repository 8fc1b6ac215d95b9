//! A stack over a chunk with moving inputs. They are read once, and the centre's freq is summed once.
//! Each saw travels its ratio times that sum, and between samples it bends as the centre does.

use super::layout::{self, Layout, MOST_SAWS};
use super::mix::Mix;
use super::stack::{LAG, Stack, Waveform};
use super::steps::Steps;
use super::suspects::Suspects;
use crate::edges::finder::EdgeFinder;
use crate::edges::search::{Leader, Search};
use crate::edges::waves::Saw;
use crate::inputs::chunk::Chunk;
use crate::inputs::low_pass::HISTORY;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::{CURVED, Room, Samples, Trace};
use crate::phase::accumulator::{FINE_BITS, TURN, alternate, fine, interleaved, position};
use crate::phase::path::Traces;
use crate::phase::position::CYCLE_BITS;
use crate::simd::vectors::*;
use crate::voices::voice::Context;
use fearless_simd::{f64x2, f64x4};
use std::mem::MaybeUninit;

/// How far something has gone by the start of each interval, and by the end of the last, in Hz times samples.
/// Each vector has its even samples and then its odd ones.
type Distances = Aligned<[[[f64; LANES / 2]; 2]; CHUNK / LANES + 1]>;

impl Stack {
    #[inline(always)]
    pub fn moving<S: Simd>(
        &mut self,
        simd: S,
        &Context { rate, isa }: &Context,
        chunk: &Chunk,
        outs: [&mut [f32]; 2],
    ) {
        let len = outs[0].len().min(CHUNK);
        let (freq, detune) = (chunk.signal(0, len), chunk.signal(2, len));
        let [travels, offsets] = &mut [Room::uninit(); _];
        let centre = self.centre.trace_freq(simd, rate, freq, len, travels);
        let offset = self.centre.trace_phase(simd, &chunk.0[1], len, offsets);
        let mut mix = Mix::still(self.count, self.gains);
        mix.follow(
            simd,
            &mut self.settings,
            &mut self.gains,
            [chunk.signal(3, len), chunk.signal(4, len)],
            len,
        );

        // Freq and detune are heard `LAG` samples late.
        let mut freqs = [0.0; LAG + CHUNK];
        for (to, from) in freqs[LAG..]
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(freq.within(simd, len, rate.hz, &mut None))
        {
            *to = *from;
        }
        self.freqs.prepend(&mut freqs, len);
        let (mut detunes, mut distances) = (MaybeUninit::uninit(), Distances::default());
        let detunes = self.follow_detune(simd, detune, len, &mut detunes);
        if detunes.is_none() {
            add_up(simd, &freqs, &[1.0; _], len, &mut distances);
        }

        let mut canvases = Default::default();
        let mut steps = Steps::default();
        self.begin(&mut canvases);
        let (mut window, mut ratios, saws) = (Aligned([0; _]), MaybeUninit::uninit(), self.saws());
        let (mut rooms, mut waves) =
            ([MaybeUninit::uninit(); 2 * MOST_SAWS], [&Waveform::SILENT; MOST_SAWS]);
        let restarts = self.sync.scan(simd, &chunk.0[5], len);
        let (accumulators, cycles, mut suspects) =
            (self.accumulators, self.cycles, Some(Suspects::default()));
        let mut left = low_bits(saws.end);
        for room in &mut rooms {
            // After the last saw come those whose suspects turn out to be unusual, once more and alone.
            if left == 0
                && let Some(list) = &suspects
            {
                let margin = 2 * centre.margin + offset.margin;
                left = list.time(
                    (simd, isa),
                    [centre, offset],
                    (len, margin),
                    #[inline(always)]
                    |saw, sample, edge| {
                        steps.add(simd, &mut canvases, sample, edge, mix.sample(simd, saw, sample))
                    },
                );
                suspects = None;
            }
            let Some(saw) = set_bits(left).next().map(|saw| saw % MOST_SAWS) else { break };
            left &= left - 1;
            (self.accumulators[saw], self.cycles[saw]) = (accumulators[saw], cycles[saw]);
            let (ratios, scale): (&[f32], _) = match detunes {
                None => (&self.ratios[saw..=saw], f64::from(self.ratios[saw]) * rate.period),
                Some(detunes) => {
                    let pitch = Floats::splat(simd, Layout::of(self.count).pitch[saw]);
                    let ratios = ratios.write([0.0; CHUNK]);
                    for at in vectors(len) {
                        store(layout::ratio(load(simd, detunes, at), pitch), ratios, at);
                    }
                    add_up(simd, &freqs, ratios, len, &mut distances);
                    (ratios, rate.period)
                }
            };
            let travel =
                travel(simd, &mut self.accumulators[saw], &distances, scale, len, &mut window);

            let traces = Traces {
                travel: Trace::moving(travel, 2 * centre.margin),
                offset: offset.raised(self.starts[saw]),
                width: Trace::still(0),
            };
            let leader = Leader { trace: centre, ratios };
            let mut finder = EdgeFinder::<Saw>::resume(self.cycles[saw]);

            waves[saw] = Search::<CURVED> { isa, len, traces, leader: Some(leader), restarts }.run(
                simd,
                &mut finder,
                room,
                #[inline(always)]
                |phases, near| {
                    suspects.as_mut().is_some_and(
                        #[inline(always)]
                        |list| list.take(saw, phases, near, |sample| leader.ratio(sample)),
                    )
                },
                #[inline(always)]
                |_, sample, &edge| {
                    steps.add(simd, &mut canvases, sample, edge, mix.sample(simd, saw, sample))
                },
            );
            self.accumulators[saw] =
                self.accumulators[saw].wrapping_sub(i64::from(finder.origin) << FINE_BITS);
            self.cycles[saw] = finder.cycle();
        }
        steps.draw(simd, &mut canvases);
        let mut sums = [Waveform::SILENT; 2];
        mix.sum(simd, &waves[saws], len, &mut sums);
        self.finish(simd, &mut canvases, &sums, outs);
    }

    /// Writes detune out, if it moves.
    #[inline(always)]
    fn follow_detune<'a, S: Simd>(
        &mut self,
        simd: S,
        detune: Signal,
        len: usize,
        room: &'a mut MaybeUninit<[f32; LAG + CHUNK]>,
    ) -> Option<&'a [f32; LAG + CHUNK]> {
        if self.detune.is_at(detune.level) {
            return None;
        }
        self.detune.count(detune.level, len);
        let all = room.write([0.0; _]);
        detune.write(simd, len, &mut all[LAG..]);
        self.detunes.prepend(all, len);
        self.tune(simd, self.detunes.0[LAG - 1]);
        Some(all)
    }
}

/// Sums freqs, each times its ratio.
#[inline(always)]
fn add_up<S: Simd>(
    simd: S,
    freqs: &[f32; LAG + CHUNK],
    ratios: &[f32; CHUNK],
    len: usize,
    Aligned(distances): &mut Distances,
) {
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            let (len, mut total) = (len.min(CHUNK), f64x2::splat(simd, 0.0));
            for (at, distances) in vectors(len).zip(&mut *distances) {
                let [even_freqs, odd_freqs] = alternate(simd, freqs, at);
                let [even_ratios, odd_ratios] = alternate(simd, ratios, at);
                let (even, odd) = (even_freqs * even_ratios, odd_freqs * odd_ratios);
                let before = sums_before(even + odd, f64x4::splat(simd, 0.0), &mut total);
                *distances = [before.into(), (before + even).into()];
            }
            distances[len.div_ceil(LANES)][0] = total.combine(total).into();
        },
    );
}

/// Takes an accumulator through `distances` times `scale`, and gives its positions. They lag, as a track's do.
#[inline(always)]
fn travel<'a, S: Simd>(
    simd: S,
    accumulator: &mut i64,
    Aligned(distances): &Distances,
    scale: f64,
    len: usize,
    Aligned(room): &'a mut Aligned<[i32; HISTORY + CHUNK + 2 * LANES]>,
) -> &'a Samples {
    // Eight cycles drop out, as they do of positions.
    let (start, distance) =
        (*accumulator, distances[len / LANES][len % 2][len % LANES / 2] * scale);
    *accumulator = start.wrapping_add(fine(distance - 8.0 * (distance / 8.0).round_ties_even()));
    // Adding this rounds a distance to 2^-40 of a cycle, held in the low bits.
    let origin = f64::from_bits(6144f64.to_bits() + ((start & (8 * TURN - 1)) >> 8) as u64);
    for (at, &[even, odd]) in vectors(len).zip(distances) {
        let even = f64x4::simd_from(simd, even).mul_add(scale, origin).to_bits();
        let odd = f64x4::simd_from(simd, odd).mul_add(scale, origin).to_bits();
        store(interleaved(even >> (40 - CYCLE_BITS), odd << (CYCLE_BITS - 8)), room, HISTORY + at);
    }
    store(Ints::splat(simd, position(*accumulator)), room, HISTORY + len);
    &room[LAG..].as_chunks().0[0]
}
