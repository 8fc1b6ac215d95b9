//! Follows a wave from one sample to the next, and finds the edges on the way.

use super::edge::Edge;
use super::pieces::{self, Moment, Piece};
use super::waves::{Motion, Wave};
use crate::inputs::curve::{Curve, END, Knot, START};
use crate::phase::path::Interval;
use crate::phase::position::{CYCLE, CYCLE_BITS, Point};
use std::hint::select_unpredictable;
use std::num::Wrapping;
use std::ops::{Add, BitOr, BitXor, Sub};

/// A width this near to 0 or 1 may be clipped between two samples.
const NEAR_LIMIT: i32 = CYCLE / 1024;

#[derive(Clone, Debug, Default)]
pub struct EdgeFinder<W> {
    /// The travel at the last restart.
    pub origin: i32,
    /// Where the last interval ended. The next starts in the same piece, whatever its rounding.
    last: Point,
    wave: W,
}

/// Has bits set from `CYCLE` up if the path may pass an edge between two samples. It takes the
/// phases, the widths, and how far each of the two may be from a straight line. `N` is one
/// integer, or a vector of them.
#[inline(always)]
pub fn nearness<W: Wave, N>(
    phases: [N; 2],
    widths: [N; 2],
    [phase_margin, width_margin]: [N; 2],
) -> N
where
    N: Copy + Add<Output = N> + Sub<Output = N> + BitXor<Output = N> + BitOr<Output = N>,
{
    #[inline(always)]
    fn passes<N>([from, to]: [N; 2], margin: N) -> N
    where
        N: Copy + Add<Output = N> + Sub<Output = N> + BitXor<Output = N> + BitOr<Output = N>,
    {
        ((from - margin) ^ (to + margin)) | ((from + margin) ^ (to - margin))
    }
    let mut bits = passes(phases, phase_margin);
    if W::HAS_WIDTH {
        bits = bits
            | passes([phases[0] - widths[0], phases[1] - widths[1]], phase_margin + width_margin);
    }
    if W::HAS_CORNERS { bits | passes(widths, width_margin) } else { bits }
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
        let phases = ends.map(|end| Wrapping(end.phase.wrapping_sub(self.origin)));
        let margins = W::margins(margins);
        let margins = [Wrapping(margins.phase), Wrapping(margins.width)];
        nearness::<W, _>(phases, ends.map(|end| Wrapping(end.width)), margins).0 & -CYCLE != 0
            || self.is_busy()
    }

    /// Moves on to a sample of the path, past no edge, and returns the naive wave there.
    #[inline(always)]
    pub fn skip_to(&mut self, Point { phase, width }: Point) -> f32 {
        self.last = Point { phase: phase.wrapping_sub(self.origin), width };
        let piece = Piece::at(END, self.last);
        W::value(piece.to.point, piece.before_width)
    }

    /// A shortcut for `examine`, for an interval with no restart in which the path goes one way and
    /// passes one edge at most. That is nearly all of them. If it returns `None` it did nothing.
    #[inline(always)]
    pub fn try_lone_edge(&mut self, phase: &Curve, width: &Curve) -> Option<(Option<Edge>, f32)> {
        let phase = &phase.lowered(self.origin);
        let lead = &if W::HAS_WIDTH { phase - width } else { *phase };
        let (phases, widths) = (phase.ends(), width.ends());
        let leads = [phases[0].wrapping_sub(widths[0]), phases[1].wrapping_sub(widths[1])];
        let passed = |[from, to]: [i32; 2]| to.wrapping_sub(from & -CYCLE) >> CYCLE_BITS;
        let (wraps, falls) = (passed(phases), if W::HAS_WIDTH { passed(leads) } else { 0 });
        let moved = (self.last.phase ^ phases[0])
            | (self.last.phase.wrapping_sub(self.last.width) ^ leads[0]);
        let inside = |width: i32| (NEAR_LIMIT..CYCLE - NEAR_LIMIT).contains(&width);
        let one_way = phase.goes_one_way()
            && (!W::HAS_WIDTH
                || (!width.bent && width.step == 0 || lead.goes_one_way())
                    && widths.into_iter().all(inside));
        if !one_way
            || wraps.abs() + falls.abs() > 1
            || moved & -CYCLE != 0
            || self.is_busy()
            || W::HAS_CORNERS && width.bent
        {
            return None;
        }
        let mut edge = None;
        if wraps + falls != 0 {
            let (at_width, rising) = (falls != 0, wraps + falls > 0);
            let (curve, [from, to]) =
                select_unpredictable(at_width, (lead, leads), (phase, phases));
            let boundary = (if rising { to } else { from }) & -CYCLE;
            let time = curve.time_of(
                boundary,
                Knot { time: START, value: from },
                Knot { time: END, value: to },
            );
            edge = Some(W::lone_edge(&Motion { phase, width }, time, at_width, rising)?);
        }
        self.last = Point { phase: phases[1], width: widths[1] };
        let piece = Piece::at(END, self.last);
        Some((
            edge,
            self.wave.last_value(
                &piece,
                Point { phase: phase.end().wrapping_sub(piece.cycle), width: width.end() },
            ),
        ))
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
        let [ours, theirs] = [own, self.last].map(|point| Piece::at(START, point));
        let agrees = !self.is_busy()
            && ours.cycle == theirs.cycle
            && ours.before_width == theirs.before_width;
        let mut from = Moment { time: START, point: if agrees { own } else { self.last } };
        if !W::HAS_WIDTH {
            from.point.phase =
                theirs.cycle + own.phase.wrapping_sub(theirs.cycle).clamp(0, CYCLE - 1);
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
        let piece = earlier.unwrap_or(ours);
        self.wave.last_value(
            &piece,
            Point { phase: phase.end().wrapping_sub(piece.cycle), width: width.end() },
        )
    }
}
