//! The usual case: the path goes one way through an interval, and passes one edge at most.

use super::edge::Edge;
use super::pieces::Piece;
use super::waves::Wave;
use crate::inputs::curve::{BINOMIALS, END, START, TERMS};
use crate::phase::position::{CYCLE, Point};
use crate::simd::number::Number;
use crate::simd::vectors::*;
use fearless_simd::f32x4;

/// What an interval turns out to hold.
pub enum Lone<T> {
    Nothing,
    One(T),
    /// It may not be the usual case.
    Unsure,
}

/// When a path between two samples passes a whole cycle. Its `bend` takes it at most `margin` from
/// the straight line.
#[inline(always)]
pub fn crossing<S: Simd>([from, to]: [i32; 2], bend: Option<Floats<S>>, margin: i32) -> Lone<f32> {
    let boundary = from.wrapping_add(CYCLE / 2) & -CYCLE;
    let (from, to) = (from.wrapping_sub(boundary), to.wrapping_sub(boundary));
    let step = to.wrapping_sub(from);
    if step.unsigned_abs() as i64 + i64::from(margin) >= i64::from(CYCLE / 2) {
        return Lone::Unsure;
    }
    let (crosses, first, step) = (from ^ to < 0, from as f32, step as f32);
    let mut time = (START - first / step).within(START, END);
    let Some(bend) = bend else {
        return if crosses { Lone::One(time) } else { Lone::Nothing };
    };

    // Neighbouring curves differ a little where they meet, so the ends must be clear of the edge.
    let clearance = (512 + margin / 256) as f32;
    let (swing, side) = (swing(bend), 1f32.copysign(first));
    let least_slope = step.abs() - swing;
    // Halley's method. One step is nearly always enough.
    for _ in 0..if least_slope > 0.0 { 4 } else { 0 } {
        let [lean, slope, curving, _] = taylor(bend, time);
        let (value, slope) = (first + step * (time - START) + lean, step + slope);
        if !crosses {
            // The time is that of the end that is nearer to the edge.
            return if value * side > clearance { Lone::Nothing } else { Lone::Unsure };
        }
        let shift = value * slope / (slope * slope - value * curving);
        time -= shift;
        if (END - time.abs()) * least_slope <= clearance {
            break;
        }
        // What is left after a step is less than this.
        if (shift * swing * shift * shift).abs() < 2e-6 * step.abs() {
            return Lone::One(time);
        }
    }
    Lone::Unsure
}

/// The step of a restart on a straight path, if it is the only edge in its interval. The points are the
/// interval's start, those just before and after the restart, and its end.
#[inline(always)]
pub fn restart<W: Wave>(points: [Point; 4], time: f32) -> Lone<Edge> {
    let [from, before, after, to] = points.map(|point| Piece::at(time, point));
    let value = |piece: Piece| W::value(piece.to.point, piece.before_width);
    match from.is_like(&before) && after.is_like(&to) {
        true => Lone::One(Edge::step(time, value(after) - value(before))),
        false => Lone::Unsure,
    }
}

/// The first coefficients of a bend's Taylor series at a time.
#[inline(always)]
fn taylor<S: Simd>(bend: Floats<S>, time: f32) -> [f32; 4] {
    // Each lane sums one of them, so its terms lie that much further on.
    let ((low, high), zero) = (bend.split(), f32x4::splat(bend.token(), 0.0));
    let mut rows = [
        low,
        low.slide::<1>(high),
        low.slide::<2>(high),
        low.slide::<3>(high),
        high,
        high.slide::<1>(zero),
        high.slide::<2>(zero),
        high.slide::<3>(zero),
    ];
    for (power, row) in rows.iter_mut().enumerate().skip(1) {
        let factor = |order: usize| BINOMIALS[order].get(power + order).copied().unwrap_or(1.0);
        *row *= f32x4::simd_from(bend.token(), [1.0, factor(1), factor(2), factor(3)]);
    }
    let ([a, b, c, d, e, f, g, h], time) = (rows, f32x4::splat(bend.token(), time));
    let square = time * time;
    let (low, high) = (
        d.mul_add(time, c).mul_add(square, b.mul_add(time, a)),
        h.mul_add(time, g).mul_add(square, f.mul_add(time, e)),
    );
    high.mul_add(square * square, low).to_array()
}

/// More than a bend's slope can be.
#[inline(always)]
fn swing<S: Simd>(bend: Floats<S>) -> f32 {
    const MOST: [f32; TERMS] = [0.0, 1.1, 1.1, 0.83, 0.55, 0.35, 0.21, 0.12];
    (bend.abs() * Floats::simd_from(bend.token(), MOST)).reduce_sum()
}
