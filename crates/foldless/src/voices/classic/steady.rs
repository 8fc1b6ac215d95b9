//! Constant inputs: the path is a straight line, so its edges are predicted and its tracks are not
//! kept.

use super::plain::State;
use crate::edges::prediction::predict;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::track::lag;
use crate::phase::accumulator::{FINE_BITS, Glide, advanced, position};
use crate::phase::position::{CYCLE, Point, clipped};
use crate::simd::vectors::*;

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

    /// The line that the path has been on, given its increment.
    pub fn to_line(&self, increment: i64) -> Line {
        let phase = self.path.phasor.accumulator.wrapping_add(self.lead());
        Line { phase, increment, width: clipped(self.path.width.back(0)) }
    }

    /// Brings the path up to date.
    pub fn leave_line(&mut self, line: &Line) {
        let travel = Line { phase: line.phase.wrapping_sub(self.lead()), ..*line };
        self.path.phasor.accumulator = travel.phase;
        self.path.phasor.travel.straighten(|count| position(travel.back(count + 1)));
        let [_, now] = self.path.ends();
        self.edges.skip_to(now);
    }

    /// The next sample, unless an edge comes before it.
    #[inline(always)]
    pub fn try_steady_sample(&mut self, line: &mut Line) -> Option<f32> {
        let [from, to] = [lag(N) + 1, lag(N)].map(|samples| position(line.back(samples)));
        let mut passed = from ^ to;
        if W::HAS_WIDTH {
            passed |= from.wrapping_sub(line.width) ^ to.wrapping_sub(line.width);
        }
        (passed & -CYCLE == 0).then(|| {
            let point = Point { phase: to & (CYCLE - 1), width: line.width };
            line.phase = line.phase.wrapping_add(line.increment);
            self.filter.next(W::value(point, point.phase < point.width))
        })
    }

    /// A chunk along `line`, which takes on a new increment at its start. The low-pass leaves such
    /// a sudden bend alone.
    #[inline(always)]
    pub fn steady<S: Simd>(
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
        let (mut canvas, mut bend) = (self.filter.begin(simd), 0);
        self.filter.tune_chunk(simd, &mut canvas, rate, tuning, len);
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
