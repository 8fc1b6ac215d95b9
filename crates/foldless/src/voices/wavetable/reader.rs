//! Reads a chunk of places in a table, between two frames.
//!
//! The places are written out first and then read four floats at a time: gathers are far slower.

use super::frames::Frames;
use super::places::Places;
use crate::inputs::signal::CHUNK;
use crate::simd::vectors::*;
use crate::tables::interpolator;
use crate::tables::prepared::TableView;
use fearless_simd::f32x4;
use std::ops::Range;

/// Fills the vectors of `out` that start in `span` with what `each` makes of a reader. Out of line, the
/// places come from memory and need not be picked out of vectors.
#[inline(always)]
pub fn read<S: Simd>(
    simd: S,
    (table, frames): (&TableView, Frames),
    span: Range<usize>,
    out: &mut [f32; CHUNK],
    each: impl Fn(Reader<S>, usize) -> Floats<S>,
) {
    let [these, next] = table.frames_and_next();
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            // So that one comparison checks a place, for both frames.
            let (these, Some(last)) = (&these[..next.len()], next.len().checked_sub(4)) else {
                return;
            };
            let reader = |shares| Reader { simd, these, next, last, shares };
            // Each gets a loop of its own.
            match frames {
                Frames::Held(_, 0.0) => reader(Shares::None).fill(span, out, each),
                Frames::Held(_, share) => reader(Shares::Held(share)).fill(span, out, each),
                Frames::Moving(sweep) => reader(Shares::Each(&sweep.shares)).fill(span, out, each),
            }
        },
    );
}

#[derive(Clone, Copy)]
pub struct Reader<'a, S> {
    simd: S,
    these: &'a [f32],
    next: &'a [f32],
    /// The last place that has four floats.
    last: usize,
    shares: Shares<'a>,
}

/// Those of the next frame.
#[derive(Clone, Copy)]
enum Shares<'a> {
    None,
    Held(f32),
    Each(&'a [f32; CHUNK]),
}

impl<S: Simd> Reader<'_, S> {
    #[inline(always)]
    fn fill(
        self,
        span: Range<usize>,
        out: &mut [f32; CHUNK],
        each: impl Fn(Reader<S>, usize) -> Floats<S>,
    ) {
        for at in starts_in(span) {
            store(each(self, at), out, at);
        }
    }

    /// The vector that starts at a sample.
    #[inline(always)]
    pub fn at(self, places: &Places, at: usize) -> Floats<S> {
        let Some(around) = self.around(places, at) else { return Floats::splat(self.simd, 0.0) };
        interpolator::value(around, load(self.simd, &places.times, at))
    }

    /// Its change from one sample of the row to the next.
    #[inline(always)]
    pub fn slope_at(self, places: &Places, at: usize) -> Floats<S> {
        let Some(around) = self.around(places, at) else { return Floats::splat(self.simd, 0.0) };
        interpolator::slope(around, load(self.simd, &places.times, at))
    }

    #[inline(always)]
    fn around(self, places: &Places, at: usize) -> Option<[Floats<S>; 4]> {
        let mut fours = [[f32x4::splat(self.simd, 0.0); 4]; 2];
        for (lane, four) in fours.as_flattened_mut().iter_mut().enumerate() {
            *four = self.four(places, at + lane)?;
        }
        let ([a, b, c, d], [e, f, g, h]) = (transposed(fours[0]), transposed(fours[1]));
        Some([a.combine(e), b.combine(f), c.combine(g), d.combine(h)])
    }

    /// The four floats around one sample.
    #[inline(always)]
    fn four(self, places: &Places, at: usize) -> Option<f32x4<S>> {
        let start = places.starts[at] as u32 as usize;
        if start > self.last {
            return None;
        }
        let (these, next): (f32x4<S>, f32x4<S>) =
            (load(self.simd, self.these, start), load(self.simd, self.next, start));
        Some(match self.shares {
            Shares::None => these,
            Shares::Held(share) => these.mul_add(1.0 - share, next * share),
            Shares::Each(shares) => (next - these).mul_add(shares[at], these),
        })
    }
}

/// The first sample of each vector that starts in a part of a chunk.
#[inline(always)]
pub fn starts_in(span: Range<usize>) -> impl Iterator<Item = usize> {
    (span.start / LANES..span.end.min(CHUNK).div_ceil(LANES))
        .map(|vector| vector % (CHUNK / LANES) * LANES)
}

/// Four samples' floats, as a vector for each of those.
#[inline(always)]
fn transposed<S: Simd>([a, b, c, d]: [f32x4<S>; 4]) -> [f32x4<S>; 4] {
    let ((p, q), (r, s)) = (a.interleave(c), b.interleave(d));
    let ((first, second), (third, fourth)) = (p.interleave(r), q.interleave(s));
    [first, second, third, fourth]
}
