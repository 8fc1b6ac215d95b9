//! One saw of a stack over one chunk. It has an accumulator of its own, and between samples it bends
//! as the centre does, times its ratio.

use super::layout::{self, Layout, MOST_SAWS};
use super::mix::Mix;
use crate::edges::edge::{Edge, Naive};
use crate::edges::finder::EdgeFinder;
use crate::edges::prediction::predict;
use crate::edges::scan::Scan;
use crate::edges::waves::{Saw, Wave};
use crate::filters::filter::Filter;
use crate::filters::minblep::{Canvas, MinBlep};
use crate::inputs::curve::Curve;
use crate::inputs::low_pass::LOOK_AHEAD;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::track::{CURVED, Trace, Window};
use crate::phase::accumulator::{FINE_BITS, TURN, advanced, increment, position, travel};
use crate::phase::path::Traces;
use crate::phase::position::{CYCLE, CYCLE_BITS, Point};
use crate::phase::sync_detector::ChunkRestarts;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::voices::voice::Context;

/// The step over the interval that is read at a sample comes from the freq this long before.
pub const LAG: usize = LOOK_AHEAD + 1;

/// What all the saws are given over a chunk.
pub struct Shared<'a> {
    pub context: &'a Context,
    pub len: usize,
    pub travel: Trace<'a>,
    pub offset: Trace<'a>,
    pub restarts: Option<&'a ChunkRestarts>,
    /// `LAG` samples late.
    pub freqs: &'a [f32; LAG + CHUNK],
    pub detunes: &'a [f32; LAG + CHUNK],
    /// Each saw's ratio, if detune stands still.
    pub ratios: Option<[f32; MOST_SAWS]>,
}

/// The two channels, while the saws are added up.
pub struct Channels<'a> {
    pub filters: &'a [MinBlep; 2],
    pub mix: &'a Mix,
    pub canvases: [Canvas; 2],
    /// While steady saws are added, this holds only their steps...
    pub naive: [Naive; 2],
    /// ...and this their value before the chunk, and their slopes up to sample `LAG` and from it on.
    pub lines: [[f32; 3]; 2],
}

impl Channels<'_> {
    /// Sums the lines and the steps of steady saws into their wave.
    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, len: usize) {
        let zero = Floats::splat(simd, 0.0);
        for (naive, [mut last, early, late]) in self.naive.iter_mut().zip(self.lines) {
            for at in vectors(len.min(CHUNK)) {
                let is_early = lane_numbers(simd).simd_lt(LAG as i32 - at as i32);
                let slopes = is_early.select(zero.like(early), zero.like(late));
                let mut sums = load::<S, Floats<S>>(simd, &naive.0, at) + slopes;
                sums += zero.slide::<{ LANES - 1 }>(sums);
                sums += zero.slide::<{ LANES - 2 }>(sums);
                sums += zero.slide::<{ LANES - 4 }>(sums);
                store(sums + last, &mut naive.0, at);
                last += sums[LANES - 1];
            }
        }
    }

    #[inline(always)]
    fn add_wave<S: Simd>(&mut self, simd: S, saw: usize, at: usize, values: Floats<S>) {
        for (naive, gains) in self.naive.iter_mut().zip(self.mix.vector(simd, saw, at)) {
            store(
                values.mul_add(gains, load::<S, Floats<S>>(simd, &naive.0, at)),
                &mut naive.0,
                at,
            );
        }
    }

    #[inline(always)]
    fn add_edge<S: Simd>(&mut self, simd: S, saw: usize, sample: usize, edge: Edge) {
        for (channel, gain) in self.mix.sample(simd, saw, sample).into_iter().enumerate() {
            let edge = Edge { step: edge.step * gain, corner: [0.0; 3], ..edge };
            self.filters[channel].draw_edge(simd, &mut self.canvases[channel], sample, edge);
        }
    }
}

/// One saw of the stack.
pub struct Stacked<'a> {
    pub saw: usize,
    pub start: i32,
    pub accumulator: &'a mut i64,
    pub cycle: &'a mut i8,
}

impl Stacked<'_> {
    /// A chunk along a straight line, with gains that stand still. A sum of such saws is one line and
    /// a list of steps, so each adds just those, and `Channels::fill` draws the wave once.
    /// `freqs` are the saw's before the chunk and in it.
    #[inline(always)]
    pub fn steady<S: Simd>(
        self,
        simd: S,
        shared: &Shared,
        freqs: [f32; 2],
        channels: &mut Channels,
    ) {
        let [old, new] = freqs.map(|freq| increment(freq, shared.context.rate));
        let lead = i64::from(shared.offset.sample(0, 0).wrapping_add(self.start)) << FINE_BITS;
        let (mut phase, gains) =
            (self.accumulator.wrapping_add(lead), channels.mix.first(self.saw));
        let value = Saw::value(Point { phase: position(phase) & (CYCLE - 1), width: 0 }, false);
        let [early, late] = [old, new].map(|increment| increment as f32 * (2.0 / TURN as f32));
        for (sums, gain) in channels.lines.iter_mut().zip(gains) {
            sums.iter_mut().zip([value, early, late]).for_each(|(sum, own)| *sum += gain * own);
        }
        let (mut first, mut increment, len) = (0, old, shared.len.min(CHUNK));
        while first < len {
            let end = if increment == new { len } else { LAG };
            predict::<Saw>(
                phase,
                increment,
                0,
                end - first,
                #[inline(always)]
                |interval, edge| {
                    channels.add_edge(simd, self.saw, first + interval, edge);
                    for (steps, gain) in channels.naive.iter_mut().zip(gains) {
                        steps.0[(first + interval) % CHUNK] += gain * edge.step;
                    }
                },
            );
            (phase, first, increment) =
                (advanced(phase, increment, (end - first) as i64), end, new);
        }
        (*self.accumulator, *self.cycle) =
            (phase.wrapping_sub(lead), (position(phase) >> CYCLE_BITS) as i8);
    }

    /// Any other chunk. `still` says that the saw's freq stands still.
    #[inline(always)]
    pub fn moving<S: Simd>(
        self,
        simd: S,
        shared: &Shared,
        count: usize,
        still: bool,
        channels: &mut Channels,
    ) {
        let (&Context { rate, isa }, len) = (shared.context, shared.len.min(CHUNK));
        let pitch = Floats::splat(simd, Layout::of(count).pitch[self.saw]);
        let [mut ratios, mut freqs] = [[0.0; CHUNK]; 2];
        for at in vectors(len) {
            let ratio = match &shared.ratios {
                Some(ratios) => Floats::splat(simd, ratios[self.saw]),
                None => layout::ratio(load(simd, shared.detunes, at), pitch),
            };
            store(ratio, &mut ratios, at);
            let centre = load::<S, Floats<S>>(simd, shared.freqs, at).within(-rate.hz, rate.hz);
            store(ratio * centre, &mut freqs, at);
        }
        let freq = if still {
            Signal::level(freqs[0])
        } else {
            Signal { samples: &freqs[..len], ..Signal::default() }
        };
        let mut window = Window::new();
        travel(
            simd,
            rate,
            self.accumulator,
            freq,
            len,
            #[inline(always)]
            |at, vector| window.set_lagging(at, vector),
        );
        window.set_lagging(len, Ints::splat(simd, position(*self.accumulator)));
        window.margin = shared.travel.margin().saturating_mul(2);

        let (own, offset) = (Trace::moving(&window), shared.offset.raised(self.start));
        let scan = Scan::<CURVED, _> {
            isa,
            len,
            traces: Traces { travel: own, offset, width: Trace::still(0) },
            travel: |sample: usize| {
                let Curve { bend, bent, .. } = shared.travel.curve::<CURVED>(isa, sample);
                let line = Curve::line(own.sample(sample, LAG), own.sample(sample, LAG - 1));
                Curve { bend: bend.map(|term| term * ratios[sample % CHUNK]), bent, ..line }
            },
            restarts: shared.restarts,
        };
        let mut finder = EdgeFinder::<Saw>::resume(*self.cycle);
        let mut naive = Aligned([0.0; _]);
        scan.run(
            simd,
            &mut finder,
            &mut naive,
            #[inline(always)]
            |sample, edge| channels.add_edge(simd, self.saw, sample, edge),
        );
        for at in vectors(len) {
            channels.add_wave(simd, self.saw, at, load(simd, &naive.0, at));
        }
        *self.accumulator = self.accumulator.wrapping_sub(i64::from(finder.origin) << FINE_BITS);
        *self.cycle = finder.cycle();
    }
}
