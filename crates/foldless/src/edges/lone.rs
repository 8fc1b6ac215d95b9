//! The usual case: the path goes one way through an interval, and passes one edge at most.

use super::edge::{Edge, Edges};
use super::pieces::Piece;
use super::waves::Wave;
use crate::inputs::curve::{END, START};
use crate::inputs::curves::Curves;
use crate::phase::position::{CYCLE, Point};
use crate::simd::number::Number;
use crate::simd::vectors::*;

/// What a few intervals turn out to hold. Those in neither mask may not be the usual case.
pub struct Lone<S: Simd, T> {
    pub nothing: FewMask<S>,
    pub one: FewMask<S>,
    pub found: T,
}

/// When paths between two samples pass a whole cycle. Their bends take them at most `margin` from
/// their straight lines.
#[inline(always)]
pub fn crossings<S: Simd>(paths: &Curves<S>, margin: i32) -> Lone<S, FewFloats<S>> {
    let paths = Curves { start: paths.start - ((paths.start + CYCLE / 2) & -CYCLE), ..*paths };
    let [first, step]: [FewFloats<S>; 2] = [paths.start.to_float(), paths.step.to_float()];
    let (crosses, speed) = ((paths.start ^ paths.end()).simd_lt(0), step.abs());
    let short = speed.simd_lt((CYCLE / 2 - margin) as f32);
    let mut time = (-first / step + START).within(START, END);
    if !paths.bent {
        return Lone { nothing: short & !crosses, one: short & crosses, found: time };
    }

    // Neighbouring curves differ a little where they meet, so the ends must be clear of the edge.
    let (clearance, swing) = ((512 + margin / 256) as f32, paths.swing());
    let one_way = short & speed.simd_gt(swing);
    let (mut nothing, mut one) = (one_way, one_way);
    // Halley's method. One step is nearly always enough.
    for _ in 0..4 {
        let [value, slope, curving] = paths.taylor(time);
        let shift =
            crosses.select(value * slope / (slope * slope - value * curving), time.like(0.0));
        time -= shift;
        let inside = one_way & crosses & ((-time.abs() + END) * (speed - swing)).simd_gt(clearance);
        // What is left after a step is less than this.
        one = inside & (shift * swing * shift * shift).abs().simd_lt(speed * 2e-6);
        // With no crossing, the time is that of the end that is nearer to the edge.
        nothing = one_way & !crosses & (value * time.like(1.0).copysign(first)).simd_gt(clearance);
        if !(inside & !one).any_true() {
            break;
        }
    }
    Lone { nothing, one, found: time }
}

/// The edges of a few intervals. In each, `paths` passes a whole cycle if anything does: it is the
/// phase, or `at_width` the phase less the width.
#[inline(always)]
pub fn edges<S: Simd, W: Wave>(
    paths: &Curves<S>,
    widths: &Curves<S>,
    at_width: FewMask<S>,
    margin: i32,
) -> Lone<S, Edges<S>> {
    let Lone { nothing, one, found: time } = crossings(paths, margin);
    let (edges, simple) = W::lone_edges(paths, widths, time);
    Lone { nothing, one: one & simple, found: edges.opposed(!(at_width ^ paths.step.simd_gt(0))) }
}

/// The step of a restart on a straight path, if it is the only edge in its interval. The points are the
/// interval's start, those just before and after the restart, and its end.
#[inline(always)]
pub fn restart<W: Wave>(points: [Point; 4], time: f32) -> Option<Edge> {
    let [from, before, after, to] = points.map(|point| Piece::at(time, point));
    let value = |piece: Piece| W::value(piece.to.point, piece.before_width);
    (from.is_like(&before) && after.is_like(&to))
        .then(|| Edge::step(time, value(after) - value(before)))
}
