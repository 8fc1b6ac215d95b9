//! Finds the edges of a whole chunk. Vectors fill in the naive wave and pass over the intervals
//! that are far from any edge. The others are examined just as on the plain path.

use super::edge::{Edge, Naive};
use super::finder::{EdgeFinder, nearness};
use super::waves::Wave;
use crate::inputs::curve::Curve;
use crate::inputs::signal::CHUNK;
use crate::inputs::track::{Trace, lag};
use crate::phase::path::{Traces, limited};
use crate::phase::position::CYCLE_BITS;
use crate::phase::sync_detector::ChunkRestarts;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;
use std::ops::Range;

/// The path over a chunk, for tracks of length `N`.
pub struct Scan<'a, const N: usize, T> {
    pub isa: InstructionSet,
    pub len: usize,
    pub traces: Traces<'a>,
    /// Gives the travel over the interval that is read at a sample.
    pub travel: T,
    pub restarts: Option<&'a ChunkRestarts>,
}

impl<const N: usize, T: Fn(usize) -> Curve> Scan<'_, N, T> {
    /// Writes the naive wave, and calls `draw` with each edge and the sample that follows it.
    #[inline(always)]
    pub fn run<S: Simd, W: Wave>(
        &self,
        simd: S,
        finder: &mut EdgeFinder<W>,
        naive: &mut Naive,
        mut draw: impl FnMut(usize, Edge),
    ) {
        let (len, restarting) =
            (self.len.min(CHUNK), self.restarts.map_or(0, ChunkRestarts::samples));
        // From one restart to the next, since each moves the phase of all the samples after it.
        let mut next = 0;
        while next < len {
            let end = len.min(next + (restarting >> next).trailing_zeros() as usize + 1);
            let suspects = self.fill::<S, W>(simd, finder.origin, next..end, naive) | restarting;
            while next < end {
                let skipped =
                    if finder.is_busy() { 0 } else { (suspects >> next).trailing_zeros() };
                let sample = end.min(next + skipped as usize);
                if sample > next {
                    finder.skip_to(self.traces.point(sample, lag(N) + 1));
                }
                if sample < end {
                    naive.0[sample] = self.examine(simd, finder, sample, &mut draw);
                }
                next = end.min(sample + 1);
            }
        }
    }

    /// Writes the naive wave at these samples, and returns a bit for each that may follow an edge.
    #[inline(always)]
    fn fill<S: Simd, W: Wave>(
        &self,
        simd: S,
        origin: i32,
        samples: Range<usize>,
        naive: &mut Naive,
    ) -> u64 {
        // Told so, the compiler takes all that follows from a still input out of the loop.
        let Traces { offset, width, .. } = self.traces;
        let level = |trace: Trace| trace.sample(0, 0);
        if offset.is_still() && width.is_still() {
            self.fill_with::<S, W>(
                simd,
                origin,
                Some([level(offset), level(width)]),
                samples,
                naive,
            )
        } else {
            self.fill_with::<S, W>(simd, origin, None, samples, naive)
        }
    }

    #[inline(always)]
    fn fill_with<S: Simd, W: Wave>(
        &self,
        simd: S,
        origin: i32,
        still: Option<[i32; 2]>,
        samples: Range<usize>,
        naive: &mut Naive,
    ) -> u64 {
        let Traces { travel, offset, width } = self.traces;
        let (margins, mut at, mut suspects) = (W::margins(self.traces.margins()), samples.start, 0);
        let margins = [Ints::splat(simd, margins.phase), Ints::splat(simd, margins.width)];
        while at < samples.end.min(CHUNK) {
            let (mut phases, mut widths) = (margins, margins);
            for (end, delay) in [lag(N) + 1, lag(N)].into_iter().enumerate() {
                let (offset, width) = match still {
                    Some([offset, width]) => (Ints::splat(simd, offset), Ints::splat(simd, width)),
                    None => (offset.vector(simd, at, delay), width.vector(simd, at, delay)),
                };
                (phases[end], widths[end]) =
                    (travel.vector(simd, at, delay) + (offset - origin), width);
            }
            store(W::values(phases[1], widths[1]), &mut naive.0, at);
            let far = (nearness::<W, _>(phases, widths, margins) >> CYCLE_BITS).simd_eq(0);
            suspects |= (!far).to_bitmask() << at;
            at += LANES;
        }
        suspects
    }

    /// Draws the edges before a sample, and returns the naive wave there.
    #[inline(always)]
    fn examine<S: Simd, W: Wave>(
        &self,
        simd: S,
        finder: &mut EdgeFinder<W>,
        sample: usize,
        draw: &mut impl FnMut(usize, Edge),
    ) -> f32 {
        let Self { isa, traces, .. } = self;
        let (travel, restart) =
            ((self.travel)(sample), self.restarts.and_then(|all| all.at(sample)));
        if restart.is_none() && !finder.is_busy() {
            let width = if W::HAS_WIDTH {
                limited(traces.width.curve::<N>(*isa, sample))
            } else {
                Curve::line(0, 0)
            };
            if let Some((edge, naive)) =
                finder.try_lone_edge(&traces.phase::<N>(*isa, sample, &travel), &width)
            {
                if let Some(edge) = edge {
                    draw(sample, edge);
                }
                return naive;
            }
        }
        // Through `dyn`, so that the general case is compiled once for each wave.
        let mut draw = |edge| {
            out_of_line(
                simd,
                #[inline(always)]
                || draw(sample, edge),
            )
        };
        finder.examine(&traces.interval::<N>(*isa, sample, travel), restart, &mut draw)
    }
}
