//! The triangle, for any width down to none at all: a saw.
//!
//! As a rule each corner is a jump in three derivatives, and the sides between are left as they
//! are. That is a Taylor series, and it fails in two ways. The corners of a very short side grow
//! without limit and cancel each other, and under a bright modulator the series hardly converges.
//! Such a side is *stepped* instead: it is handed to the filter as a staircase, at the nodes of a
//! quadrature rule. However short or rough it is, those steps stay as small as the wave itself.

use super::edge::{Edge, signed};
use super::pieces::{Crossings, MOST_CROSSINGS, Moment, Piece};
use super::waves::{Motion, Wave};
use crate::inputs::curve::{END, Knot};
use crate::phase::position::{CYCLE, Point, clipped};
use crate::simd::number::Number;
use crate::simd::vectors::*;

/// Where the steps of a piece come, as shares of its length...
const NODES: [f32; 4] = table!("staircase_nodes");
/// ...and what the wave's rise to each node and to the end adds to them.
const STEPS: [[f32; 4]; 5] = table!("staircase_steps");

const MOST_HALVINGS: usize = 4;

/// A side that may be left to its corners has at most this slope, when the path is straight.
const GENTLE: f32 = 4.0;
/// When the path bends, a side must be this long.
const NARROW: i32 = CYCLE / 32;
/// Corners serve up to this jerk, and this size of the derivatives after it.
const MOST_JERK: f32 = 0.02;
const MOST_ROUGHNESS: f32 = 4e-3;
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
        // Measured from the trough, so that the narrowest side keeps its precision.
        let way = if before_width { point.phase } else { CYCLE.wrapping_sub(point.phase) };
        (way as f32 * (2.0 / side(point.width, before_width).max(1) as f32) - 1.0).within(-3.0, 3.0)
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
    fn lone_edge(
        Motion { phase, width }: &Motion,
        time: f32,
        at_width: bool,
        rising: bool,
    ) -> Option<Edge> {
        let shorter = width.start.min(CYCLE - width.start);
        if width.bent
            || width.step != 0
            || shorter < NARROW
            || is_steep((phase.step as f32).abs(), shorter, GENTLE)
        {
            return None;
        }
        let [speed, acceleration, jerk] = phase.derivatives(time);
        let (steeper, longer) = (2.0 / shorter as f32, 2.0 / (CYCLE - shorter) as f32);
        let scale = signed(steeper + longer, at_width == rising);
        let edge = Edge {
            corner: [speed * scale, acceleration * scale, jerk * scale],
            ..Edge::step(time, 0.0)
        };
        if !phase.bent {
            return Some(edge);
        }
        (!is_rough(jerk * steeper, phase.roughness() * steeper))
            .then(|| Edge { step: -phase.lean(time) * scale, ..edge })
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
        let length = side(piece.from.point.width, piece.before_width)
            .min(side(piece.to.point.width, piece.before_width));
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
                side(piece.from.point.width, piece.before_width) < NARROW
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

/// The length of the rising or the falling side.
#[inline(always)]
fn side(width: i32, rising: bool) -> i32 {
    if rising { clipped(width) } else { CYCLE - clipped(width) }
}

#[inline(always)]
fn is_steep(speed: f32, length: i32, most_slope: f32) -> bool {
    2.0 * speed > most_slope * length as f32
}

#[inline(always)]
fn is_rough(jerk: f32, roughness: f32) -> bool {
    jerk.abs() > MOST_JERK || roughness > MOST_ROUGHNESS
}

#[inline(always)]
fn jump(before: [f32; 3], after: [f32; 3]) -> [f32; 3] {
    std::array::from_fn(|order| after[order] - before[order])
}

/// One side at one moment.
struct Side {
    value: f32,
    /// How far that is above the side that the inputs' own samples make.
    lean: f32,
    /// Its rise a unit of position.
    scale: f32,
    derivatives: [f32; 3],
}

impl Side {
    #[inline(always)]
    fn new(motion: &Motion, piece: &Piece, Moment { time, point }: Moment) -> Self {
        let length = side(point.width, piece.before_width).max(1) as f32;
        let (value, scale) = (
            Tri::value(point, piece.before_width),
            if piece.before_width { 2.0 } else { -2.0 } / length,
        );
        let [speed, acceleration, jerk] = motion.phase.derivatives(time);
        let moves = !motion.width.bent || (0..CYCLE).contains(&point.width);
        let width = if moves { motion.width.derivatives(time) } else { [0.0; 3] };

        // The wave is 2 * height - 1, and the height is the way from the trough over the side's length.
        let depth = -0.5 * (value + 1.0);
        let slope = (speed + depth * width[0]) * scale;
        let curvature = (acceleration + depth * width[1] - slope * width[0]) * scale;
        let cross = 1.5 * (slope * width[1] + curvature * width[0]);
        let lean = (motion.phase.lean(time)
            + if moves { depth * motion.width.lean(time) } else { 0.0 })
            * scale;
        Self {
            value,
            lean,
            scale,
            derivatives: [slope, curvature, (jerk + depth * width[2] - cross) * scale],
        }
    }

    /// The value that the filter has for it. Unless it is stepped, that comes from the samples.
    #[inline(always)]
    fn level(&self, stepped: bool) -> f32 {
        if stepped { self.value } else { self.value - self.lean.within(-1.0, 1.0) }
    }

    /// Those that the filter is to know of. A stepped side has none.
    #[inline(always)]
    fn derivatives(&self, stepped: bool, limit: f32) -> [f32; 3] {
        if stepped { [0.0; 3] } else { self.derivatives.map(|size| size.within(-limit, limit)) }
    }

    #[inline(always)]
    fn is_rough(&self, motion: &Motion) -> bool {
        is_rough(
            self.derivatives[2],
            (motion.phase.roughness() + motion.width.roughness()) * self.scale.abs(),
        )
    }
}

/// Emits a piece as steps: a ramp is an integral of steps.
///
/// A side whose length changes fast is a hyperbola, which the rule cannot follow as a whole. So it
/// is halved towards its short end.
fn staircase(motion: &Motion, piece: &Piece, emit: &mut impl FnMut(Edge)) {
    let moment = |time: f32| Moment {
        time,
        point: Point {
            phase: motion.phase.at(time).wrapping_sub(piece.cycle),
            width: motion.width.at(time),
        },
    };
    let value = |moment: Moment| Tri::value(moment.point, piece.before_width).within(-1.0, 1.0);
    let mut flight = |from: Moment, to: Moment| {
        let (first, times) =
            (value(from), NODES.map(|node| from.time + node * (to.time - from.time)));
        let mut steps = STEPS[4].map(|share| share * (value(to) - first));
        for (time, shares) in times.into_iter().zip(STEPS) {
            let rise = value(moment(time)) - first;
            steps = std::array::from_fn(|node| steps[node] + shares[node] * rise);
        }
        times.into_iter().zip(steps).for_each(|(time, step)| emit(Edge::step(time, step)));
    };
    let (mut from, mut to) = (piece.from, piece.to);
    for _ in 0..if motion.width.bent { MOST_HALVINGS } else { 0 } {
        let [first, last] = [from, to].map(|end| side(end.point.width, piece.before_width));
        if 2 * first.max(last) <= 3 * first.min(last) {
            break;
        }
        let middle = moment(0.5 * (from.time + to.time));
        if first < last {
            flight(middle, std::mem::replace(&mut to, middle));
        } else {
            flight(std::mem::replace(&mut from, middle), middle);
        }
    }
    flight(from, to);
}
