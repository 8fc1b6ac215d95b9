//! The edges of a triangle with a side under half a sample long, down to none at all: a saw.
//!
//! Such a side's corners grow without limit and cancel each other, which `f32` cannot follow. So
//! the interval is walked piece by piece, and each piece gets a model that fits its steepness.
//! At the samples themselves the slope counts as limited to the gentle range. Both neighbours of
//! a sample agree on that, so neither has to know how the other was rendered.

use super::interval::{EdgeList, Interval, Moment};
use super::motion::{Jet, Motion, within};
use super::shape::{Boundary, Tri};
use crate::simd::Simd;
use arrayvec::ArrayVec;

/// From the middle of a span to its two Gauss points, as a share of its length: 1 / sqrt(12).
const GAUSS: f32 = 0.288_675_13;

/// Where one piece ends and the next begins.
#[derive(Clone, Copy)]
struct Knot {
    time: f32,
    value: f32,
    /// The phase's derivatives, and the width with its own.
    motion: (Jet, Jet),
}

impl Knot {
    #[inline(always)]
    fn jet(&self, rising: bool) -> Jet {
        Tri::side(rising, self.value, self.motion.0, self.motion.1)
    }
}

/// `spans` is the whole interval, or its parts before and after a restart.
#[inline(always)]
pub(super) fn edges<S: Simd, M: Motion>(
    interval: &Interval<S, M>,
    spans: &[[Moment; 2]],
    shortest_ramp: f32,
    found: &mut EdgeList,
) {
    let mut walk = Walk { interval, shortest_ramp, found, rendered: Jet::default() };
    let mut last = Jet::default();
    for (index, &span) in spans.iter().enumerate() {
        let (rising, start) = walk.locate(span[0]);
        if index == 0 {
            walk.rendered = Tri::limited(start.jet(rising));
        }
        last = walk.span(span, rising, start);
    }
    walk.jump_to(1.0, Tri::limited(last));
}

struct Walk<'a, S, M> {
    interval: &'a Interval<S, M>,
    shortest_ramp: f32,
    found: &'a mut EdgeList,
    /// The wave as modelled so far, at the time reached.
    rendered: Jet,
}

impl<S: Simd, M: Motion> Walk<'_, S, M> {
    /// Whether the wave is on its rising side at a moment, and its knot there.
    #[inline(always)]
    fn locate(&self, moment: Moment) -> (bool, Knot) {
        let (rising, value) = Tri::locate(moment.phase, moment.width);
        (rising, Knot { time: moment.time, value, motion: self.interval.jets(moment.time) })
    }

    /// Renders each piece, and returns the wave at the span's end.
    #[inline(always)]
    fn span(&mut self, span: [Moment; 2], mut rising: bool, mut start: Knot) -> Jet {
        let mut crossings = [ArrayVec::<(f32, bool), 6>::new(), ArrayVec::new()];
        for (times, boundary) in crossings.iter_mut().zip([Boundary::Wrap, Boundary::Width]) {
            self.interval.crossings(
                boundary,
                span,
                #[inline(always)]
                |time, forward| {
                    let _ = times.try_push((time, forward));
                },
            );
        }
        let mut passed = [0; 2];
        loop {
            // At width 0 or 1 trough and peak coincide, so time alone cannot order them. But a
            // rising side can only end forwards at the peak or backwards at the trough, and the reverse.
            let next =
                |peak: bool| match crossings[usize::from(peak)].get(passed[usize::from(peak)]) {
                    Some(&(time, forward)) if (forward == rising) == peak => time,
                    _ => f32::INFINITY,
                };
            let peak = next(true) <= next(false);
            let time = next(peak);
            let end;
            if time.is_finite() {
                passed[usize::from(peak)] += 1;
                let (time, value) = (within(time, start.time, 1.0), if peak { 1.0 } else { -1.0 });
                end = Knot { time, value, motion: self.interval.jets(time) };
            } else {
                (rising, end) = self.locate(span[1]);
            }
            let last = end.jet(rising);
            self.piece(start.time, end.time - start.time, start.jet(rising), last);
            if !time.is_finite() {
                return last;
            }
            (start, rising) = (end, !rising);
        }
    }

    #[inline(always)]
    fn piece(&mut self, time: f32, length: f32, first: Jet, last: Jet) {
        if length <= 0.0 {
            // The next jump takes in the whole rise.
            return;
        }
        if first.slope.abs() <= Tri::GENTLE && last.slope.abs() <= Tri::GENTLE {
            self.jump_to(time, Tri::limited(first));
            self.rendered = Tri::limited(last);
            return;
        }
        let rise = last.value - first.value;
        // A parabola between the two values, never bent so far that it overshoots them.
        let bend = within(0.5 * (last.slope - first.slope) * length, -rise.abs(), rise.abs());
        if length < self.shortest_ramp {
            // A ramp is an integral of steps, and two suffice for one this short.
            self.jump_to(time, Jet::line(first.value, 0.0));
            for side in [-GAUSS, GAUSS] {
                let step = Jet::line(0.5 * rise + side * bend, 0.0);
                self.interval.push(time + (0.5 + side) * length, step, self.found);
            }
            self.rendered = Jet::line(last.value, 0.0);
        } else {
            let bend = if M::CURVED { bend } else { 0.0 };
            let curvature = 2.0 * bend / (length * length);
            self.jump_to(time, Jet { curvature, ..Jet::line(first.value, (rise - bend) / length) });
            self.rendered = Jet { curvature, ..Jet::line(last.value, (rise + bend) / length) };
        }
    }

    #[inline(always)]
    fn jump_to(&mut self, time: f32, jet: Jet) {
        if jet != self.rendered {
            self.interval.push(time, jet - self.rendered, self.found);
        }
    }
}
