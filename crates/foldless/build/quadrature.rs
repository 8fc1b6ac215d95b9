//! Gauss rules as `[node, weight]` pairs whose weights sum to 1.

/// Integrates over 0..1.
pub fn legendre(points: usize) -> Vec<[f64; 2]> {
    gauss(points, 1.0, |k| (0.5, k / (4.0 * k * k - 1.0).sqrt() / 2.0))
}

/// Integrates an even function over 0..1, as accurately as a rule with twice the points.
pub fn legendre_even(points: usize) -> Vec<[f64; 2]> {
    let upper_half = legendre(2 * points).into_iter().skip(points);
    upper_half.map(|[x, w]| [2.0 * x - 1.0, 2.0 * w]).collect()
}

/// Integrates against `exp(-x)` from 0 to infinity.
pub fn laguerre(points: usize) -> Vec<[f64; 2]> {
    gauss(points, 4.0 * points as f64, |k| (2.0 * k + 1.0, k))
}

/// The rule of the orthonormal polynomials with `x p[k] = b[k+1] p[k+1] + a[k] p[k] + b[k] p[k-1]`,
/// where `recurrence(k)` is `(a[k], b[k])`. Its nodes lie in `0..end`.
fn gauss(points: usize, end: f64, recurrence: impl Fn(f64) -> (f64, f64)) -> Vec<[f64; 2]> {
    // The top polynomial at x, and the sum of the squares of the lower ones.
    let evaluate = |x: f64| {
        let (mut lower, mut value, mut squares) = (0.0, 1.0, 0.0);
        for k in (0..points).map(|k| k as f64) {
            squares += value * value;
            let next = ((x - recurrence(k).0) * value - lower) / recurrence(k + 1.0).1;
            (lower, value) = (value * recurrence(k + 1.0).1, next);
        }
        (value, squares)
    };
    let positive = |x: f64| evaluate(x).0 > 0.0;
    let cell = end / 1001.0;
    let cells = (0..1001).map(|i| (f64::from(i) * cell, f64::from(i + 1) * cell));
    cells
        .filter(|&(low, high)| positive(low) != positive(high))
        .map(|(mut low, mut high)| {
            for _ in 0..60 {
                let middle = 0.5 * (low + high);
                if positive(middle) == positive(low) {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            [low, 1.0 / evaluate(low).1]
        })
        .collect()
}
