//! A side of a triangle as a flight of steps, for when its corners would not serve.

use super::edge::Edge;
use super::pieces::{Moment, Piece};
use super::side;
use super::waves::Motion;
use crate::phase::position::Point;
use crate::simd::number::Number;

/// Where the steps of a piece come, as shares of its length...
const NODES: [f32; 4] = table!("staircase_nodes");
/// ...and what the wave's rise to each node and to the end adds to them.
const STEPS: [[f32; 4]; 5] = table!("staircase_steps");

const MOST_HALVINGS: usize = 4;

/// Emits a piece as steps: a ramp is an integral of steps.
///
/// A side whose length changes fast is a hyperbola, which the rule cannot follow as a whole. So it
/// is halved towards its short end.
pub fn staircase(motion: &Motion, piece: &Piece, emit: &mut impl FnMut(Edge)) {
    let moment = |time: f32| Moment {
        time,
        point: Point {
            phase: motion.phase.at(time).wrapping_sub(piece.cycle),
            width: motion.width.at(time),
        },
    };
    let value = |moment: Moment| side::value(moment.point, piece.before_width).within(-1.0, 1.0);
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
        let [first, last] = [from, to].map(|end| side::length(end.point.width, piece.before_width));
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
