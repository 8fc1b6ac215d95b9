//! The Kaiser window.

/// The window's height at `x` in -1..1, not normalised.
pub fn kaiser(x: f64, beta: f64) -> f64 {
    let quarter_square = beta * beta * (1.0 - x * x) / 4.0;
    let bessel_terms = (1..60).scan(1.0, |term, k| {
        *term *= quarter_square / f64::from(k * k);
        Some(*term)
    });
    1.0 + bessel_terms.sum::<f64>()
}
