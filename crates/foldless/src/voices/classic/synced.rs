//! Plays a line under a sync master. Each restart only shifts the line, so the edges between restarts
//! are still predicted.

use super::controls::Controls;
use super::line::{Line, Pace, Straight};
use super::plain::State;
use crate::edges::edge::{Edge, Naive};
use crate::edges::finder::EdgeFinder;
use crate::edges::lone;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::curve::Curve;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::lag;
use crate::phase::accumulator::{FINE_BITS, position};
use crate::phase::path::Interval;
use crate::phase::position::Point;
use crate::simd::vectors::*;
use crate::voices::voice::Context;
use std::ops::Range;

impl<W: Wave, F: Filter, const N: usize> State<W, F, N> {
    /// A chunk along a line with no ramp, which takes on a new pace at its start.
    #[inline(always)]
    pub fn synced<S: Simd>(
        &mut self,
        simd: S,
        context: &Context,
        (straight, pace): (&mut Straight, Pace),
        chunk: &Chunk,
        out: &mut [[f32; LANES]],
    ) {
        let (Self { edges, filter, sync, .. }, len) = (self, out.len().min(CHUNK / LANES) * LANES);
        let restarts = sync.scan(simd, &chunk.0[Controls::<f32>::count::<W, F>() - 1], len);
        let (mut canvas, mut naive) = (Default::default(), Aligned([0.0; _]));
        filter.begin(simd, &mut canvas, context.rate, Controls::tuning::<W, F>(chunk, len), len);

        // A stretch ends at a restart, or where the new pace comes to be heard.
        let (line, bend) = (&mut straight.line, lag(N) + 1);
        let mut ends = restarts.samples | u64::from(line.pace != pace) << bend;
        let (mut start, mut first_edge) = (0, 0);
        loop {
            let end = set_bits(ends).next().unwrap_or(len);
            Self::trace_stretch(simd, line, start..end, &mut naive);
            Self::draw_edges(simd, filter, &mut canvas, line, first_edge..end);
            if end >= bend {
                line.pace = pace;
            }
            if ends == 0 {
                break;
            }
            (start, first_edge, ends) = (end, end, ends & (ends - 1));
            if let Some(time) = restarts.at(end) {
                Self::restart_line(
                    simd,
                    edges,
                    (line, straight.offset),
                    (end, time),
                    #[inline(always)]
                    |edge| filter.draw_edge(simd, &mut canvas, end, edge),
                );
                first_edge += 1;
            }
        }
        *line = line.after(len as i64);
        straight.held[2] = sync.resting();
        filter.finish(simd, &mut canvas, &naive, out);
    }

    /// Writes these samples of the naive wave, and any after them in their last vector.
    #[inline(always)]
    fn trace_stretch<S: Simd>(
        simd: S,
        line: &Line,
        samples: Range<usize>,
        Aligned(naive): &mut Naive,
    ) {
        let first = samples.start % CHUNK / LANES * LANES;
        let earlier: Floats<S> = load(simd, naive, first);
        Self::trace_line(
            simd,
            &line.after(first as i64),
            samples.end - first,
            #[inline(always)]
            |at, wave| store(wave, naive, (first + at) % CHUNK),
        );
        let is_earlier = lane_numbers(simd).simd_lt((samples.start % LANES) as i32);
        store(is_earlier.select(earlier, load(simd, naive, first)), naive, first);
    }

    /// Sets the line back at a restart before a sample, and draws that interval.
    #[inline(always)]
    fn restart_line<S: Simd>(
        simd: S,
        edges: &mut EdgeFinder<W>,
        (line, offset): (&mut Line, i32),
        (sample, time): (usize, f32),
        mut draw: impl FnMut(Edge),
    ) {
        let [from, to] =
            [-1, 0].map(|back| position(line.after(Self::HEARD + back + sample as i64).phase));
        let (phase, origin, width) = (Curve::line(from, to), edges.origin, line.width);
        let setback = phase.at(time).wrapping_sub(offset);
        line.phase = line.phase.wrapping_sub(i64::from(setback) << FINE_BITS);

        let points = [from, phase.at(time), offset, to.wrapping_sub(setback)];
        if let Some(edge) = lone::restart::<W>(points.map(|phase| Point { phase, width }), time) {
            edges.origin = origin.wrapping_add(setback);
            return draw(edge);
        }
        edges.skip_to(Point { phase: from.wrapping_add(origin), width });
        let interval = Interval {
            travel: phase.lowered(offset.wrapping_sub(origin)),
            offset: Curve::line(offset, offset),
            width: Curve::line(width, width),
        };
        edges.examine(&interval, Some(time), &mut |edge| {
            out_of_line(
                simd,
                #[inline(always)]
                || draw(edge),
            )
        });
    }
}
