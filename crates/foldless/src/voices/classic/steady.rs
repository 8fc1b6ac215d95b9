//! Constant inputs: the path is a straight line, so its edges are predicted and its tracks are not
//! kept.

use super::controls::Controls;
use super::plain::State;
use crate::edges::prediction::predict;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::lag;
use crate::phase::accumulator::{FINE_BITS, Glide, advanced, position};
use crate::phase::path::Path;
use crate::phase::position::{CYCLE, Point, clipped};
use crate::simd::isa::vectorize_sized;
use crate::simd::vectors::*;
use crate::voices::voice::Context;

/// A straight path. It stands in for the voice's own, which is out of date meanwhile.
#[derive(Clone, Copy, Debug, Default)]
pub struct Line {
    /// The phase at the next sample, in the accumulator's units.
    phase: i64,
    pub increment: i64,
    pub width: i32,
}

impl Line {
    /// The phase this many samples before the next.
    #[inline(always)]
    fn back(&self, samples: usize) -> i64 {
        advanced(self.phase, self.increment, -(samples as i64))
    }
}

impl<W: Wave, F: Filter, const N: usize> State<W, F, N> {
    /// What the phase is ahead of the travel by.
    fn lead(&self) -> i64 {
        i64::from(self.path.phasor.offset.back(0).wrapping_sub(self.edges.origin)) << FINE_BITS
    }

    /// The line that the path is on, if it has been for long enough that its edges can be predicted.
    #[inline(always)]
    pub fn to_line(&self) -> Option<Line> {
        let Path { phasor, width, .. } = &self.path;
        if !phasor.travel.is_straight()
            || self.held().iter().any(|value| value.is_nan())
            || self.edges.is_busy()
        {
            return None;
        }
        let phase = phasor.accumulator.wrapping_add(self.lead());
        let line = Line { phase, increment: phasor.increment, width: clipped(width.back(0)) };
        W::is_predictable(position(line.increment), line.width).then_some(line)
    }

    /// The phase, width and sync that it rests at; NaN for one that moves.
    #[inline(always)]
    pub fn held(&self) -> [f32; 3] {
        let width = if W::HAS_WIDTH { self.path.width_input.value } else { 0.0 };
        [self.path.phasor.phase.value, width, self.sync.master.value]
    }

    /// Brings the path up to date.
    pub fn leave_line(&mut self, line: &Line) {
        self.path.phasor.straighten(line.phase.wrapping_sub(self.lead()), line.increment);
        let [_, now] = self.path.ends();
        self.edges.skip_to(now);
    }

    /// Any number of samples along `line`.
    #[inline(never)]
    pub fn steady_block(&mut self, context: &Context, line: &mut Line, out: &mut [f32]) {
        let (whole, rest) = out.as_chunks_mut();
        for vectors in whole.chunks_mut(CHUNK / LANES) {
            self.steady(context, line, line.increment, &Default::default(), vectors);
        }
        rest.fill_with(|| self.steady_sample(context, line));
    }

    /// The next sample along `line`.
    #[inline(always)]
    pub fn steady_sample(&mut self, context: &Context, line: &mut Line) -> f32 {
        let [from, to] = [lag(N) + 1, lag(N)].map(|samples| position(line.back(samples)));
        let mut passed = from ^ to;
        if W::HAS_WIDTH {
            passed |= from.wrapping_sub(line.width) ^ to.wrapping_sub(line.width);
        }
        let sample = if passed & -CYCLE == 0 {
            let point = Point { phase: to & (CYCLE - 1), width: line.width };
            self.filter.next(W::value(point, point.phase < point.width))
        } else {
            self.sample_with_edge(context, line)
        };
        line.phase = line.phase.wrapping_add(line.increment);
        sample
    }

    /// On the plain path. A sample's own freq is heard only in later ones.
    #[inline(never)]
    fn sample_with_edge(&mut self, context: &Context, line: &Line) -> f32 {
        let [phase, width, sync] = self.held();
        self.leave_line(line);
        self.next_sample(context, 0.0, &Controls { phase, width, sync, tuning: [0.0; 2] })
    }

    /// A chunk along `line`, which takes on a new increment at its start. The low-pass leaves such
    /// a sudden bend alone.
    #[inline(always)]
    pub fn steady(
        &mut self,
        context: &Context,
        line: &mut Line,
        increment: i64,
        tuning: &[Signal; 2],
        out: &mut [[f32; LANES]],
    ) {
        vectorize_sized!(context.isa, out == CHUNK / LANES, |simd| self.draw_line(
            simd,
            context.rate,
            (line, increment),
            *tuning,
            out
        ));
    }

    #[inline(always)]
    fn draw_line<S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        (line, increment): (&mut Line, i64),
        tuning: [Signal; 2],
        out: &mut [[f32; LANES]],
    ) {
        let (old, new, len) =
            (*line, Line { increment, ..*line }, out.len().min(CHUNK / LANES) * LANES);
        *line = Line { phase: advanced(new.phase, increment, len as i64), ..new };
        // The wave comes first: it keeps the processor busy while it learns whether there are edges.
        let (mut naive, width) = (Aligned([0.0; _]), Ints::splat(simd, new.width));
        let mut glide = Glide::new(simd, new.back(lag(N)), increment);
        for at in vectors(len) {
            store(W::values(glide.next(), width), &mut naive.0, at);
        }
        let mut canvas = Default::default();
        let mut bend = 0;
        self.filter.begin(simd, &mut canvas, rate, tuning, len);
        if old.increment != increment {
            bend = lag(N) + 1;
            let before = W::values(Glide::new(simd, old.back(lag(N)), old.increment).next(), width);
            store(
                lane_numbers(simd).simd_lt(bend as i32).select(before, load(simd, &naive.0, 0)),
                &mut naive.0,
                0,
            );
            self.draw_edges(simd, &mut canvas, &old, 0..bend);
        }
        self.draw_edges(simd, &mut canvas, &new, bend..len);
        self.filter.finish(simd, &mut canvas, &naive, out);
    }

    #[inline(always)]
    fn draw_edges<S: Simd>(
        &self,
        simd: S,
        canvas: &mut F::Canvas<'_, S>,
        line: &Line,
        samples: std::ops::Range<usize>,
    ) {
        let start = line.back(lag(N) + 1 - samples.start);
        predict::<W>(
            start,
            line.increment,
            line.width,
            samples.end - samples.start,
            #[inline(always)]
            |interval, edge| {
                self.filter.draw_edge(simd, canvas, samples.start + interval, edge);
            },
        );
    }
}
