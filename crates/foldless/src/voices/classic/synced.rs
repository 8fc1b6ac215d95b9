//! Plays a line under a sync master. Each restart only shifts the line, so the edges between restarts
//! are still predicted.

use super::controls::Controls;
use super::line::{Line, Pace, Straight};
use super::plain::State;
use crate::edges::edge::Edge;
use crate::edges::lone::{self, Lone};
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::curve::Curve;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::lag;
use crate::phase::accumulator::{FINE_BITS, position};
use crate::phase::path::Interval;
use crate::phase::position::Point;
use crate::phase::sync_detector::ChunkRestarts;
use crate::simd::vectors::*;
use crate::voices::voice::Context;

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
        let (len, mut restarts) = (out.len().min(CHUNK / LANES) * LANES, None);
        let master = chunk.signal(Controls::<f32>::count::<W, F>() - 1, len);
        self.sync.scan(simd, master, len, &mut restarts);
        straight.held[2] = self.sync.resting();

        let (mut canvas, mut naive) = (Default::default(), Aligned([0.0; _]));
        self.filter.begin(
            simd,
            &mut canvas,
            context.rate,
            Controls::tuning::<W, F>(chunk, len),
            len,
        );
        // A stretch ends at a restart, or where the new pace comes to be heard.
        let (line, bend) = (&mut straight.line, lag(N) + 1);
        let restarting = restarts.as_ref().map_or(0, ChunkRestarts::samples);
        let mut ends = restarting | u64::from(line.pace != pace) << bend;
        let mut start = 0;
        loop {
            let end = set_bits(ends).next().unwrap_or(len);
            Self::trace_line(
                simd,
                &line.after(start as i64),
                end - start,
                #[inline(always)]
                |at, wave| store(wave, &mut naive.0, start + at),
            );
            self.draw_edges(simd, &mut canvas, line, start..end);
            if end >= bend {
                line.pace = pace;
            }
            if ends == 0 {
                break;
            }
            (start, ends) = (end, ends & (ends - 1));
            if let Some(time) = restarts.as_ref().and_then(|all| all.at(end)) {
                naive.0[end] =
                    self.restart_line(simd, &mut canvas, (line, straight.offset), end, time);
                start += 1;
            }
        }
        *line = line.after(len as i64);
        store(Floats::splat(simd, 0.0), &mut naive.0, len);
        self.filter.finish(simd, &mut canvas, &naive, out);
    }

    /// Draws the interval before a sample, which has a restart, and returns the naive wave at its end.
    #[inline(always)]
    fn restart_line<S: Simd>(
        &mut self,
        simd: S,
        canvas: &mut F::Canvas<'_, S>,
        (line, offset): (&mut Line, i32),
        sample: usize,
        time: f32,
    ) -> f32 {
        let (Self { edges, filter, .. }, width) = (self, line.width);
        let [from, to] =
            [-1, 0].map(|back| position(line.after(Self::HEARD + back + sample as i64).phase));
        let (phase, origin) = (Curve::line(from, to), edges.origin);
        let setback = phase.at(time).wrapping_sub(offset);
        line.phase = line.phase.wrapping_sub(i64::from(setback) << FINE_BITS);

        let points = [from, phase.at(time), offset, to.wrapping_sub(setback)];
        if let Lone::One(edge) =
            lone::restart::<W>(points.map(|phase| Point { phase, width }), time)
        {
            filter.draw_edge(simd, canvas, sample, edge);
            edges.origin = origin.wrapping_add(setback);
            return edges.skip_to(Point { phase: to.wrapping_add(origin), width });
        }
        edges.skip_to(Point { phase: from.wrapping_add(origin), width });
        let interval = Interval {
            travel: phase.lowered(offset.wrapping_sub(origin)),
            offset: Curve::line(offset, offset),
            width: Curve::line(width, width),
        };
        edges.examine(&interval, Some(time), &mut |edge: Edge| {
            out_of_line(
                simd,
                #[inline(always)]
                || filter.draw_edge(simd, canvas, sample, edge),
            )
        })
    }
}
