//! Plays a line. Its edges are predicted, not searched for.

use super::controls::Controls;
use super::line::{Line, Pace, Straight};
use super::plain::State;
use crate::edges::prediction::predict;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::lag;
use crate::phase::accumulator::{Glide, position};
use crate::phase::position::{CYCLE, Point};
use crate::simd::isa::vectorize_sized;
use crate::simd::vectors::*;
use crate::voices::voice::Context;

impl<W: Wave, F: Filter, const N: usize> State<W, F, N> {
    /// From the next sample to the one that is heard then.
    pub const HEARD: i64 = -(lag(N) as i64);

    /// Any number of samples along a line with no ramp.
    #[inline(never)]
    pub fn steady_block(&mut self, context: &Context, straight: &mut Straight, out: &mut [f32]) {
        let (whole, rest) = out.as_chunks_mut();
        for vectors in whole.chunks_mut(CHUNK / LANES) {
            let line = &mut straight.line;
            self.steady(context, line, line.pace, &[], vectors);
        }
        rest.fill_with(|| self.steady_sample(context, straight));
    }

    /// The next sample along such a line.
    #[inline(always)]
    pub fn steady_sample(&mut self, context: &Context, straight: &mut Straight) -> f32 {
        let line = Line { pace: straight.line.pace.unstretched(), ..straight.line };
        let sample = if !line.after(Self::HEARD - 1).has_edge::<W>(1) {
            let phase = position(line.after(Self::HEARD).phase) & (CYCLE - 1);
            let point = Point { phase, width: line.width };
            self.filter.next(W::value(point, point.phase < point.width))
        } else {
            self.sample_with_edge(context, straight)
        };
        straight.line.phase = line.phase.wrapping_add(line.pace.phase);
        sample
    }

    /// On the plain path. A sample's own freq is heard only in later ones.
    #[inline(never)]
    fn sample_with_edge(&mut self, context: &Context, straight: &Straight) -> f32 {
        self.leave_line(straight);
        self.next_sample(context, 0.0, &Controls::held::<F>(straight.held).unwrap_or_default())
    }

    /// A chunk along `line`, which takes on a new pace at its start. The low-pass leaves such
    /// a sudden bend alone. Of the inputs it reads only cutoff and res.
    #[inline(always)]
    pub fn steady(
        &mut self,
        context: &Context,
        line: &mut Line,
        pace: Pace,
        inputs: &[Signal],
        out: &mut [[f32; LANES]],
    ) {
        let (rate, tuning) =
            (context.rate, Controls::tuning::<W, F>(&Chunk(inputs), out.len() * LANES));
        // The cheapest chunks are worth copies for short blocks, which know that the width is still.
        if F::TUNABLE || line.pace.of::<W>().width | pace.of::<W>().width != 0 {
            vectorize_sized!(context.isa, out in [CHUNK / LANES], |simd| {
                self.draw_line(simd, rate, (line, pace, Pace::of::<W>), tuning, out)
            });
        } else {
            vectorize_sized!(context.isa, out in [CHUNK / LANES, 4, 2], |simd| {
                self.draw_line(simd, rate, (line, pace, Pace::unstretched), Default::default(), out)
            });
        }
    }

    /// `known` tells the compiler what it can of a pace.
    #[inline(always)]
    fn draw_line<S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        (line, pace, known): (&mut Line, Pace, impl Fn(Pace) -> Pace),
        tuning: [Signal; 2],
        out: &mut [[f32; LANES]],
    ) {
        let (old, pace) = (Line { pace: known(line.pace), ..*line }, known(pace));
        let (new, len) = (Line { pace, ..old }, out.len().min(CHUNK / LANES) * LANES);
        Line { phase: line.phase, width: line.width, .. } = new.after(len as i64);
        line.pace = pace;
        // The wave comes first: it keeps the processor busy while it learns whether there are edges.
        let mut naive = Aligned([0.0; _]);
        Self::trace_line(
            simd,
            &new,
            len,
            #[inline(always)]
            |at, wave| store(wave, &mut naive.0, at),
        );
        let mut canvas = Default::default();
        let mut bend = 0;
        self.filter.begin(simd, &mut canvas, rate, tuning, len);
        if old.pace != pace {
            bend = lag(N) + 1;
            let (is_old, newer) =
                (lane_numbers(simd).simd_lt(bend as i32), load(simd, &naive.0, 0));
            Self::trace_line(
                simd,
                &old,
                LANES,
                #[inline(always)]
                |_, wave| store(is_old.select(wave, newer), &mut naive.0, 0),
            );
            if old.after(Self::HEARD - 1).has_edge::<W>(bend) {
                let (filter, canvas) = (&self.filter, &mut canvas);
                out_of_line(
                    simd,
                    #[inline(always)]
                    move || Self::draw_edges(simd, filter, canvas, &old, 0..lag(N) + 1),
                );
            }
        }
        Self::draw_edges(simd, &self.filter, &mut canvas, &new, bend..len);
        self.filter.finish(simd, &mut canvas, &naive, out);
    }

    /// Calls `each` with the vectors of the naive wave, and where they start.
    #[inline(always)]
    pub fn trace_line<S: Simd>(
        simd: S,
        line: &Line,
        len: usize,
        mut each: impl FnMut(usize, Floats<S>),
    ) {
        let stretch = line.pace.width;
        let mut widths = (lane_numbers(simd) + Self::HEARD as i32) * stretch + line.width;
        let mut glide = Glide::new(simd, line.after(Self::HEARD).phase, line.pace.phase);
        for at in vectors(len) {
            each(at, W::values(glide.next(), widths));
            widths += stretch * LANES as i32;
        }
    }

    #[inline(always)]
    pub fn draw_edges<S: Simd>(
        simd: S,
        filter: &F,
        canvas: &mut F::Canvas<'_, S>,
        line: &Line,
        samples: std::ops::Range<usize>,
    ) {
        let Line { phase, width, pace, .. } = line.after(Self::HEARD - 1 + samples.start as i64);
        predict::<W>(
            [phase, pace.phase],
            [width, pace.width],
            samples.end - samples.start,
            #[inline(always)]
            |interval, edge| {
                filter.draw_edge(simd, canvas, samples.start + interval, edge);
            },
        );
    }
}
