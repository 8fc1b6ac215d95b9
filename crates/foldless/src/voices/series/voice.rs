//! Renders a chunk of a series, working out its spectrum no more often than the inputs demand.

use super::angles::{Afresh, Angles, Rotating};
use super::memo::{Drift, Memo, Vectors};
use super::speed::Speedometer;
use super::train::Train;
use super::wave::{Spectrum, Wave};
use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::{Room, STRAIGHT, Trace};
use crate::phase::accumulator::{FINE_BITS, Glide, advanced, increment};
use crate::phase::path::{ALL, Path, Traces};
use crate::phase::position::Point;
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
        let len = out.len().min(CHUNK);
        let [freq, phase, width, tone] = Self::inputs(chunk, len);
        if !std::mem::replace(&mut self.started, true) {
            self.path.hold(phase.sample(0), width.sample(0));
        }
        if let Some(freq) = freq.constant()
            && let Some(phase) = self.path.phasor.resting(&phase)
            && let Some(width) =
                if W::HAS_WIDTH { self.path.resting_width(&width) } else { Some(0) }
        {
            let still = Point { phase, width };
            if let Some(tone) = tone.constant() {
                let (spectrum, stride) = self.steady(simd, rate, freq, tone);
                let mut line = self.line(simd, increment(freq, rate), still, stride, len);
                for at in vectors(len) {
                    store_cut(line.next::<W>(&spectrum), out, at);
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
                    move || self.render_drifting(simd, rate, freq, tone, still, out),
                );
            }
        }
        out_of_line(
            simd,
            #[inline(always)]
            move || self.render_moving(simd, rate, chunk, out),
        );
    }

    /// Freq, phase, width and tone. Those that it does not have are 0.
    #[inline(always)]
    fn inputs<'a>(chunk: &Chunk<'a>, len: usize) -> [Signal<'a>; 4] {
        let width = if W::HAS_WIDTH { chunk.signal(2, len) } else { Signal::default() };
        let tone =
            if W::HAS_TONE { chunk.signal(Self::INPUTS - 1, len) } else { Signal::default() };
        [chunk.signal(0, len), chunk.signal(1, len), width, tone]
    }

    #[inline(always)]
    fn render_moving<S: Simd>(&mut self, simd: S, rate: Rate, chunk: &Chunk, out: &mut [f32]) {
        let (len, mut rooms) = (out.len().min(CHUNK), [Room::uninit(); _]);
        let traces =
            trace_apart(simd, &mut self.path, rate, (chunk, W::HAS_WIDTH), len, &mut rooms);
        let traces =
            Traces { width: if W::HAS_WIDTH { traces.width } else { Trace::still(0) }, ..traces };
        self.memo.key = Default::default();
        let [freq, phase, width, tone] = Self::inputs(chunk, len);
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
            let (phase, width) = (traces.phases(simd, at, 0), traces.width.vector(simd, at, 0));
            store_cut(W::sample(&spectrum, phase, width, &mut [Afresh; 2]), out, at);
        }
    }

    /// Moves on by `len` samples, and gives the way there. `still` has the phase and the width inputs.
    #[inline(always)]
    fn line<S: Simd>(
        &mut self,
        simd: S,
        increment: i64,
        still: Point,
        stride: Angles<S>,
        len: usize,
    ) -> Line<S> {
        let travel = &mut self.path.phasor.accumulator;
        let start = std::mem::replace(travel, advanced(*travel, increment, len as i64));
        Line {
            phases: Glide::new(
                simd,
                start.wrapping_add(i64::from(still.phase) << FINE_BITS),
                increment,
            ),
            width: Ints::splat(simd, still.width),
            followers: [Rotating::new(stride); 2],
        }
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
            let stride = match W::FOLLOWS {
                true => Rotating::stride(spectrum.partials(), increment(freq, rate)),
                false => Angles::new(one, one),
            };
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
        still: Point,
        out: &mut [f32],
    ) {
        self.memo.key = Default::default();
        let speed = self.speedometer.read_steady(simd, rate, freq);
        let mut spectrum = W::spectrum(speed, W::Train::tone(tone.vector(simd, 0)));
        let mut last = W::spectrum(speed, W::Train::tone(tone.vector(simd, CHUNK - LANES)));
        let drift = Drift::new(simd, &mut spectrum, &mut last, CHUNK / LANES - 1);
        let stride = Rotating::stride(spectrum.partials(), increment(freq, rate));
        let mut line = self.line(simd, increment(freq, rate), still, stride, CHUNK);
        for at in vectors(CHUNK) {
            store(line.next::<W>(&spectrum), out, at);
            drift.apply(&mut spectrum);
        }
    }
}

/// A constant freq, phase and width.
struct Line<S: Simd> {
    phases: Glide<S>,
    width: Ints<S>,
    followers: [Rotating<S>; 2],
}

impl<S: Simd> Line<S> {
    #[inline(always)]
    fn next<W: Wave>(&mut self, spectrum: &W::Spectrum<S>) -> Floats<S> {
        W::sample(spectrum, self.phases.next(), self.width, &mut self.followers)
    }
}

/// `Path::trace` in a function of its own, which all the waves share.
#[inline(always)]
fn trace_apart<'a, S: Simd>(
    simd: S,
    path: &mut Path<STRAIGHT>,
    rate: Rate,
    inputs: (&Chunk, bool),
    len: usize,
    rooms: &'a mut [Room; 3],
) -> Traces<'a> {
    out_of_line(
        simd,
        #[inline(always)]
        move || path.trace::<S, ALL>(simd, rate, inputs, len.min(CHUNK), rooms),
    )
}
