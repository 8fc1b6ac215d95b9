//! Finds the edges between two samples, from the path that the phase and the width really took.

use super::motion::{Jet, Motion, Point};
use super::shape::{Boundary, Shape};
use super::{Edge, steep};
use crate::phase::{CYCLE, UNIT};
use arrayvec::ArrayVec;

/// The edges of one interval. The phase moves 1.5 cycles in it at most, and the width 1, which
/// makes at most 8 pieces even with a restart; a steep one takes 3 edges.
pub(super) type EdgeList = ArrayVec<Edge, 32>;

/// Where the phase and the width are at one time.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub time: f32,
    pub phase: i32,
    pub width: i32,
}

impl Moment {
    /// The phase, measured from a boundary.
    #[inline(always)]
    fn past(self, boundary: Boundary) -> Point {
        let origin = if boundary == Boundary::Wrap { 0 } else { self.width };
        Point { time: self.time, position: self.phase.wrapping_sub(origin) }
    }
}

/// The time from one sample to the next.
pub(super) struct Interval<M> {
    /// The sample that ends it.
    pub sample: usize,
    /// The phase's motion, but for restarts.
    pub phase: M,
    pub width: M,
    /// The phase at both samples, restarts included.
    pub ends: [i32; 2],
    pub restart: Option<f32>,
}

impl<M: Motion> Interval<M> {
    #[inline(always)]
    pub fn edges<W: Shape>(&self, shortest_ramp: f32, found: &mut EdgeList) {
        let ([phase_from, phase_to], widths) = (self.phase.ends(), self.width.ends());
        let first = Moment { time: 0.0, phase: self.ends[0], width: widths[0] };
        let last = Moment { time: 1.0, phase: self.ends[1], width: widths[1] };
        // The moments just before and just after the restart.
        let restart = self.restart.map(|time| {
            let (phase, width) = (self.phase.position(time), self.width.position(time));
            [(first, phase_from), (last, phase_to)].map(|(end, unsynced)| Moment {
                time,
                phase: phase.wrapping_add(end.phase.wrapping_sub(unsynced)),
                width: width.clamp(0, CYCLE),
            })
        });

        let reach =
            phase_to.wrapping_sub(phase_from).unsigned_abs() + widths[0].abs_diff(widths[1]);
        if !W::is_gentle(reach, widths) {
            return steep::edges(self, [first, last], restart, shortest_ramp, found);
        }
        let mut from = first;
        if let Some([before, after]) = restart {
            self.gentle_edges::<W>(first, before, found);
            let (phase, width) = self.jets(before.time);
            let jet = |moment: Moment| W::jet(moment.phase, moment.width, phase, width);
            self.push(before.time, jet(after) - jet(before), found);
            from = after;
        }
        self.gentle_edges::<W>(from, last, found);
    }

    #[inline(always)]
    fn gentle_edges<W: Shape>(&self, from: Moment, to: Moment, found: &mut EdgeList) {
        for &boundary in &[Boundary::Wrap, Boundary::Width][..1 + usize::from(W::HAS_WIDTH)] {
            self.crossings(boundary, from, to, |time, forward| {
                let (phase, width) = self.jets(time);
                self.push(time, W::jump(boundary, forward, phase, width), found);
            });
        }
    }

    /// Calls `found(time, forward)` each time the phase passes a boundary.
    #[inline(always)]
    pub fn crossings(
        &self,
        boundary: Boundary,
        from: Moment,
        to: Moment,
        found: impl FnMut(f32, bool),
    ) {
        let motion = match boundary {
            Boundary::Wrap => self.phase,
            Boundary::Width => self.phase.relative_to(&self.width),
        };
        motion.crossings(from.past(boundary), to.past(boundary), found);
    }

    /// The phase's derivatives, and the width with its own.
    #[inline(always)]
    pub fn jets(&self, time: f32) -> (Jet, Jet) {
        let mut width = self.width.jet(time);
        width.value += self.width.ends()[0] as f32 * UNIT;
        (self.phase.jet(time), width)
    }

    #[inline(always)]
    pub fn push(&self, time: f32, jump: Jet, found: &mut EdgeList) {
        // The list holds any real path; past that, a lost edge is better than a panic.
        let _ = found.try_push(Edge { sample: self.sample, time, jump });
    }
}
