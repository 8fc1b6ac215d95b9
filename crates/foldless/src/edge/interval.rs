//! Finds the edges between two samples, from the path that the phase and the width really took.

use super::motion::{Jet, Motion, Point};
use super::shape::{Boundary, Shape};
use super::{Edge, steep};
use crate::phase::{CYCLE, UNIT};
use crate::simd::{Simd, out_of_line};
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
#[derive(Clone, Copy)]
pub(super) struct Interval<S, M> {
    pub simd: S,
    /// The sample that ends it.
    pub sample: usize,
    /// The phase's motion, but for restarts.
    pub phase: M,
    pub width: M,
    /// The phase at both samples, restarts included.
    pub ends: [i32; 2],
    pub restart: Option<f32>,
}

impl<S: Simd, M: Motion> Interval<S, M> {
    #[inline(always)]
    pub fn edges<W: Shape>(&self, shortest_ramp: f32, found: &mut EdgeList) {
        let ([phase_from, phase_to], widths) = (self.phase.ends(), self.width.ends());
        let first = Moment { time: 0.0, phase: self.ends[0], width: widths[0] };
        let last = Moment { time: 1.0, phase: self.ends[1], width: widths[1] };
        // The whole interval, or the parts before and after a restart.
        let mut spans = [[first, last]; 2];
        if let Some(time) = self.restart {
            let phase = self.phase.position(self.simd, time);
            let width = self.width.position(self.simd, time).clamp(0, CYCLE);
            spans[0][1] = Moment {
                time,
                phase: phase.wrapping_add(first.phase.wrapping_sub(phase_from)),
                width,
            };
            spans[1][0] = Moment {
                time,
                phase: phase.wrapping_add(last.phase.wrapping_sub(phase_to)),
                width,
            };
        }
        let count = 1 + usize::from(self.restart.is_some());

        let reach =
            phase_to.wrapping_sub(phase_from).unsigned_abs() + widths[0].abs_diff(widths[1]);
        if !W::is_gentle(reach, widths) {
            let interval = *self;
            return out_of_line(
                self.simd,
                #[inline(always)]
                move || steep::edges(&interval, &spans[..count], shortest_ramp, found),
            );
        }
        if let Some(time) = self.restart {
            let (phase, width) = self.jets(time);
            let jet = |moment: Moment| W::jet(moment.phase, moment.width, phase, width);
            self.push(time, jet(spans[1][0]) - jet(spans[0][1]), found);
        }
        for &span in &spans[..count] {
            self.gentle_edges::<W>(Boundary::Wrap, span, found);
            if W::HAS_WIDTH {
                self.gentle_edges::<W>(Boundary::Width, span, found);
            }
        }
    }

    #[inline(always)]
    fn gentle_edges<W: Shape>(&self, boundary: Boundary, span: [Moment; 2], found: &mut EdgeList) {
        self.crossings(
            boundary,
            span,
            #[inline(always)]
            |time, forward| {
                let (phase, width) = self.jets(time);
                self.push(time, W::jump(boundary, forward, phase, width), found);
            },
        );
    }

    /// Calls `found(time, forward)` each time the phase passes a boundary.
    #[inline(always)]
    pub fn crossings(
        &self,
        boundary: Boundary,
        [from, to]: [Moment; 2],
        found: impl FnMut(f32, bool),
    ) {
        let motion = match boundary {
            Boundary::Wrap => self.phase,
            Boundary::Width => self.phase.relative_to(self.simd, &self.width),
        };
        motion.crossings(self.simd, from.past(boundary), to.past(boundary), found);
    }

    /// The phase's derivatives, and the width with its own.
    #[inline(always)]
    pub fn jets(&self, time: f32) -> (Jet, Jet) {
        let mut width = self.width.jet(self.simd, time);
        width.value += self.width.ends()[0] as f32 * UNIT;
        (self.phase.jet(self.simd, time), width)
    }

    #[inline(always)]
    pub fn push(&self, time: f32, jump: Jet, found: &mut EdgeList) {
        // The list holds any real path; past that, a lost edge is better than a panic.
        let _ = found.try_push(Edge { sample: self.sample, time, jump });
    }
}
