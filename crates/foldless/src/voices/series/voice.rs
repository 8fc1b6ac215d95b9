//! Renders a chunk of a series, working out its spectrum no more often than the inputs demand.

use super::angles::{Afresh, Angles, Follower, Rotating};
use super::memo::{Drift, Memo, Vectors};
use super::speed::Speedometer;
use super::train::Train;
use super::wave::{Spectrum, Wave};
use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::{STRAIGHT, Trace, Window, trace};
use crate::phase::accumulator::increment;
use crate::phase::path::{Path, Traces};
use crate::simd::isa::vectorize;
use crate::simd::vectors::*;
use crate::voices::voice::{Context, Voice};
use std::marker::PhantomData;

#[derive(Clone, Debug, Default)]
pub struct Series<W> {
    started: bool,
    path: Path<STRAIGHT>,
    speedometer: Speedometer,
    memo: Memo,
    wave: PhantomData<W>,
}

impl<W: Wave> Voice for Series<W> {
    const INPUTS: usize = 2 + W::HAS_WIDTH as usize + W::HAS_TONE as usize;

    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        vectorize!(context.isa, |simd| self.render_chunk(simd, context.rate, chunk, out));
    }

    fn restart(&mut self) {
        self.path.phasor.accumulator = 0;
    }
}

impl<W: Wave> Series<W> {
    #[inline(always)]
    fn render_chunk<S: Simd>(&mut self, simd: S, rate: Rate, chunk: &Chunk, out: &mut [f32]) {
        let (len, absent) = (out.len().min(CHUNK), Signal::default());
        let (freq, phase) = (chunk.signal(0, len), chunk.signal(1, len));
        let width = if W::HAS_WIDTH { chunk.signal(2, len) } else { absent };
        let tone = if W::HAS_TONE { chunk.signal(Self::INPUTS - 1, len) } else { absent };
        if !std::mem::replace(&mut self.started, true) {
            self.path.hold(phase.sample(0), width.sample(0));
        }
        let (mut travel_room, mut offsets, mut widths);
        travel_room = Window::new();
        let traces = Traces {
            offset: trace!(self.path.phasor.resting(phase), |offsets| self
                .path
                .phasor
                .trace_phase(simd, phase, len, &mut offsets)),
            width: if W::HAS_WIDTH {
                trace!(self.path.resting_width(width), |widths| self.path.trace_width(
                    simd,
                    width,
                    len,
                    &mut widths
                ))
            } else {
                Trace::still(0)
            },
            travel: self.path.phasor.trace_freq(simd, rate, freq, len, &mut travel_room),
        };

        if let Some(freq) = freq.constant()
            && traces.offset.is_still()
            && traces.width.is_still()
        {
            if let Some(tone) = tone.constant() {
                let (spectrum, stride) = self.steady(simd, rate, freq, tone);
                let mut followers = [Rotating::new(stride); 2];
                for at in vectors(len) {
                    store_cut(Self::samples(simd, &traces, at, &spectrum, &mut followers), out, at);
                }
                return;
            }
            if len == CHUNK
                && W::HAS_TONE
                && tone.samples.is_empty()
                && W::drifts_evenly(tone.sample(0), tone.sample(CHUNK - 1))
            {
                return out_of_line(
                    simd,
                    #[inline(always)]
                    || self.render_drifting(simd, rate, freq, tone, &traces, out),
                );
            }
        }
        self.memo.key = Default::default();

        // Ramps of phase and width keep one speed once their bend at the chunk's start is past.
        let unclipped = |at: usize| (1e-6..1.0).contains(&width.sample(at));
        let one_spectrum = freq.is_constant()
            && tone.is_constant()
            && [phase, width].iter().all(|input| {
                input.samples.is_empty()
                    && input.start.is_finite()
                    && input.step.abs() < 1.0 / CHUNK as f32
            })
            && (width.is_constant() || unclipped(0) && unclipped(len));
        let mut speeds = [0.0; CHUNK];
        for at in vectors(len) {
            let speed = self.speedometer.read(
                rate,
                freq.vector(simd, at),
                traces.offset,
                traces.width,
                at..len,
            );
            store(speed, &mut speeds, at);
        }
        let first_tone = W::Train::tone(tone.vector(simd, 0));
        let mut spectrum = W::spectrum(load(simd, &speeds, 0), first_tone);
        for at in vectors(len) {
            if at > 0 && one_spectrum {
                spectrum.for_each(
                    #[inline(always)]
                    |_, vector| *vector = Floats::splat(simd, vector[LANES - 1]),
                );
            } else if at > 0 {
                let tone = if tone.is_constant() {
                    first_tone
                } else {
                    W::Train::tone(tone.vector(simd, at))
                };
                spectrum = W::spectrum(load(simd, &speeds, at), tone);
            }
            store_cut(Self::samples(simd, &traces, at, &spectrum, &mut [Afresh; 2]), out, at);
        }
    }

    #[inline(always)]
    fn samples<S: Simd>(
        simd: S,
        traces: &Traces,
        at: usize,
        spectrum: &W::Spectrum<S>,
        followers: &mut [impl Follower<S>; 2],
    ) -> Floats<S> {
        W::sample(spectrum, traces.phases(simd, at, 0), traces.width.vector(simd, at, 0), followers)
    }

    /// The spectrum at a constant freq and tone, and its angles' stride.
    #[inline(always)]
    fn steady<S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: f32,
        tone: f32,
    ) -> (W::Spectrum<S>, Angles<S>) {
        let one = Floats::splat(simd, 1.0);
        if self.memo.key != (rate, freq, tone) {
            self.memo.key = (rate, freq, tone);
            let speed = self.speedometer.read_steady(simd, rate, freq);
            let spectrum = W::spectrum(speed, W::Train::tone(one * tone));
            let stride = Rotating::stride(spectrum.partials(), increment(freq, rate));
            self.memo.keep(&mut (spectrum, stride));
        }
        // These only give the shape: every value is overwritten, so none is worked out.
        let mut recalled = (W::spectrum(one, one), Angles::new(one, one));
        self.memo.recall(simd, &mut recalled);
        recalled
    }

    /// A whole chunk in which only the tone moves, from its first vector to its last.
    #[inline(always)]
    fn render_drifting<S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: f32,
        tone: Signal,
        traces: &Traces,
        out: &mut [f32],
    ) {
        self.memo.key = Default::default();
        let speed = self.speedometer.read_steady(simd, rate, freq);
        let mut spectrum = W::spectrum(speed, W::Train::tone(tone.vector(simd, 0)));
        let mut last = W::spectrum(speed, W::Train::tone(tone.vector(simd, CHUNK - LANES)));
        let drift = Drift::new(simd, &mut spectrum, &mut last, CHUNK / LANES - 1);
        let stride = Rotating::stride(spectrum.partials(), increment(freq, rate));
        let mut followers = [Rotating::new(stride); 2];
        for at in vectors(CHUNK) {
            store(Self::samples(simd, traces, at, &spectrum, &mut followers), out, at);
            drift.apply(&mut spectrum);
        }
    }
}
