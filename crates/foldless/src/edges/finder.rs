//! Follows a wave from one sample to the next, and finds the edges on the way: any number, along any
//! path. This is the definition. `lone` finds the usual one with less work.

use super::edge::Edge;
use super::pieces::{self, Moment, Piece};
use super::waves::{Motion, Wave};
use crate::inputs::curve::{END, START};
use crate::phase::path::Interval;
use crate::phase::position::{CYCLE, CYCLE_BITS, Point};

#[derive(Clone, Debug, Default)]
pub struct EdgeFinder<W> {
    /// The travel at the last restart.
    pub origin: i32,
    /// Where the last interval ended. The next starts in the same piece, whatever its rounding.
    last: Point,
    wave: W,
}

/// Whether a curve between two samples may pass a whole cycle, given how far it may be from its line.
#[inline(always)]
fn passes([from, to]: [i32; 2], margin: i32) -> bool {
    let outwards = margin ^ (to.wrapping_sub(from) >> 31);
    (from.wrapping_sub(outwards) ^ to.wrapping_add(outwards)) & -CYCLE != 0
}

impl<W: Wave> EdgeFinder<W> {
    /// The cycle that the last interval ended in: all that a saw needs to `resume`.
    #[inline(always)]
    pub fn cycle(&self) -> i8 {
        (self.last.phase >> CYCLE_BITS) as i8
    }

    /// A finder with no origin, whose last interval ended in this cycle.
    #[inline(always)]
    pub fn resume(cycle: i8) -> Self {
        let last = Point { phase: i32::from(cycle) << CYCLE_BITS, width: 0 };
        Self { origin: 0, last, wave: W::default() }
    }

    /// Whether the next interval must be examined even if it has no edge.
    #[inline(always)]
    pub fn is_busy(&self) -> bool {
        self.wave.is_busy()
    }

    /// Whether the interval between two samples of the path must be examined.
    #[inline(always)]
    pub fn must_examine(&self, ends: [Point; 2], margins: Point) -> bool {
        let (phases, margins) =
            (ends.map(|end| end.phase.wrapping_sub(self.origin)), W::margins(margins));
        let widths = ends.map(|end| end.width);
        let leads = [phases[0].wrapping_sub(widths[0]), phases[1].wrapping_sub(widths[1])];
        passes(phases, margins.phase)
            || W::HAS_WIDTH && passes(leads, margins.phase + margins.width)
            || W::HAS_CORNERS && passes(widths, margins.width)
            || self.is_busy()
    }

    /// Whether it need not be, even right after one that was.
    #[inline(always)]
    pub fn is_clear(&self, ends @ [from, _]: [Point; 2], margins: Point) -> bool {
        let from = Point { phase: from.phase.wrapping_sub(self.origin), ..from };
        !self.must_examine(ends, margins) && !self.is_astray(from)
    }

    /// Moves on to a sample of the path, past no edge, and returns the naive wave there.
    #[inline(always)]
    pub fn skip_to(&mut self, Point { phase, width }: Point) -> f32 {
        self.last = Point { phase: phase.wrapping_sub(self.origin), width };
        let piece = Piece::at(END, self.last);
        W::value(piece.to.point, piece.before_width)
    }

    /// Whether an interval that starts at this point must be examined whatever its path: the last
    /// one ended across an edge from it, or left something undone.
    #[inline(always)]
    pub fn is_astray(&self, point: Point) -> bool {
        self.is_busy() || !Piece::at(START, point).is_like(&Piece::at(START, self.last))
    }

    /// Emits the edges of an interval, and returns the naive wave at its end.
    #[inline(never)]
    pub fn examine(
        &mut self,
        interval: &Interval,
        mut restart: Option<f32>,
        mut emit: &mut dyn FnMut(Edge),
    ) -> f32 {
        let Interval { travel, offset, width } = interval;
        let mut phase = (travel + offset).lowered(self.origin);
        let own = Point { phase: phase.at(START), width: width.at(START) };
        let point = if self.is_astray(own) { self.last } else { own };
        let mut from = Moment { time: START, point };
        if !W::HAS_WIDTH {
            let cycle = point.phase & -CYCLE;
            from.point.phase = cycle + own.phase.wrapping_sub(cycle).clamp(0, CYCLE - 1);
        }
        let mut earlier: Option<Piece> = None;
        loop {
            let time = restart.unwrap_or(END);
            let to = Moment { time, point: Point { phase: phase.at(time), width: width.at(time) } };
            pieces::cut(&phase, W::HAS_WIDTH.then_some(width), from, to, |piece| {
                self.wave.add_piece(
                    &Motion { phase: &phase, width },
                    earlier.as_ref(),
                    &piece,
                    &mut emit,
                );
                earlier = Some(piece);
            });
            self.last = to.point;
            if restart.take().is_none() {
                break;
            }
            self.origin = travel.at(time);
            phase = (travel + offset).lowered(self.origin);
            from = Moment { time, point: Point { phase: offset.at(time), ..to.point } };
        }
        let piece = earlier.unwrap_or(Piece::at(START, own));
        self.wave.last_value(
            &piece,
            Point { phase: phase.end().wrapping_sub(piece.cycle), width: width.end() },
        )
    }
}
