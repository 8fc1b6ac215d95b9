//! What every classic wave does, and the two whose only edges are steps.

use super::edge::{Edge, Edges};
use super::pieces::Piece;
use crate::inputs::curve::Curve;
use crate::inputs::curves::Curves;
use crate::phase::position::{CYCLE, Point, UNIT};
use crate::simd::vectors::*;

/// The curves that a piece lies on.
pub struct Motion<'a> {
    pub phase: &'a Curve,
    pub width: &'a Curve,
}

pub trait Wave: Default {
    const HAS_WIDTH: bool;
    /// Whether it is the triangle, whose edges are corners.
    const HAS_CORNERS: bool = false;

    /// The naive wave on one side of the width. The phase counts from the start of its cycle.
    fn value(point: Point, before_width: bool) -> f32;

    /// The naive wave at any phase.
    fn values<S: Simd>(phase: Ints<S>, width: Ints<S>) -> Floats<S>;

    /// The edge that a straight path at this speed meets: forwards at the start of the cycle, and
    /// backwards at the width. The other two are its opposite.
    fn straight_edge(age: f32, speed: i32, width: i32) -> Edge;

    /// The same for a few intervals that have no other, and which of them are that simple. `paths` is
    /// the phase, or the phase less the width, and passes a whole cycle at `time`.
    #[inline(always)]
    fn lone_edges<S: Simd>(
        _paths: &Curves<S>,
        _widths: &Curves<S>,
        time: FewFloats<S>,
    ) -> (Edges<S>, FewMask<S>) {
        let step = FewFloats::splat(time.token(), Self::straight_edge(0.0, 0, 0).step);
        (Edges { time, step, corner: None }, FewMask::splat(time.token(), true))
    }

    /// Whether `straight_edge` serves at this speed.
    #[inline(always)]
    fn is_predictable(_speed: i32, _width: i32) -> bool {
        true
    }

    /// How near to an edge the path must come to be examined, given how far it may be from its
    /// straight lines.
    #[inline(always)]
    fn margins(bounds: Point) -> Point {
        bounds
    }

    /// Whether the next interval must be examined even if it has no edge.
    #[inline(always)]
    fn is_busy(&self) -> bool {
        false
    }

    /// Emits the edges of a piece, and that between it and the one before it in its interval.
    #[inline(always)]
    fn add_piece(
        &mut self,
        _: &Motion,
        earlier: Option<&Piece>,
        piece: &Piece,
        emit: &mut impl FnMut(Edge),
    ) {
        if let Some(earlier) = earlier {
            let step = Self::value(piece.from.point, piece.before_width)
                - Self::value(earlier.to.point, earlier.before_width);
            if step != 0.0 {
                emit(Edge::step(piece.from.time, step));
            }
        }
    }

    /// The sample that ends an interval, given its last piece and the inputs' own samples there.
    ///
    /// The curves say which side of an edge that is on. But the value comes from the samples, as
    /// it does away from edges, so that a modulator's highest partials come and go with neither.
    #[inline(always)]
    fn last_value(&self, piece: &Piece, sampled: Point) -> f32 {
        Self::value(sampled, piece.before_width)
    }
}

/// `2p - 1`.
#[derive(Clone, Debug, Default)]
pub struct Saw;

impl Wave for Saw {
    const HAS_WIDTH: bool = false;

    #[inline(always)]
    fn value(point: Point, _: bool) -> f32 {
        point.phase as f32 * (2.0 * UNIT) - 1.0
    }

    #[inline(always)]
    fn values<S: Simd>(phase: Ints<S>, _: Ints<S>) -> Floats<S> {
        (phase & (CYCLE - 1)).to_float::<Floats<S>>().mul_add(2.0 * UNIT, -1.0)
    }

    #[inline(always)]
    fn straight_edge(age: f32, _: i32, _: i32) -> Edge {
        Edge { age, step: -2.0, corner: [0.0; 3] }
    }
}

/// +1 up to the width, then -1.
#[derive(Clone, Debug, Default)]
pub struct Square;

impl Wave for Square {
    const HAS_WIDTH: bool = true;

    #[inline(always)]
    fn value(_: Point, before_width: bool) -> f32 {
        if before_width { 1.0 } else { -1.0 }
    }

    #[inline(always)]
    fn values<S: Simd>(phase: Ints<S>, width: Ints<S>) -> Floats<S> {
        let one = Floats::splat(phase.token(), 1.0);
        ((phase & (CYCLE - 1)) - width).simd_lt(0).select(one, -one)
    }

    #[inline(always)]
    fn straight_edge(age: f32, _: i32, _: i32) -> Edge {
        Edge { age, step: 2.0, corner: [0.0; 3] }
    }
}
