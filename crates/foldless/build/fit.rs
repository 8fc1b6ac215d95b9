//! Polynomials through points. Coefficients run from the constant up.

use std::f64::consts::PI;
use std::ops::Range;

/// The polynomial that is 1 at `nodes[one]` and 0 at the other nodes.
pub fn basis(nodes: &[f64], one: usize) -> Vec<f64> {
    let mut product = vec![1.0];
    for (_, &zero) in nodes.iter().enumerate().filter(|(i, _)| *i != one) {
        let scale = 1.0 / (nodes[one] - zero);
        let mut next = vec![0.0; product.len() + 1];
        for (power, coefficient) in product.iter().enumerate() {
            next[power] -= coefficient * zero * scale;
            next[power + 1] += coefficient * scale;
        }
        product = next;
    }
    product
}

/// A near-minimax fit of `f` over `span`: interpolation at the Chebyshev nodes.
pub fn chebyshev(f: impl Fn(f64) -> f64, span: Range<f64>, terms: usize) -> Vec<f64> {
    let nodes: Vec<f64> = (0..terms)
        .map(|i| 0.5 * (1.0 - (PI * (i as f64 + 0.5) / terms as f64).cos()))
        .map(|share| span.start + share * (span.end - span.start))
        .collect();
    through(f, &nodes)
}

/// The polynomial that meets `f` at these nodes.
fn through(f: impl Fn(f64) -> f64, nodes: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; nodes.len()];
    for (i, &node) in nodes.iter().enumerate() {
        let value = f(node);
        for (total, coefficient) in sum.iter_mut().zip(basis(nodes, i)) {
            *total += value * coefficient;
        }
    }
    sum
}
