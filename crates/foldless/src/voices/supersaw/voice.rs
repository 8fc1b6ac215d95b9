//! A stack over one chunk: its inputs are read once, each saw is added, and each channel is filtered.

use super::layout::{self, Layout, MOST_SAWS};
use super::mix::Mix;
use super::saw::{Channels, LAG, Shared, Stacked};
use crate::edges::edge::Edge;
use crate::edges::waves::{Saw, Wave};
use crate::filters::filter::Filter;
use crate::filters::minblep::MinBlep;
use crate::inputs::chunk::Chunk;
use crate::inputs::curve::START;
use crate::inputs::history::History;
use crate::inputs::input::sane;
use crate::inputs::low_pass::{HISTORY, LOOK_AHEAD};
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::track::{CURVED, Window};
use crate::phase::accumulator::position;
use crate::phase::phasor::Phasor;
use crate::phase::position::{CYCLE, CYCLE_BITS, Point};
use crate::phase::sync_detector::SyncDetector;
use crate::simd::isa::vectorize;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;
use crate::voices::voice::{Context, Voice};

/// Sixteen saws in step ring up to 5.8. Noise on the inputs can do more, and is clipped.
const PEAK: f32 = 7.9;

#[derive(Clone, Debug, Default)]
pub struct SuperSaw {
    /// How many saws there are; 0 before the start.
    count: u8,
    /// Whether the count and the seed have been read since the last reset.
    seated: bool,
    /// For how many samples freq has stood still, but for steps a vector or more apart.
    straight_for: u8,
    seed: u32,
    /// Blend and spread.
    settings: [f32; 2],
    freqs: History<f32, LAG>,
    /// The sample rate that those were meant for.
    hz: f32,
    detunes: History<f32, LAG>,
    /// Each saw's travel since its restart, where the next interval starts, and its finder's cycle.
    accumulators: [i64; MOST_SAWS],
    cycles: [i8; MOST_SAWS],
    filters: [MinBlep; 2],
    centre: Phasor<CURVED>,
    sync: SyncDetector<CURVED>,
}

impl Voice for SuperSaw {
    const INPUTS: usize = 8;
    const OUTPUTS: usize = 2;

    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        let right = &mut [0.0; CHUNK][..out.len()];
        self.render_whole(context, chunk, TableView::SINE, [out, right]);
        out.iter_mut().zip(right).for_each(|(left, right)| *left = sane(0.5 * (*left + *right)));
    }

    fn render_whole(
        &mut self,
        context: &Context,
        chunk: &Chunk,
        _: TableView,
        outs: [&mut [f32]; 2],
    ) {
        vectorize!(context.isa, |simd| self.render_chunk(simd, context, chunk, outs));
    }

    fn restart(&mut self) {
        self.sync.restart();
    }

    fn reset(&mut self) {
        self.restart();
        self.seated = false;
    }
}

impl SuperSaw {
    #[inline(always)]
    fn render_chunk<S: Simd>(
        &mut self,
        simd: S,
        context: &Context,
        chunk: &Chunk,
        outs: [&mut [f32]; 2],
    ) {
        let len = outs[0].len().min(CHUNK);
        if !self.seated {
            out_of_line(
                simd,
                #[inline(always)]
                || self.seat(simd, context, chunk),
            );
        }
        let hz = context.rate.hz;
        if self.hz != hz {
            let old = std::mem::replace(&mut self.hz, hz);
            self.freqs.0 = self.freqs.0.map(|freq| sane(freq.within(-old, old) * (hz / old)));
        }
        let mut signals = [Signal::default(); 6];
        for (index, signal) in signals.iter_mut().enumerate() {
            *signal = chunk.signal(simd, index, len);
        }
        let ([freq, phase, detune, blend, spread, sync], count) = (signals, self.count.into());
        let mut mix = Mix::new(simd, count, self.settings);
        mix.follow(simd, count, &mut self.settings, [blend, spread], len);

        let held = |signal: Signal, past: &History<f32, LAG>| {
            signal.constant().filter(|&value| past.0 == [value; LAG])
        };
        let (still_freq, still_detune) = (held(freq, &self.freqs), held(detune, &self.detunes));
        let steps = self.freq_steps(freq, len);
        let [mut freqs, mut detunes] = [[0.0; LAG + CHUNK]; 2];
        for (signal, past, line) in
            [(freq, &mut self.freqs, &mut freqs), (detune, &mut self.detunes, &mut detunes)]
        {
            signal.write(simd, len, &mut line[LAG..]);
            past.prepend(line, len);
        }
        let mut ratios = [1.0; MOST_SAWS];
        for at in vectors(count.min(MOST_SAWS)) {
            let pitch = load(simd, &Layout::of(count).pitch, at);
            store(layout::ratio(Floats::splat(simd, detunes[0]), pitch), &mut ratios, at);
        }
        let (mut travel_room, mut offset_room, mut restarts) = (Window::new(), None, None);
        self.sync.scan(simd, sync, len, &mut restarts);
        let shared = Shared {
            context,
            len,
            travel: self.centre.trace_freq(simd, context.rate, freq, len, &mut travel_room),
            offset: self.centre.trace_phase(simd, phase, len, &mut offset_room),
            restarts: restarts.as_ref().filter(|restarts| restarts.samples() != 0),
            freqs: &freqs,
            detunes: &detunes,
            ratios: still_detune.map(|_| ratios),
        };
        let still = still_freq.is_some() && still_detune.is_some();
        let straight = still_detune.is_some()
            && mix.is_still()
            && shared.offset.is_still()
            && shared.restarts.is_none();
        let steps = steps.filter(|_| straight);

        let canvases = [self.filters[0].begin(simd), self.filters[1].begin(simd)];
        let mut channels = Channels {
            filters: &self.filters,
            mix: &mix,
            canvases,
            naive: [Aligned([0.0; _]); 2],
            lines: [[0.0; 3]; 2],
        };
        for (saw, (accumulator, cycle)) in
            self.accumulators.iter_mut().zip(&mut self.cycles).enumerate().take(count)
        {
            let state = Stacked { saw, start: layout::start(self.seed, saw), accumulator, cycle };
            match steps.map(|freqs| freqs.map(|freq| freq.within(-hz, hz) * ratios[saw])) {
                Some(freqs) => state.steady(simd, &shared, freqs, &mut channels),
                None => out_of_line(
                    simd,
                    #[inline(always)]
                    || state.moving(simd, &shared, count, still, &mut channels),
                ),
            }
        }
        if steps.is_some() {
            channels.fill(simd, len);
        }
        let Channels { canvases, naive, .. } = &mut channels;
        for (channel, out) in outs.into_iter().enumerate() {
            self.filters[channel].finish_sum(
                simd,
                &mut canvases[channel],
                &naive[channel],
                PEAK,
                out,
            );
        }
    }

    /// Freq before this chunk and in it, if the low-pass leaves the path straight: as it does when
    /// a control-rate signal steps from block to block.
    #[inline(always)]
    fn freq_steps(&mut self, freq: Signal, len: usize) -> Option<[f32; 2]> {
        let (old, new) = (self.freqs.0[LAG - 1], freq.constant());
        let before = usize::from(self.straight_for);
        let kept = if new == Some(old) || len.min(before) >= LANES { self.straight_for } else { 0 };
        self.straight_for = new.map_or(0, |_| kept.saturating_add(len as u8));
        new.filter(|_| usize::from(kept) >= HISTORY).map(|new| [old, new])
    }

    /// Reads the inputs that are fixed at the start. A change in them is one more step in the wave.
    #[inline(always)]
    fn seat<S: Simd>(&mut self, simd: S, context: &Context, chunk: &Chunk) {
        let [_, phase, detune, blend, spread, _, voices, seed] =
            std::array::from_fn(|index| chunk.given(index, 1).sample(0));
        let old = (self.count, self.seed);
        if self.count == 0 {
            self.centre.hold(phase);
            (self.settings, self.detunes.0) =
                ([blend, spread].map(|value| value.within(0.0, 1.0)), [detune; LAG]);
        }
        self.seated = true;
        (self.count, self.seed) =
            (voices.round().within(1.0, MOST_SAWS as f32) as u8, seed.to_bits());
        let (offset, mut steps) = (self.centre.offset.back(LOOK_AHEAD), [0.0; 2]);
        for ((count, seed), sign) in [(old, -1.0), ((self.count, self.seed), 1.0)] {
            let mix = Mix::new(simd, count.into(), self.settings);
            for saw in 0..usize::from(count).min(MOST_SAWS) {
                let phase = position(self.accumulators[saw])
                    .wrapping_add(offset)
                    .wrapping_add(layout::start(seed, saw));
                self.cycles[saw] = (phase >> CYCLE_BITS) as i8;
                let value =
                    sign * Saw::value(Point { phase: phase & (CYCLE - 1), width: 0 }, false);
                steps =
                    std::array::from_fn(|channel| steps[channel] + value * mix.first(saw)[channel]);
            }
        }
        for (filter, step) in self.filters.iter_mut().zip(steps) {
            if old.0 == 0 {
                filter.hold(step)
            } else {
                filter.add_edge(context.isa, Edge::step(START, step))
            }
        }
    }
}
