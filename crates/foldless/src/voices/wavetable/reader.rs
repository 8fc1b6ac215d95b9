//! Reads a table between two frames, a vector of samples at a time.
//!
//! The places of a whole chunk are written out first. Then each sample's four floats are read together,
//! and transposed: gathers are far slower.

use super::places::{Places, frame_at};
use crate::inputs::signal::CHUNK;
use crate::simd::vectors::*;
use crate::tables::interpolator;
use crate::tables::prepared::TableView;
use std::mem::MaybeUninit;
use std::ops::Range;

/// Where in a table it is read.
#[derive(Clone, Copy)]
pub enum Pos<T> {
    /// In 0..=1.
    Held(f32),
    Moving(T),
}

/// Fills the vectors of `out` that start in `span`. For each, `locate` is given where its frames start,
/// and finds its places. `value` then gives a weighted sum of what a reader reads there. A moving pos
/// goes to `frames`, which answers as `frames_at` does.
#[inline(always)]
pub fn read<S: Simd, T, P>(
    simd: S,
    (table, pos, frames): (&TableView, Pos<T>, impl Fn(&T, usize) -> (Ints<S>, Floats<S>)),
    span: Range<usize>,
    out: &mut [f32; CHUNK],
    mut locate: impl FnMut(usize, Ints<S>) -> P,
    value: impl Fn(Reader<S>, &P) -> Floats<S>,
) {
    // So that one comparison checks a place, for both frames.
    let [these, next] = table.frames_and_next();
    let Some(last) = next.len().checked_sub(4) else { return };
    let reader = Reader { simd, these, next, last, shares: Shares::None };
    // Each way of mixing gets a loop of its own.
    let (frame, share) = match pos {
        Pos::Held(pos) => frame_at(table, pos),
        Pos::Moving(_) if table.frames() == 1 => (0, 0.0),
        Pos::Moving(pos) => {
            let mut rooms = [const { MaybeUninit::uninit() }; _];
            let all = lay_out(
                span.clone(),
                &mut rooms,
                #[inline(always)]
                |at| {
                    let (frames, shares) = frames(&pos, at);
                    (locate(at, frames), Aligned(shares.to_array()))
                },
            );
            return fill(
                span,
                &all,
                out,
                #[inline(always)]
                |(places, shares)| {
                    value(Reader { shares: Shares::Each(&shares.0), ..reader }, places)
                },
            );
        }
    };
    let (frames, mut rooms) =
        (Ints::splat(simd, frame as i32), [const { MaybeUninit::uninit() }; _]);
    let all = lay_out(
        span.clone(),
        &mut rooms,
        #[inline(always)]
        |at| locate(at, frames),
    );
    if share == 0.0 {
        return fill(
            span,
            &all,
            out,
            #[inline(always)]
            |places| value(reader, places),
        );
    }
    let weight = (1.0 - share).max(1e-9);
    let reader = Reader { shares: Shares::Ratio(share / weight), ..reader };
    fill(
        span,
        &all,
        out,
        #[inline(always)]
        |places| value(reader, places) * weight,
    );
}

/// Keeps what `each` gives for the vectors that start in `span`. An array of those would be cleared first.
#[inline(always)]
fn lay_out<P>(
    span: Range<usize>,
    rooms: &mut [MaybeUninit<P>; CHUNK / LANES],
    mut each: impl FnMut(usize) -> P,
) -> [Option<&P>; CHUNK / LANES] {
    let mut all = [None; _];
    for (at, room) in starts_in(span).zip(rooms) {
        all[at / LANES] = Some(&*room.write(each(at)));
    }
    all
}

#[inline(always)]
fn fill<S: Simd, P>(
    span: Range<usize>,
    all: &[Option<&P>; CHUNK / LANES],
    out: &mut [f32; CHUNK],
    each: impl Fn(&P) -> Floats<S>,
) {
    for at in starts_in(span) {
        let Some(places) = all[at / LANES] else { break };
        store(each(places), out, at);
    }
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
    /// Over the first one's, which is left to be applied to the result.
    Ratio(f32),
    Each(&'a [f32; LANES]),
}

impl<S: Simd> Reader<'_, S> {
    #[inline(always)]
    pub fn at(self, places: &Places) -> Floats<S> {
        let Some(around) = self.around(places) else { return Floats::splat(self.simd, 0.0) };
        interpolator::value(around, places.times.simd_into(self.simd))
    }

    /// Its change from one sample of the row to the next.
    #[inline(always)]
    pub fn slope_at(self, places: &Places) -> Floats<S> {
        let Some(around) = self.around(places) else { return Floats::splat(self.simd, 0.0) };
        interpolator::slope(around, places.times.simd_into(self.simd))
    }

    #[inline(always)]
    fn around(self, Places { starts, .. }: &Places) -> Option<[Floats<S>; 4]> {
        let (simd, mut pairs) = (self.simd, [Floats::splat(self.simd, 0.0); FEW]);
        for (lane, pair) in pairs.iter_mut().enumerate() {
            let [early, late] = [starts[lane], starts[lane + FEW]].map(|at| at as u32 as usize);
            if early > self.last || late > self.last {
                return None;
            }
            let (these, next) =
                (fours(simd, self.these, early, late), fours(simd, self.next, early, late));
            *pair = match self.shares {
                Shares::None => these,
                Shares::Ratio(ratio) => next.mul_add(ratio, these),
                Shares::Each(&shares) => {
                    let shares = transposed_halves([Floats::simd_from(simd, shares); FEW]);
                    (next - these).mul_add(shares[lane], these)
                }
            };
        }
        Some(transposed_halves(pairs))
    }
}

/// The four floats of two samples, side by side.
#[inline(always)]
fn fours<S: Simd>(simd: S, frame: &[f32], early: usize, late: usize) -> Floats<S> {
    load::<S, FewFloats<S>>(simd, frame, early).combine(load::<S, FewFloats<S>>(simd, frame, late))
}

/// The first sample of each vector that starts in a part of a chunk.
#[inline(always)]
pub fn starts_in(span: Range<usize>) -> impl Iterator<Item = usize> {
    (span.start / LANES..span.end.min(CHUNK).div_ceil(LANES))
        .map(|vector| vector % (CHUNK / LANES) * LANES)
}
