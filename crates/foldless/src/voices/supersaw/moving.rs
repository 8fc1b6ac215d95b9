//! A stack over a chunk with moving inputs. They are read once, and each saw is searched as a classic one
//! is. Between samples it bends as the centre does.

use super::layout::{self, Layout, MOST_SAWS};
use super::mix::Mix;
use super::stack::Stack;
use super::steps::Steps;
use super::suspects::Suspects;
use super::travel::{Distances, add_up, travel};
use crate::edges::finder::EdgeFinder;
use crate::edges::search::{Leader, Search};
use crate::edges::waves::Saw;
use crate::inputs::chunk::Chunk;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::{CURVED, Room, Trace};
use crate::phase::accumulator::FINE_BITS;
use crate::phase::path::Traces;
use crate::simd::vectors::*;
use crate::voices::voice::Context;
use std::mem::MaybeUninit;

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

        let mut freqs = [0.0; _];
        self.follow_freq(simd, freq, rate, len, &mut freqs);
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
            ([MaybeUninit::uninit(); 2 * MOST_SAWS], [&Aligned([0.0; _]); MOST_SAWS]);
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
                |sample, &edge| {
                    steps.add(simd, &mut canvases, sample, edge, mix.sample(simd, saw, sample))
                },
            );
            self.accumulators[saw] =
                self.accumulators[saw].wrapping_sub(i64::from(finder.origin) << FINE_BITS);
            self.cycles[saw] = finder.cycle();
        }
        steps.draw(simd, &mut canvases);
        let mut sums = [Aligned([0.0; _]); 2];
        mix.sum(simd, &waves[saws], len, &mut sums);
        self.finish(simd, &mut canvases, &sums, outs);
    }
}
