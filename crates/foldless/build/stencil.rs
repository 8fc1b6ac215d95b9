//! Matrices that turn a few values of a signal into something else.

use crate::{fit, quadrature};

/// What each of eight samples, at times -3.5 to 3.5, adds to the polynomial through them all.
pub fn lagrange() -> Vec<Vec<f64>> {
    let times = [-3.5, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 3.5];
    (0..times.len()).map(|sample| fit::basis(&times, sample)).collect()
}

/// Gauss's four nodes in 0..1, and what a signal's value at each and at 1 adds to the steps there.
/// The steps sample the slope of the polynomial through those values and 0, so they add up to the
/// last value exactly.
pub fn staircase() -> (Vec<f64>, Vec<Vec<f64>>) {
    let rule = quadrature::legendre(4);
    let nodes: Vec<f64> = rule.iter().map(|[node, _]| *node).collect();
    let times = [&[0.0], &nodes[..], &[1.0]].concat();
    let steps = |value: usize| {
        let terms = fit::basis(&times, value);
        let slope = |time: f64| {
            (1..terms.len()).rfold(0.0, |sum, power| sum * time + power as f64 * terms[power])
        };
        rule.iter().map(|&[node, weight]| weight * slope(node)).collect()
    };
    (nodes, (1..times.len()).map(steps).collect())
}
