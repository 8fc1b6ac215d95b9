//! Sends each chunk down the cheapest path that gives the plain one's samples.

use super::plain::{Controls, State};
use super::steady::Line;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::phase::accumulator::{increment, position};
use crate::simd::isa::vectorize;
use crate::simd::vectors::*;
use crate::voices::voice::{Context, Voice};

/// After this many samples a constant fills its track, and any restart that it caused has happened.
const SETTLED: u8 = 40;

#[derive(Clone, Debug, Default)]
#[repr(C)] // What a steady block touches comes first, to share cache lines.
pub struct Classic<W, F, const N: usize> {
    /// The path, while `on_line`.
    line: Line,
    on_line: bool,
    started: bool,
    /// For how many samples phase, width and sync have been `held`, up to 255.
    held_for: u8,
    /// For how many the increment has been that of `line`, but for steps a vector or more apart.
    straight_for: u8,
    held: [f32; 3],
    /// The rate of the last chunk.
    rate: Rate,
    state: State<W, F, N>,
}

impl<W: Wave, F: Filter, const N: usize> Classic<W, F, N> {
    const TUNING: usize = 2 + W::HAS_WIDTH as usize;
    const SYNC: usize = Self::TUNING + 2 * F::TUNABLE as usize;

    /// Picks the controls out of the inputs, which `input` gives by their number.
    #[inline(always)]
    fn controls<T: Copy + Default>(input: impl Fn(usize) -> T) -> Controls<T> {
        Controls {
            phase: input(1),
            width: if W::HAS_WIDTH { input(2) } else { T::default() },
            tuning: if F::TUNABLE {
                [input(Self::TUNING), input(Self::TUNING + 1)]
            } else {
                [T::default(); 2]
            },
            sync: input(Self::SYNC),
        }
    }

    fn held_controls(&self) -> Controls<f32> {
        let [phase, width, sync] = self.held;
        Controls { phase, width, sync, tuning: [0.0; 2] }
    }

    /// Counts `len` samples of these values. NaN stands for one that is not constant.
    #[inline(always)]
    fn hold(&mut self, values @ [phase, width, sync]: [f32; 3], len: usize) {
        let same = phase == self.held[0] && width == self.held[1] && sync == self.held[2];
        let constant = !(phase + width + sync).is_nan();
        self.held_for =
            if same { self.held_for } else { 0 }.saturating_add(len as u8 * u8::from(constant));
        self.held = values;
    }

    #[inline(always)]
    fn leave_line(&mut self) {
        if std::mem::take(&mut self.on_line) {
            self.state.leave_line(&self.line);
        }
    }

    /// Counts `len` samples off the line, at this increment, and joins the line if it can.
    #[inline(always)]
    fn count_straight(&mut self, increment: Option<i64>, len: usize) {
        let Some(increment) = increment else {
            return self.straight_for = 0;
        };
        if increment != self.line.increment && len.min(self.straight_for.into()) < LANES {
            self.straight_for = 0;
        }
        (self.line.increment, self.straight_for) =
            (increment, self.straight_for.saturating_add(len as u8));
        if self.straight_for.min(self.held_for) >= SETTLED && !self.state.edges.is_busy() {
            self.line = self.state.to_line(increment);
            self.on_line = W::is_predictable(position(increment), self.line.width);
        }
    }

    /// One sample on the plain path.
    #[inline(always)]
    fn render_sample(&mut self, context: &Context, freq: f32, controls: &Controls<f32>) -> f32 {
        self.leave_line();
        let sample = self.state.next_sample(context, freq, controls);
        self.count_straight(Some(increment(freq, context.rate)), 1);
        sample
    }

    /// The samples of a chunk from `first` on, on the plain path.
    #[inline(never)]
    fn render_samples(&mut self, context: &Context, chunk: &Chunk, first: usize, out: &mut [f32]) {
        let (len, mut signals) = (out.len(), Self::controls(|index| chunk.given(index, out.len())));
        signals.phase = signals.phase.less_whole_cycles();
        for (at, out) in out.iter_mut().enumerate().skip(first) {
            let Controls { phase, width, sync, tuning } = signals;
            let [phase, width, sync] = [phase, width, sync].map(|signal| signal.sample(at));
            let controls =
                Controls { phase, width, sync, tuning: tuning.map(|signal| signal.sample(at)) };
            self.hold([phase, width, sync], 1);
            *out = self.render_sample(context, chunk.given(0, len).sample(at), &controls);
        }
    }

    /// Whole vectors. Unless the chunk has `all_inputs`, it has only freq.
    #[inline(always)]
    fn render_vectors<S: Simd>(
        &mut self,
        simd: S,
        context: &Context,
        chunk: &Chunk,
        all_inputs: bool,
        out: &mut [[f32; LANES]],
    ) {
        let len = out.len().min(CHUNK / LANES) * LANES;
        let (freq, mut controls, mut tuning) =
            (chunk.signal(simd, 0, len), None, Default::default());
        if all_inputs {
            let signals = Self::controls(
                #[inline(always)]
                |index| chunk.signal(simd, index, len),
            );
            let values = [signals.phase, signals.width, signals.sync]
                .map(|signal| signal.constant().unwrap_or(f32::NAN));
            (controls, tuning) = (
                (values != self.held || self.held_for < SETTLED).then_some(signals),
                signals.tuning,
            );
            self.hold(values, len);
        }
        let increment = freq.constant().map(|freq| increment(freq, context.rate));
        match increment {
            Some(increment)
                if self.on_line
                    && controls.is_none()
                    && W::is_predictable(position(increment), self.line.width) =>
            {
                self.steady(context, increment, &tuning, out);
            }
            _ => {
                self.leave_line();
                out_of_line(
                    simd,
                    #[inline(always)]
                    || self.state.moving(simd, context, freq, controls.as_ref(), &tuning, out),
                );
                self.count_straight(increment, len);
            }
        }
    }

    #[inline(always)]
    fn steady(
        &mut self,
        context: &Context,
        increment: i64,
        tuning: &[Signal; 2],
        out: &mut [[f32; LANES]],
    ) {
        vectorize!(context.isa, |simd| self.state.steady(
            simd,
            context.rate,
            (&mut self.line, increment),
            *tuning,
            out
        ));
    }

    #[inline(never)]
    fn dispatch(
        &mut self,
        context: &Context,
        chunk: &Chunk,
        all_inputs: bool,
        out: &mut [[f32; LANES]],
    ) {
        vectorize!(context.isa, |simd| self.render_vectors(simd, context, chunk, all_inputs, out));
    }

    /// A sample on the line that has an edge.
    #[inline(never)]
    fn repeat_edge(&mut self, context: &Context) -> f32 {
        self.state.leave_line(&self.line);
        let sample = self.state.next_sample(context, 0.0, &self.held_controls());
        self.state.path.phasor.accumulator =
            self.state.path.phasor.accumulator.wrapping_add(self.line.increment);
        self.line = self.state.to_line(self.line.increment);
        sample
    }
}

impl<W: Wave, F: Filter, const N: usize> Voice for Classic<W, F, N> {
    const INPUTS: usize = Self::SYNC + 1;

    #[inline(always)]
    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        if !std::mem::replace(&mut self.started, true) {
            let signals = Self::controls(|index| chunk.given(index, 1));
            let (phase, width) = (signals.phase.sample(0), signals.width.sample(0));
            self.state.start(&Controls { phase, width, ..Controls::default() });
        }
        self.rate = context.rate;
        let (whole, rest) = out.as_chunks_mut();
        let (first, any_left) = (whole.len() * LANES, !rest.is_empty());
        if first > 0 {
            self.dispatch(context, chunk, true, whole);
        }
        if any_left {
            self.render_samples(context, chunk, first, out);
        }
    }

    #[inline(always)]
    fn remembers_inputs(&self) -> bool {
        !F::TUNABLE && self.held_for >= SETTLED
    }

    #[inline(always)]
    fn try_repeat(&mut self, context: &Context, out: &mut [f32]) -> bool {
        if F::TUNABLE || !self.on_line || self.rate != context.rate {
            return false;
        }
        let (whole, rest) = out.as_chunks_mut();
        for vectors in whole.chunks_mut(CHUNK / LANES) {
            self.steady(context, self.line.increment, &Default::default(), vectors);
        }
        for sample in rest {
            *sample = self
                .state
                .try_steady_sample(&mut self.line)
                .unwrap_or_else(|| self.repeat_edge(context));
        }
        true
    }

    #[inline(always)]
    fn render_with_freq(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        self.rate = context.rate;
        let (len, (whole, rest)) = (out.len(), out.as_chunks_mut());
        if !whole.is_empty() {
            self.dispatch(context, chunk, false, whole);
        }
        for (at, sample) in (whole.len() * LANES..).zip(rest) {
            *sample =
                self.render_sample(context, chunk.given(0, len).sample(at), &self.held_controls());
        }
    }

    fn restart(&mut self) {
        self.leave_line();
        self.held_for = 0;
        self.state.sync.restart();
    }
}
