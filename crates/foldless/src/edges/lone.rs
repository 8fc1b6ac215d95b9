//! The usual case: the path goes one way through an interval, and passes one edge at most. Four such
//! intervals are timed at once.

use crate::inputs::curve::{END, START, TERMS};
use crate::inputs::trace::{Trace, lag};
use crate::phase::position::{CYCLE, Point};
use crate::simd::vectors::*;
use fearless_simd::{f32x4, i32x4, mask32x4};

pub const BATCH: usize = 4;

/// A width this near to 0 or 1 may be clipped between two samples.
const NEAR_LIMIT: i32 = CYCLE / 1024;

/// What became of a batch of curves. The masks have a bit for each.
pub struct Timed {
    /// Those that are the usual case. Nothing else here says anything of the others.
    pub sure: u64,
    /// Those that pass a whole cycle, and when.
    pub crossing: u64,
    pub times: [f32; BATCH],
}

/// The positions of a batch of intervals: at their starts, and at their ends.
pub type Ends<S> = [i32x4<S>; 2];

/// Those of the intervals that a track of length `N` reads at these samples.
#[inline(always)]
pub fn ends<S: Simd, const N: usize>(
    simd: S,
    trace: Trace,
    [a, b, c, d]: [usize; BATCH],
) -> Ends<S> {
    let (firsts, seconds) = (
        trace.four(simd, a, lag(N) + 1).zip_low(trace.four(simd, c, lag(N) + 1)),
        trace.four(simd, b, lag(N) + 1).zip_low(trace.four(simd, d, lag(N) + 1)),
    );
    firsts.interleave(seconds).into()
}

/// For each interval, the curve that may pass a whole cycle. The masks have a bit for each.
pub struct Crossings<S: Simd> {
    pub ends: Ends<S>,
    /// Those that are the phase less the width. The others are the phase.
    pub at_width: u64,
    /// Those whose interval can have no other edge.
    pub alone: u64,
}

impl<S: Simd> Crossings<S> {
    #[inline(always)]
    pub fn at_start_or_width(phases: Ends<S>, widths: Ends<S>, margins: Point) -> Self {
        let leads = [phases[0] - widths[0], phases[1] - widths[1]];
        let (no_wrap, no_fall) =
            (stays(phases, margins.phase), stays(leads, margins.phase + margins.width));
        let off_middle = (widths[0] - CYCLE / 2).abs().max((widths[1] - CYCLE / 2).abs());
        let inside = off_middle.simd_lt(CYCLE / 2 - NEAR_LIMIT - margins.width);
        Self {
            ends: [no_wrap.select(leads[0], phases[0]), no_wrap.select(leads[1], phases[1])],
            at_width: no_wrap.to_bitmask(),
            alone: ((no_wrap | no_fall) & inside).to_bitmask(),
        }
    }
}

/// Whether curves that keep within a margin of their lines surely stay in one cycle.
#[inline(always)]
fn stays<S: Simd>([from, to]: Ends<S>, margin: i32) -> mask32x4<S> {
    let outwards = ((to - from) >> 31) ^ margin;
    (((from - outwards) ^ (to + outwards)) & -CYCLE).simd_eq(0)
}

/// Times curves between these ends. Their `bends` take them at most `margin` from their straight lines.
#[inline(always)]
pub fn time<S: Simd>(
    [from, to]: Ends<S>,
    bends: Option<&[Floats<S>; BATCH]>,
    margin: i32,
) -> Timed {
    let boundary = (from + CYCLE / 2) & -CYCLE;
    let (from, to) = (from - boundary, to - boundary);
    let [first, last, step]: [f32x4<S>; 3] =
        [from.to_float(), to.to_float(), (to - from).to_float()];
    let crossing = (from ^ to).simd_lt(0).to_bitmask();
    let mut sure = step.abs().simd_lt((CYCLE / 2 - margin.min(CYCLE)) as f32).to_bitmask();
    let mut times = -(first / step) + START;
    if let Some(bends) = bends {
        // Neighbouring curves differ a little where they meet, so the ends must be clear of the edge.
        let clearance = (512 + margin / 256) as f32;
        let mut terms = transposed(bends);
        let [early, late] = leans(&terms);
        let clear = (first.abs() - early.abs()).min(last.abs() - late.abs()).simd_gt(clearance);
        terms[0] += (first + last) * 0.5;
        terms[1] += step;
        let swing = swing(&terms) / terms[1].abs();
        sure &= (clear & swing.simd_lt(1.0)).to_bitmask();
        sure &= refine(&terms, swing, &mut times, sure & crossing);
    }
    Timed { sure, crossing, times: times.max(START).min(END).to_array() }
}

/// How far a bend moves the start and the end.
#[inline(always)]
fn leans<S: Simd>(terms: &[f32x4<S>; TERMS]) -> [f32x4<S>; 2] {
    let [mut even, mut odd] = [terms[TERMS - 2], terms[TERMS - 1]];
    for pair in (0..TERMS / 2 - 1).rev() {
        (even, odd) = (even.mul_add(0.25, terms[2 * pair]), odd.mul_add(0.25, terms[2 * pair + 1]));
    }
    [odd.mul_add(START, even), odd.mul_add(END, even)]
}

/// More than the slope can differ from that in the middle.
#[inline(always)]
fn swing<S: Simd>([_, _, a, b, c, d, e, f]: &[f32x4<S>; TERMS]) -> f32x4<S> {
    ((c.abs() + d.abs()) + (e.abs() + f.abs())).mul_add(0.5, a.abs() + b.abs()) * 1.1
}

/// Moves `times` to where the polynomials pass 0, by Halley's method. One step is nearly always
/// enough. `swing` is a share of the slope. Returns a mask without those of the `wanted` lanes that did not settle.
#[inline(always)]
fn refine<S: Simd>(
    terms: &[f32x4<S>; TERMS],
    swing: f32x4<S>,
    times: &mut f32x4<S>,
    wanted: u64,
) -> u64 {
    let mut unsettled = 0;
    for _ in 0..4 {
        let time = times.max(START).min(END);
        // Estrin's way, in pairs: the wait for this is a large part of an edge's cost.
        let ([a, b, c, d, e, f, g, h], square) = (*terms, time * time);
        let (low, high) =
            (d.mul_add(time, c), h.mul_add(time, g).mul_add(square, f.mul_add(time, e)));
        let value = high.mul_add(square * square, low.mul_add(square, b.mul_add(time, a)));
        let (low, high) = (
            (e * 4.0).mul_add(time, d * 3.0),
            (h * 7.0).mul_add(square, (g * 6.0).mul_add(time, f * 5.0)),
        );
        let slope = high.mul_add(square * square, low.mul_add(square, (c + c).mul_add(time, b)));
        // The last two terms hardly count here.
        let curving = (f * 10.0).mul_add(time, e * 6.0).mul_add(square, (d * 3.0).mul_add(time, c));
        let shift = value * slope / (slope * slope - value * curving);
        *times = time - shift;
        // What is left after a step is less than this.
        let error = (shift * swing) * (shift * shift);
        unsettled = wanted & !error.abs().simd_lt(2e-6).to_bitmask();
        if unsettled == 0 {
            break;
        }
    }
    !unsettled
}

/// From a vector for each curve to one for each term.
#[inline(always)]
fn transposed<S: Simd>(bends: &[Floats<S>; BATCH]) -> [f32x4<S>; TERMS] {
    let (a, b, c, d) = (bends[0].split(), bends[1].split(), bends[2].split(), bends[3].split());
    let ([e, f, g, h], [i, j, k, l]) =
        (transposed_half([a.0, b.0, c.0, d.0]), transposed_half([a.1, b.1, c.1, d.1]));
    [e, f, g, h, i, j, k, l]
}

#[inline(always)]
fn transposed_half<S: Simd>([a, b, c, d]: [f32x4<S>; 4]) -> [f32x4<S>; 4] {
    let ((p, q), (r, s)) = (a.interleave(c), b.interleave(d));
    let ((first, second), (third, fourth)) = (p.interleave(r), q.interleave(s));
    [first, second, third, fourth]
}
