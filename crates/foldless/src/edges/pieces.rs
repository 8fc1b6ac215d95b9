//! Cuts the time between two samples into pieces, within each of which a wave is smooth.
//!
//! The phase may run backwards, turn round, be overtaken by the width, or meet several edges and a
//! restart within one sample. Each piece lies in one cycle, and on one side of the width.

use crate::inputs::curve::{Curve, Knot};
use crate::phase::position::{CYCLE, CYCLE_BITS, Point};

/// A time, and where the phase and the width are then.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub time: f32,
    pub point: Point,
}

/// The phases of `from` and `to` count from the start of the piece's cycle: 0..=`CYCLE`.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub from: Moment,
    pub to: Moment,
    /// The position at which its cycle starts.
    pub cycle: i32,
    /// Whether the phase is before the width.
    pub before_width: bool,
}

impl Piece {
    /// The piece that a point lies in, for no time at all.
    #[inline(always)]
    pub fn at(time: f32, Point { phase, width }: Point) -> Self {
        let moment = Moment { time, point: Point { phase: phase & (CYCLE - 1), width } };
        Self {
            from: moment,
            to: moment,
            cycle: phase & -CYCLE,
            before_width: moment.point.phase < width,
        }
    }

    /// Whether both lie in one cycle, on one side of the width.
    #[inline(always)]
    pub fn is_like(&self, other: &Self) -> bool {
        self.cycle == other.cycle && self.before_width == other.before_width
    }
}

/// Calls `each` with the pieces between two moments, in order. A saw has no `width`.
#[inline(always)]
pub fn cut(
    phase: &Curve,
    width: Option<&Curve>,
    from: Moment,
    to: Moment,
    mut each: impl FnMut(Piece),
) {
    let knot = |moment: Moment| Knot { time: moment.time, value: moment.point.phase };
    let mut wraps = Crossings::new(phase, knot(from), knot(to));
    let mut piece = Piece::at(from.time, from.point);
    for _ in 0..MOST_CROSSINGS {
        let wrap = wraps.next();
        piece.to = wrap.map_or(Piece::at(to.time, to.point).to, |wrap| {
            let width = width.map_or(0, |width| width.at(wrap.time));
            Moment {
                time: wrap.time,
                point: Point { phase: if wrap.rising { CYCLE } else { 0 }, width },
            }
        });
        match width {
            Some(width) => cut_at_width(phase, width, piece, &mut each),
            None => each(piece),
        }
        let Some(Crossing { value, rising, .. }) = wrap else {
            return;
        };
        piece.from = piece.to;
        piece.from.point.phase = CYCLE - piece.to.point.phase;
        piece.cycle = if rising { value } else { value.wrapping_sub(CYCLE) };
    }
}

#[inline(always)]
fn cut_at_width(phase: &Curve, width: &Curve, whole: Piece, each: &mut impl FnMut(Piece)) {
    let lead = (phase - width).lowered(whole.cycle);
    // The end of a cycle is still in it, and so before a width of 1.
    let knot = |Moment { time, point }| Knot {
        time,
        value: point.phase.min(CYCLE - 1).wrapping_sub(point.width),
    };
    let mut piece = Piece { before_width: knot(whole.from).value < 0, ..whole };
    let mut crossings = Crossings::new(&lead, knot(whole.from), knot(whole.to));
    for _ in 0..MOST_CROSSINGS {
        let crossing = crossings.next();
        piece.to = match crossing {
            Some(Crossing { value: 0, time, .. }) => {
                let width = width.at(time).clamp(0, CYCLE);
                Moment { time, point: Point { phase: width, width } }
            }
            Some(_) => continue,
            None => whole.to,
        };
        each(piece);
        let Some(crossing) = crossing else {
            return;
        };
        (piece.from, piece.before_width) = (piece.to, !crossing.rising);
    }
}

/// More than the fastest inputs can make in one sample.
pub const MOST_CROSSINGS: usize = 12;

/// A curve passing a whole number of cycles.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub time: f32,
    pub value: i32,
    pub rising: bool,
}

/// All of those between two knots, in order.
pub struct Crossings<'a> {
    curve: &'a Curve,
    /// The stretch that is being searched, along which the curve goes one way.
    from: Knot,
    to: Knot,
    /// The start of the cycle that the search has reached.
    cycle: i32,
    end: Knot,
    /// Up to when the curve has been searched for turns.
    searched: f32,
}

impl<'a> Crossings<'a> {
    #[inline(always)]
    pub fn new(curve: &'a Curve, from: Knot, end: Knot) -> Self {
        let to = if curve.goes_one_way() { end } else { from };
        Self { curve, from, to, cycle: from.value & -CYCLE, end, searched: to.time }
    }

    /// Turns that are closer together than a quarter of a sample hardly move the curve.
    #[inline(never)]
    fn next_turn(&mut self) -> Knot {
        while self.searched < self.end.time {
            let early = self.searched;
            self.searched = self.end.time.min(early + 0.25);
            if let Some(turn) = self.curve.turn(early, self.searched) {
                return turn;
            }
        }
        self.end
    }
}

impl Iterator for Crossings<'_> {
    type Item = Crossing;

    #[inline(always)]
    fn next(&mut self) -> Option<Crossing> {
        loop {
            let cycles_to_go = self.to.value.wrapping_sub(self.cycle) >> CYCLE_BITS;
            if cycles_to_go != 0 {
                let (rising, old) = (cycles_to_go > 0, self.cycle);
                self.cycle = old.wrapping_add(if rising { CYCLE } else { -CYCLE });
                let value = if rising { self.cycle } else { old };
                self.from = Knot { time: self.curve.time_of(value, self.from, self.to), value };
                return Some(Crossing { time: self.from.time, value, rising });
            }
            if self.to.time == self.end.time && self.to.value == self.end.value {
                return None;
            }
            (self.from, self.to) = (self.to, self.next_turn());
        }
    }
}
