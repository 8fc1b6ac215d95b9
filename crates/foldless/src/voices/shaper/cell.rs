//! Integrates a curve over one *cell*: the cubic between two values at four times the rate.

use super::curves::Curve;
use crate::simd::number::Number;

/// How many cells a sample has.
pub const CELLS: usize = 4;

const GAUSS: [[f32; 2]; 4] = table!("legendre_4");

/// A cell's limits, from those at three samples, of which the middle one is that of its signal.
#[inline(always)]
pub fn limits<N: Number>(lows: [N; 3], highs: [N; 3], cell: usize) -> [N; 2] {
    let time = (cell as f32 - 1.5) / CELLS as f32;
    let lo = spline(lows, time);
    [lo, spline(highs, time).at_least(lo)]
}

#[inline(always)]
fn spline<N: Number>([before, now, after]: [N; 3], time: f32) -> N {
    let [early, late] = [0.5 - time, 0.5 + time].map(|share| now.like(0.5 * share * share));
    (before - now).times_plus(early, (after - now).times_plus(late, now))
}

/// What the cell of these four B-spline weights adds to the same four of the output.
#[inline(always)]
pub fn shape<C: Curve, N: Number>([a, b, c, d]: [N; 4], limits: [N; 2]) -> [N; 4] {
    let bend = (a - b) + (c - b);
    let cubic = [
        bend.times_plus(b.like(1.0 / 6.0), b),
        (c - a) * 0.5,
        bend * 0.5,
        (d - a).times_plus(b.like(1.0 / 6.0), (b - c) * 0.5),
    ];
    // Most cells are nowhere near a knot: they stray from the chord of b and c by under this.
    let slack = bend.magnitude().at_least(((b - c) + (d - c)).magnitude()) * 0.2;
    let near = past_a_knot::<C, N>([b.at_most(c) - slack, b.at_least(c) + slack], limits);
    // Both give an uncut cell the same bits, so no lane depends on its neighbours.
    let mut moments = [b.like(0.0); 4];
    if b.like(0.0).is_ever_under(near) {
        Parabola::near(cubic).integrate_in_pieces::<C>(cubic, limits, &mut moments);
    } else {
        integrate::<C, N>(cubic, limits, [b.like(0.0), b.like(1.0)], &mut moments);
    }
    let [one, time, square, cube] = moments;
    let last = cube * (1.0 / 6.0);
    let first = (square - time).times_plus(b.like(0.5), one * (1.0 / 6.0) - last);
    let second = cube.times_plus(b.like(0.5), one * (2.0 / 3.0) - square);
    [first, second, one - first - second - last, last]
}

/// Positive if a cell with this range must be cut.
#[inline(always)]
fn past_a_knot<C: Curve, N: Number>([low, high]: [N; 2], limits: [N; 2]) -> N {
    (high - C::knot_above(low, limits)).at_most(high - low + -C::SMOOTH_OVER)
}

/// Adds the integrals of the curve times 1, time, its square and its cube, between two times.
#[inline(always)]
fn integrate<C: Curve, N: Number>(
    [c0, c1, c2, c3]: [N; 4],
    limits: [N; 2],
    [from, to]: [N; 2],
    moments: &mut [N; 4],
) {
    for [node, weight] in GAUSS {
        let time = (to - from) * node + from;
        let x = c3.times_plus(time, c2).times_plus(time, c1).times_plus(time, c0);
        let (value, mut factor) = (C::at(x, limits), (to - from) * weight);
        for moment in &mut *moments {
            (*moment, factor) = (value.times_plus(factor, *moment), factor * time);
        }
    }
}

/// Near enough to a cell's cubic to say when it passes a knot.
struct Parabola<N> {
    start: N,
    slope: N,
    bend: N,
    /// When it turns round, within 0..=1.
    turn: N,
}

impl<N: Number> Parabola<N> {
    #[inline(always)]
    fn near([start, c1, c2, c3]: [N; 4]) -> Self {
        let (slope, bend) = (c3.times_plus(c3.like(-0.5), c1), c3.times_plus(c3.like(1.5), c2));
        // So that no NaN comes of a level cell.
        let turn = slope * bend * -0.5 / bend.times_plus(bend, bend.like(1e-30));
        Self { start, slope, bend, turn: turn.within(0.0, 1.0) }
    }

    #[inline(always)]
    fn at(&self, time: N) -> N {
        self.bend.times_plus(time, self.slope).times_plus(time, self.start)
    }

    /// Its lowest and highest value.
    #[inline(always)]
    fn range(&self) -> [N; 2] {
        let (middle, end) = (self.at(self.turn), self.start + self.slope + self.bend);
        [self.start.at_most(middle).at_most(end), self.start.at_least(middle).at_least(end)]
    }

    /// Cuts it where it turns and at each knot, but only in the lanes that pass a knot.
    #[inline(always)]
    fn integrate_in_pieces<C: Curve>(
        &self,
        cubic: [N; 4],
        limits @ [lo, hi]: [N; 2],
        moments: &mut [N; 4],
    ) {
        let excess = past_a_knot::<C, N>(self.range(), limits);
        let (zero, one) = (excess.like(0.0), excess.like(1.0));
        let (mut from, mut level) = (zero, self.start);
        for piece in 1..=C::MOST_PIECES {
            // Up to `end` it goes one way. Downwards is upwards with all signs turned.
            let end = from.if_under(self.turn, self.turn, one);
            let (goal, slope) =
                (self.at(end), (self.bend + self.bend).times_plus(from, self.slope));
            let sign = level.if_under(goal, one, -one);
            let turned = [level.if_under(goal, lo, -hi), level.if_under(goal, hi, -lo)];
            let knot = C::knot_above(level * sign, turned).at_most(goal * sign);
            let (rise, slope) = (knot - level * sign, slope * sign);
            let arrival =
                (self.bend * sign * 4.0).times_plus(rise, slope * slope).at_least(zero).root();
            let time = (from + (rise + rise) / (slope + arrival).at_least(one.like(1e-20)))
                .at_least(from)
                .at_most(end);
            let to = if piece < C::MOST_PIECES {
                zero.if_under(excess, knot.if_under(goal * sign, time, end), one)
            } else {
                one
            };
            integrate::<C, N>(cubic, limits, [from, to], moments);
            (from, level) = (to, knot * sign);
            if !from.is_ever_under(one) {
                break;
            }
        }
    }
}
