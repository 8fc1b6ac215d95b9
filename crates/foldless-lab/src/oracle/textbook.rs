//! PolyBlep and Ptr at constant inputs, as they are published. Phases and steps are in cycles.

use super::naive::ideal;
use crate::kinds::Wave;

/// The two-point PolyBLEP saw or square (Välimäki and Huovilainen 2007).
pub fn polyblep(wave: Wave, width: f64, phase: f64, step: f64) -> f64 {
    let rising_step = |at: f64| {
        let since = (phase - at + 0.5).rem_euclid(1.0) - 0.5;
        -(1.0 - since.abs() / step).max(0.0).powi(2).copysign(since)
    };
    let naive = ideal(wave, phase, width);
    match wave {
        Wave::Saw => naive - rising_step(0.0),
        _ => naive + rising_step(0.0) - rising_step(width),
    }
}

/// The wave integrated `order` times and differenced as often (DPW), ending at `phase`.
pub fn integrate_and_difference(
    wave: Wave,
    width: f64,
    phase: f64,
    step: f64,
    order: usize,
) -> f64 {
    if order == 0 {
        return ideal(wave, phase, width);
    }
    let mut values: Vec<f64> =
        (0..=order).map(|back| integral(wave, width, phase - back as f64 * step, order)).collect();
    for _ in 0..order {
        values = values.windows(2).map(|pair| (pair[0] - pair[1]) / step).collect();
    }
    values[0] + super::fourier::mean(wave, width)
}

/// The periodic integral of the wave less its mean.
fn integral(wave: Wave, width: f64, phase: f64, order: usize) -> f64 {
    // The saw's are Bernoulli polynomials, times 2 / (order + 1)!.
    let saw = |phase: f64, order: usize| {
        let p = phase.rem_euclid(1.0);
        match order {
            2 => p * (p - 0.5) * (p - 1.0) / 3.0,
            3 => ((p * (p - 1.0)).powi(2) - 1.0 / 30.0) / 12.0,
            4 => p * (p - 0.5) * (p - 1.0) * (p * p - p - 1.0 / 3.0) / 60.0,
            _ => panic!("no integral of order {order}"),
        }
    };
    let square = |order: usize| saw(phase - width, order) - saw(phase, order);
    match wave {
        Wave::Square => square(order),
        Wave::Tri => square(order + 1) / (width * (1.0 - width)),
        _ => saw(phase, order),
    }
}
