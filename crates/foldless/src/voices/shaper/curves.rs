//! The curves, and their *knots*: where they have a corner, or turn too sharply for one Gauss rule.

use crate::simd::number::Number;

/// Past any signal.
const NO_KNOT: f32 = 1e30;

/// Each is the same upside down and backwards, if its limits are turned too.
pub trait Curve: Clone + Default {
    /// Whether lo and hi are inputs. Otherwise they mean nothing.
    const HAS_LIMITS: bool = false;
    /// A cell that spans less than this needs no knots.
    const SMOOTH_OVER: f32 = 0.0;
    /// This bounds the cost of any input. A cell's last piece takes all that is left.
    const MOST_PIECES: usize = 12;

    fn at<N: Number>(x: N, limits: [N; 2]) -> N;

    /// The first knot that is above `x`.
    fn knot_above<N: Number>(x: N, limits: [N; 2]) -> N;
}

/// Among knots that are 1 apart, from `-last` to `last`.
#[inline(always)]
fn next_of_row<N: Number>(x: N, last: f32) -> N {
    let next = ((x + last).rounded_down() + (1.0 - last)).at_least(x.like(-last));
    x.if_under(x.like(last), next, x.like(NO_KNOT))
}

#[derive(Clone, Debug, Default)]
pub struct Tanh;

impl Curve for Tanh {
    const SMOOTH_OVER: f32 = 1.5;

    /// To 2e-6: Lambert's fraction for half of x, doubled. That reaches 1 with no slope.
    #[inline(always)]
    fn at<N: Number>(x: N, _: [N; 2]) -> N {
        let x = x.within(-7.29, 7.29);
        let above = x * (x * x).polynomial([0.5, 1.0 / 72.0, 1.0 / 30_240.0]);
        let below = (x * x).polynomial([1.0, 1.0 / 9.0, 1.0 / 1008.0]);
        (above + above) * below / above.times_plus(above, below * below)
    }

    #[inline(always)]
    fn knot_above<N: Number>(x: N, _: [N; 2]) -> N {
        next_of_row(x, 3.5)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Distort;

impl Curve for Distort {
    #[inline(always)]
    fn at<N: Number>(x: N, _: [N; 2]) -> N {
        x / (x.magnitude() + 1.0)
    }

    #[inline(always)]
    fn knot_above<N: Number>(x: N, _: [N; 2]) -> N {
        next_of_row(x, 4.0)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Softclip;

impl Curve for Softclip {
    #[inline(always)]
    fn at<N: Number>(x: N, _: [N; 2]) -> N {
        x.magnitude().if_under(x.like(0.5), x, (x.magnitude() + -0.25) / x)
    }

    #[inline(always)]
    fn knot_above<N: Number>(x: N, _: [N; 2]) -> N {
        next_of_row(x, 2.5)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Clip;

impl Curve for Clip {
    const HAS_LIMITS: bool = true;

    #[inline(always)]
    fn at<N: Number>(x: N, [lo, hi]: [N; 2]) -> N {
        x.at_most(hi).at_least(lo)
    }

    #[inline(always)]
    fn knot_above<N: Number>(x: N, [lo, hi]: [N; 2]) -> N {
        x.if_under(lo, lo, x.if_under(hi, hi, x.like(NO_KNOT)))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Fold;

impl Fold {
    /// The distance between the limits, which is never 0, and its inverse.
    #[inline(always)]
    fn range<N: Number>([lo, hi]: [N; 2]) -> [N; 2] {
        let range = (hi - lo).at_least(lo.like(1e-12));
        [range, lo.like(1.0) / range]
    }
}

impl Curve for Fold {
    const HAS_LIMITS: bool = true;
    const MOST_PIECES: usize = 7;

    #[inline(always)]
    fn at<N: Number>(x: N, limits @ [lo, hi]: [N; 2]) -> N {
        let [range, inverse] = Self::range(limits);
        let turns = (x - lo).times_plus(inverse * 0.5, x.like(0.5)).rounded_down();
        (turns.times_plus(range * -2.0, x - lo).magnitude() + lo).at_most(hi)
    }

    #[inline(always)]
    fn knot_above<N: Number>(x: N, limits @ [lo, _]: [N; 2]) -> N {
        let [range, inverse] = Self::range(limits);
        // A little over 1, so that rounding cannot make a knot its own successor.
        (x - lo).times_plus(inverse, x.like(1.0001)).rounded_down().times_plus(range, lo)
    }
}
