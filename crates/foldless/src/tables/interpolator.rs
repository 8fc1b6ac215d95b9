//! Reads a row between the middle two of four samples, at a time in -0.5..0.5.

use crate::simd::number::Number;

const WEIGHTS: [f32; 7] = table!("interpolator");
const GAIN: [f32; 5] = table!("interpolator_gain");

#[inline(always)]
pub fn value<N: Number>([a, b, c, d]: [N; 4], time: N) -> N {
    let ([e0, e2, e4, i1, i3, o1, o3], square) = (WEIGHTS, time * time);
    let even = (a + d - (b + c)).times_plus(square.polynomial([e0, e2, e4]), b + c);
    let odd =
        (c - b).times_plus(square.polynomial([i1, i3]), (d - a) * square.polynomial([o1, o3]));
    odd.times_plus(time, even)
}

/// Its change from one sample of the row to the next.
#[inline(always)]
pub fn slope<N: Number>([a, b, c, d]: [N; 4], time: N) -> N {
    let ([_, e2, e4, i1, i3, o1, o3], square) = (WEIGHTS, time * time);
    (a + d - (b + c)) * time * square.polynomial([2.0 * e2, 4.0 * e4])
        + (c - b) * square.polynomial([i1, 3.0 * i3])
        + (d - a) * square.polynomial([o1, 3.0 * o3])
}

/// For a partial of up to an eighth of a cycle a sample.
pub fn gain(freq: f32) -> f32 {
    (freq * freq).polynomial(GAIN)
}
