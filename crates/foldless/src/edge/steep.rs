//! The edges of a triangle with a side under half a sample long, down to none at all: a saw.
//!
//! Such a side's corners grow without limit and cancel each other, which `f32` cannot follow. So
//! the interval is walked piece by piece, and each piece gets a model that fits its steepness.
//! At the samples themselves the slope counts as limited to the gentle range. Both neighbours of
//! a sample agree on that, so neither has to know how the other was rendered.

use super::interval::{EdgeList, Interval, Moment};
use super::motion::{Jet, Motion};
use super::shape::{Boundary, Shape, Tri};
use arrayvec::ArrayVec;

/// From the middle of a span to its two Gauss points, as a share of its length: 1 / sqrt(12).
const GAUSS: f32 = 0.288_675_13;

/// A time and the wave's value then.
type Knot = (f32, f32);

#[inline(never)]
pub(super) fn edges<M: Motion>(
    interval: &Interval<M>,
    [first, last]: [Moment; 2],
    restart: Option<[Moment; 2]>,
    shortest_ramp: f32,
    found: &mut EdgeList,
) {
    let at_sample = |moment: Moment| {
        let (phase, width) = interval.jets(moment.time);
        Tri::jet(moment.phase, moment.width, phase, width)
    };
    let mut walk = Walk { interval, shortest_ramp, found, rendered: at_sample(first) };
    let mut from = first;
    if let Some([before, after]) = restart {
        walk.span(first, before);
        from = after;
    }
    walk.span(from, last);
    walk.jump_to(1.0, at_sample(last));
}

struct Walk<'a, M> {
    interval: &'a Interval<M>,
    shortest_ramp: f32,
    found: &'a mut EdgeList,
    /// The wave as modelled so far, at the time reached.
    rendered: Jet,
}

impl<M: Motion> Walk<'_, M> {
    fn span(&mut self, from: Moment, to: Moment) {
        let mut crossings = [Boundary::Wrap, Boundary::Width].map(|boundary| {
            let mut times = ArrayVec::<(f32, bool), 6>::new();
            self.interval.crossings(boundary, from, to, |time, forward| {
                let _ = times.try_push((time, forward));
            });
            times.reverse();
            times
        });
        let (mut rising, value) = Tri::locate(from.phase, from.width);
        let mut start = (from.time, value);
        // At width 0 or 1 trough and peak coincide, so time alone cannot order them. But a rising
        // side can only end forwards at the peak or backwards at the trough, and the reverse.
        loop {
            let next = |peak: bool| {
                let &(time, forward) = crossings[usize::from(peak)].last()?;
                ((forward == rising) == peak).then_some((time, peak))
            };
            let (time, peak) = match (next(false), next(true)) {
                (Some(trough), Some(peak)) if trough.0 < peak.0 => trough,
                (_, Some(only)) | (Some(only), None) => only,
                (None, None) => break,
            };
            crossings[usize::from(peak)].pop();
            let end = (time.max(start.0), if peak { 1.0 } else { -1.0 });
            self.piece(rising, start, end);
            (start, rising) = (end, !rising);
        }
        let (rising, value) = Tri::locate(to.phase, to.width);
        self.piece(rising, start, (to.time, value));
    }

    fn piece(&mut self, rising: bool, start: Knot, end: Knot) {
        let (length, rise) = (end.0 - start.0, end.1 - start.1);
        if length <= 0.0 {
            // The next jump takes in the whole rise.
            return;
        }
        let [first, last] = [start, end].map(|(time, value)| {
            let (phase, width) = self.interval.jets(time);
            Tri::side(rising, value, phase, width)
        });
        if first.slope.abs().max(last.slope.abs()) <= Tri::GENTLE {
            self.jump_to(start.0, Tri::limited(first));
            self.rendered = Tri::limited(last);
            return;
        }
        // A parabola between the two values, never bent so far that it overshoots them.
        let bend = (0.5 * (last.slope - first.slope) * length).max(-rise.abs()).min(rise.abs());
        if length < self.shortest_ramp {
            // A ramp is an integral of steps, and two suffice for one this short.
            self.jump_to(start.0, Jet::line(start.1, 0.0));
            for side in [-GAUSS, GAUSS] {
                let step = Jet::line(0.5 * rise + side * bend, 0.0);
                self.interval.push(start.0 + (0.5 + side) * length, step, self.found);
            }
            self.rendered = Jet::line(end.1, 0.0);
        } else {
            let bend = if M::CURVED { bend } else { 0.0 };
            let curvature = 2.0 * bend / (length * length);
            self.jump_to(start.0, Jet { curvature, ..Jet::line(start.1, (rise - bend) / length) });
            self.rendered = Jet { curvature, ..Jet::line(end.1, (rise + bend) / length) };
        }
    }

    fn jump_to(&mut self, time: f32, jet: Jet) {
        if jet != self.rendered {
            self.interval.push(time, jet - self.rendered, self.found);
        }
    }
}
