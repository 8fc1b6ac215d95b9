//! Test signals, oracles and spectrum analysis. Nothing here needs a host.

pub mod cases;
pub mod kinds;
pub mod oracle;
pub mod patch;
pub mod spectrum;

#[path = "../../foldless/build/filter.rs"]
pub mod filter;
#[path = "../../foldless/build/window.rs"]
mod window;

/// The largest magnitude; NaN if any sample is.
pub fn peak(samples: &[f32]) -> f64 {
    largest(samples.iter().map(|&sample| f64::from(sample)))
}

/// The largest difference between two signals of one length; NaN if any is.
pub fn distance<A: Copy + Into<f64>, B: Copy + Into<f64>>(a: &[A], b: &[B]) -> f64 {
    assert_eq!(a.len(), b.len(), "the signals differ in length");
    largest(a.iter().zip(b).map(|(&a, &b)| a.into() - b.into()))
}

/// The mean.
pub fn mean(samples: &[f32]) -> f64 {
    samples.iter().map(|&sample| f64::from(sample)).sum::<f64>() / samples.len() as f64
}

/// The root of the mean square.
pub fn rms(samples: &[f32]) -> f64 {
    mean(&samples.iter().map(|sample| sample * sample).collect::<Vec<_>>()).sqrt()
}

/// All that is under `top`, in cycles a sample, through a windowed sinc; shorter by its length.
pub fn low_passed(samples: &[f32], top: f64) -> Vec<f32> {
    let weight = |tap: i32| {
        let time = f64::from(tap) - 127.5;
        let sinc =
            (std::f64::consts::TAU * (top - 0.012) * time).sin() / (std::f64::consts::PI * time);
        sinc * window::kaiser(time / 128.0, 9.0) / window::kaiser(0.0, 9.0)
    };
    let weights: Vec<f64> = (0..256).map(weight).collect();
    let sum = |some: &[f32]| {
        some.iter().zip(&weights).map(|(&x, w)| f64::from(x) * w).sum::<f64>() as f32
    };
    samples.windows(weights.len()).map(sum).collect()
}

/// An amplitude ratio in decibels.
pub fn decibels(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.map(f64::abs).max_by(f64::total_cmp).unwrap_or(0.0)
}
