//! The triangle, for any width down to none at all: a saw.
//!
//! As a rule each corner is a jump in three derivatives, and the sides between are left as they
//! are. That is a Taylor series, and it fails in two ways. The corners of a very short side grow
//! without limit and cancel each other, and under a bright modulator the series hardly converges.
//! Such a side is *stepped* instead: it is handed to the filter as a staircase, at the nodes of a
//! quadrature rule. However short or rough it is, those steps stay as small as the wave itself.

use super::edge::{Edge, Edges};
use super::pieces::{Crossings, MOST_CROSSINGS, Moment, Piece};
use super::side::{self, Side, WIDTH_WEIGHT};
use super::staircase::staircase;
use super::waves::{Motion, Wave};
use crate::inputs::curve::{END, Knot, lean, roughness};
use crate::inputs::curves::Curves;
use crate::phase::position::{CYCLE, Point};
use crate::simd::number::Number;
use crate::simd::vectors::*;

/// A side that may be left to its corners has at most this slope, when the path is straight.
const GENTLE: f32 = 4.0;
/// When the path bends, a side must be this long.
const NARROW: i32 = CYCLE / 32;
/// A side is not linear in the width, so a width that bends by more aliases even between corners.
const MOST_WIDTH_BEND: i32 = CYCLE / 512;
/// After anything rougher, every side that bends is stepped for this many samples.
/// Going back and forth within a cycle would itself alias.
const ROUGH_FOR: u16 = 4096;
/// But the first time only for this many: that is often just the start of a note.
const FIRST_ROUGH_FOR: u16 = 64;

/// From -1 up to +1 at the width, then back down.
#[derive(Clone, Debug, Default)]
pub struct Tri {
    rough_for: u16,
    /// Whether a first rough spell has ended.
    warned: bool,
    /// Whether the last piece was stepped.
    stepped: bool,
    /// Whether its side started narrow, on a path that has bent ever since.
    narrow: bool,
}

impl Wave for Tri {
    const HAS_WIDTH: bool = true;
    const HAS_CORNERS: bool = true;

    #[inline(always)]
    fn value(point: Point, before_width: bool) -> f32 {
        side::value(point, before_width)
    }

    #[inline(always)]
    fn values<S: Simd>(phase: Ints<S>, width: Ints<S>) -> Floats<S> {
        let (two, width) = (Floats::splat(phase.token(), 2.0), width.max(0).min(CYCLE));
        let fall = width - CYCLE;
        let way: Floats<S> = (((phase - width) & (CYCLE - 1)) + fall).to_float();
        let rising = way.mul_add(two / width.max(1).to_float::<Floats<S>>(), -1.0);
        rising.max(way.mul_add(two / fall.min(-1).to_float::<Floats<S>>(), -1.0))
    }

    #[inline(always)]
    fn straight_edge(age: f32, speed: i32, width: i32) -> Edge {
        let slope = 2.0 * CYCLE as f32 / (width as f32 * (CYCLE - width) as f32) * speed as f32;
        Edge { age, step: 0.0, corner: [slope, 0.0, 0.0] }
    }

    #[inline(always)]
    fn lone_edges<S: Simd>(
        paths: &Curves<S>,
        widths: &Curves<S>,
        time: FewFloats<S>,
    ) -> (Edges<S>, FewMask<S>) {
        let ((_, motion), (peak, stretch)) = (paths.derivatives(time), widths.derivatives(time));
        let [up, down] = [time.like(2.0) / peak, time.like(2.0) / (peak - CYCLE as f32)];
        let [rise, fall] =
            [side::derivatives(up, motion, stretch), side::derivatives(down, motion, stretch)];

        let [speed, slack]: [FewFloats<S>; 2] =
            [paths.step.abs().to_float(), widths.step.abs().to_float()];
        let shorter = peak.min(-peak + CYCLE as f32) - slack;
        let gentle = shorter.simd_gt(((speed + slack * 2.0) * (2.0 / GENTLE)).max(NARROW as f32));
        let roughness = (roughness(&paths.bend) + roughness(&widths.bend) * (2.0 * WIDTH_WEIGHT))
            * up.max(-down);
        let smooth = side::is_smooth(rise[2].abs().max(fall[2].abs()), roughness);
        let step = lean(&paths.bend, time) * (down - up);
        (Edges { time, step, corner: Some(jump(fall, rise)) }, gentle & smooth)
    }

    #[inline(always)]
    fn is_predictable(speed: i32, width: i32) -> bool {
        !is_steep(speed.abs() as f32 + 1.0, width.min(CYCLE - width), GENTLE)
    }

    #[inline(always)]
    fn margins(bounds: Point) -> Point {
        // A width that may be bending too fast is watched everywhere.
        if bounds.width > MOST_WIDTH_BEND / 4 { Point { phase: CYCLE, ..bounds } } else { bounds }
    }

    #[inline(always)]
    fn is_busy(&self) -> bool {
        self.stepped || self.rough_for > 0
    }

    #[inline(always)]
    fn add_piece(
        &mut self,
        motion: &Motion,
        earlier: Option<&Piece>,
        piece: &Piece,
        emit: &mut impl FnMut(Edge),
    ) {
        if !motion.width.bent {
            return self.add_side(motion, earlier, piece, emit);
        }
        // Where the width reaches 0 or 1 it stops dead, and that is a corner too.
        let knot = |moment: Moment| Knot { time: moment.time, value: moment.point.width };
        let limits = Crossings::new(motion.width, knot(piece.from), knot(piece.to));
        let (mut earlier, mut part) = (earlier.copied(), *piece);
        for limit in limits.take(MOST_CROSSINGS) {
            let phase = motion.phase.at(limit.time).wrapping_sub(piece.cycle).clamp(0, CYCLE);
            let point = Point { phase, width: limit.value.wrapping_sub(limit.rising.into()) };
            part.to = Moment { time: limit.time, point };
            self.add_side(motion, earlier.as_ref(), &part, emit);
            let point = Point { phase, width: limit.value.wrapping_sub((!limit.rising).into()) };
            (earlier, part.from) = (Some(part), Moment { point, ..part.to });
        }
        self.add_side(motion, earlier.as_ref(), &Piece { to: piece.to, ..part }, emit);
    }

    #[inline(always)]
    fn last_value(&self, piece: &Piece, sampled: Point) -> f32 {
        Self::value(if self.stepped { piece.to.point } else { sampled }, piece.before_width)
    }
}

impl Tri {
    fn add_side(
        &mut self,
        motion: &Motion,
        earlier: Option<&Piece>,
        piece: &Piece,
        emit: &mut impl FnMut(Edge),
    ) {
        let bent = motion.phase.bent || motion.width.bent;
        let length = side::length(piece.from.point.width, piece.before_width)
            .min(side::length(piece.to.point.width, piece.before_width));
        let reach = (motion.phase.step as f32).abs() + (motion.width.step as f32).abs();
        let (at_corner, spell) =
            (earlier.is_some(), if self.warned { ROUGH_FOR } else { FIRST_ROUGH_FOR });
        if motion.width.bend[2].abs() > MOST_WIDTH_BEND as f32 {
            self.rough_for = spell;
        } else if !at_corner && self.rough_for > 0 {
            self.rough_for -= 1;
            self.warned ^= self.rough_for == 0;
        }
        let (was_stepped, was_narrow) = (self.stepped, self.narrow);
        self.narrow = bent
            && if at_corner {
                side::length(piece.from.point.width, piece.before_width) < NARROW
            } else {
                was_narrow
            };
        self.stepped = self.narrow || bent && (self.rough_for > 0 || was_stepped && !at_corner);
        // A side that neither starts nor ends here is no steeper than at its corners.
        if at_corner || was_stepped || piece.to.time != END {
            self.stepped |= is_steep(reach, length, if bent { 16.0 * GENTLE } else { GENTLE });
        }

        let mut edge = Edge::step(piece.from.time, 0.0);
        if let Some(earlier) = earlier {
            let sides = [(earlier, earlier.to), (piece, piece.from)];
            let [before, after] = sides.map(|(side, moment)| Side::new(motion, side, moment));
            if bent
                && (!was_narrow && before.is_rough(motion)
                    || !self.narrow && after.is_rough(motion))
            {
                (self.rough_for, self.stepped) = (spell, true);
            }
            let limit = if self.rough_for > 0 { GENTLE } else { 32.0 * GENTLE };
            edge.step = after.level(self.stepped) - before.level(was_stepped);
            edge.corner = jump(
                before.derivatives(was_stepped, limit),
                after.derivatives(self.stepped, limit),
            );
        } else if self.stepped != was_stepped {
            let side = Side::new(motion, piece, piece.from);
            edge.corner =
                jump(side.derivatives(was_stepped, GENTLE), side.derivatives(self.stepped, GENTLE));
        }
        if edge.step != 0.0 || edge.corner != [0.0; 3] {
            emit(edge);
        }
        if self.stepped {
            staircase(motion, piece, emit);
        }
    }
}

#[inline(always)]
fn is_steep(speed: f32, length: i32, most_slope: f32) -> bool {
    2.0 * speed > most_slope * length as f32
}

#[inline(always)]
fn jump<N: Number>(before: [N; 3], after: [N; 3]) -> [N; 3] {
    [after[0] - before[0], after[1] - before[1], after[2] - before[2]]
}
