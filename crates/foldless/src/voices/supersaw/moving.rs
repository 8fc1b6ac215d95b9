//! A stack over a chunk with moving inputs. They are read once, and the centre's freq is summed once.
//! Each saw travels its ratio times that sum, and between samples it bends as the centre does.

use super::layout::{self, Layout, MOST_SAWS};
use super::mix::Mix;
use super::stack::{LAG, Stack, Waveform};
use super::steps::Steps;
use crate::edges::finder::EdgeFinder;
use crate::edges::search::Search;
use crate::edges::waves::Saw;
use crate::inputs::chunk::Chunk;
use crate::inputs::low_pass::HISTORY;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::{CURVED, Room, Samples, Trace};
use crate::phase::accumulator::{FINE_BITS, TURN, fine, interleaved, position};
use crate::phase::path::Traces;
use crate::phase::position::CYCLE_BITS;
use crate::simd::vectors::*;
use crate::voices::voice::Context;
use fearless_simd::f64x4;
use std::mem::MaybeUninit;

/// How far something has gone by the start of each interval, and by the end of the last, in cycles.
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
        let mut speeds = [0.0; LAG + CHUNK];
        for (speed, &freq) in
            speeds[LAG..].iter_mut().zip(freq.within(simd, len, rate.hz, &mut None).as_flattened())
        {
            *speed = f64::from(freq) * rate.period;
        }
        self.speeds.prepend(&mut speeds, len);
        let (mut detunes, mut distances) = ([0.0; LAG + CHUNK], Distances::default());
        let gliding = self.follow_detune(simd, detune, len, &mut detunes);
        if !gliding {
            add_up(simd, &speeds, &[1.0; _], len, &mut distances);
        }

        let mut canvases = Default::default();
        let mut steps = Steps::default();
        self.begin(&mut canvases);
        let (mut window, mut ratios, saws) = (Aligned([0; _]), [0.0; CHUNK], self.saws());
        let (mut rooms, mut waves) =
            ([MaybeUninit::uninit(); MOST_SAWS], [&Waveform::SILENT; MOST_SAWS]);
        let restarts = self.sync.scan(simd, &chunk.0[5], len);
        for (saw, room) in saws.clone().zip(&mut rooms) {
            let pitch = Floats::splat(simd, Layout::of(self.count).pitch[saw]);
            if gliding {
                for at in vectors(len) {
                    store(layout::ratio(load(simd, &detunes, at), pitch), &mut ratios, at);
                }
                add_up(simd, &speeds, &ratios, len, &mut distances);
            }
            let ratios = if gliding { &ratios } else { &self.ratios[saw..=saw] };
            let scale = if gliding { 1.0 } else { self.ratios[saw].into() };
            let travel =
                travel(simd, &mut self.accumulators[saw], &distances, scale, len, &mut window);

            let traces = Traces {
                travel: Trace::moving(travel, 2 * centre.margin),
                offset: offset.raised(self.starts[saw]),
                width: Trace::still(0),
            };
            let mut finder = EdgeFinder::<Saw>::resume(self.cycles[saw]);

            waves[saw] =
                Search::<CURVED> { isa, len, traces, leader: Some((centre, ratios)), restarts }
                    .run(
                        simd,
                        &mut finder,
                        room,
                        #[inline(always)]
                        |_, sample, edge| {
                            steps.add(
                                simd,
                                &mut canvases,
                                sample,
                                edge,
                                mix.sample(simd, saw, sample),
                            )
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

    /// Says whether detune moves, and if so writes it out.
    #[inline(always)]
    fn follow_detune<S: Simd>(
        &mut self,
        simd: S,
        detune: Signal,
        len: usize,
        all: &mut [f32; LAG + CHUNK],
    ) -> bool {
        let gliding = !self.detune.is_at(detune.level);
        if gliding {
            self.detune.count(detune.level, len);
            detune.write(simd, len, &mut all[LAG..]);
            self.detunes.prepend(all, len);
            self.tune(simd, self.detunes.0[LAG - 1]);
        }
        gliding
    }
}

/// Sums speeds, each times its ratio.
#[inline(always)]
fn add_up<S: Simd>(
    simd: S,
    speeds: &[f64; LAG + CHUNK],
    ratios: &[f32; CHUNK],
    len: usize,
    Aligned(distances): &mut Distances,
) {
    let zero = f64x4::splat(simd, 0.0);
    let mut total = zero;
    for (at, distances) in vectors(len).zip(&mut *distances) {
        let (early, late) = load::<S, Floats<S>>(simd, ratios, at).widen();
        let (even, odd) = (early * load::<S, f64x4<S>>(simd, speeds, at))
            .deinterleave(late * load::<S, f64x4<S>>(simd, speeds, at + LANES / 2));
        let pairs = even + odd;
        let fours = pairs + zero.slide_within_blocks::<1>(pairs);
        let sums = fours + f64x4::simd_from(simd, [0.0, 0.0, fours[1], fours[1]]);
        let before = total + (sums - pairs);
        *distances = [before.into(), (before + even).into()];
        total += sums[3];
    }
    distances[len.div_ceil(LANES)][0] = total.into();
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
    let start = *accumulator;
    // Adding the first rounds a distance to 2^-40 of a cycle, held in the low bits.
    let origin = 6144.0 + (start & (8 * TURN - 1)) as f64 / TURN as f64;
    for (at, &[even, odd]) in vectors(len).zip(distances) {
        let even = f64x4::simd_from(simd, even).mul_add(scale, origin).to_bits();
        let odd = f64x4::simd_from(simd, odd).mul_add(scale, origin).to_bits();
        store(interleaved(even >> (40 - CYCLE_BITS), odd << (CYCLE_BITS - 8)), room, HISTORY + at);
    }
    // Eight cycles drop out, as they do of positions.
    let distance = distances[len / LANES][len % 2][len % LANES / 2] * scale;
    *accumulator = start.wrapping_add(fine(distance - 8.0 * (distance / 8.0).round_ties_even()));
    store(Ints::splat(simd, position(*accumulator)), room, HISTORY + len);
    &room[LAG..].as_chunks().0[0]
}
