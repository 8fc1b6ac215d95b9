//! Power spectra, and the alias ratio.

use crate::window::kaiser;
use rustfft::{Fft, FftPlanner, num_complex::Complex64};
use std::sync::{Arc, LazyLock};

const SKIPPED: usize = 1 << 15;
const ANALYSED: usize = 1 << 17;
/// The samples that [`Spectrum::settled`] needs.
pub const MEASURED: usize = SKIPPED + ANALYSED;
/// Bins either side of a harmonic that count as on it.
const LOBE: f64 = 12.0;

/// Makes spectra of one length, through a Kaiser window with beta 22.
pub struct Analyser {
    window: Vec<f64>,
    fft: Arc<dyn Fft<f64>>,
}

impl Analyser {
    /// For signals of `len` samples.
    pub fn new(len: usize) -> Self {
        let height = |index: usize| kaiser(2.0 * index as f64 / len as f64 - 1.0, 22.0);
        let mut window: Vec<f64> = (0..len).map(height).collect();
        // Scaled so that the bins of a sine add up to the square of its amplitude.
        let energy = window.iter().map(|height| height * height).sum::<f64>() * len as f64;
        window.iter_mut().for_each(|height| *height *= 2.0 / energy.sqrt());
        Self { window, fft: FftPlanner::new().plan_fft_forward(len) }
    }

    /// The spectrum of the start of `samples`.
    pub fn spectrum(&self, samples: &[f32], rate: f64) -> Spectrum {
        let len = self.window.len();
        let windowed = samples[..len].iter().zip(&self.window);
        let mut bins: Vec<Complex64> = windowed.map(|(&x, w)| (f64::from(x) * w).into()).collect();
        self.fft.process(&mut bins);
        let power = bins[..=len / 2].iter().map(Complex64::norm_sqr).collect();
        Spectrum { power, bin_width: rate / len as f64 }
    }
}

/// Power from 0 Hz to Nyquist.
pub struct Spectrum {
    /// Each bin's power.
    pub power: Vec<f64>,
    /// In Hz.
    pub bin_width: f64,
}

impl Spectrum {
    /// The spectrum of 2^17 samples, after skipping 2^15.
    pub fn settled(samples: &[f32], rate: f64) -> Self {
        static ANALYSER: LazyLock<Analyser> = LazyLock::new(|| Analyser::new(ANALYSED));
        ANALYSER.spectrum(&samples[SKIPPED..], rate)
    }

    /// The power of the bins whose frequency passes a test.
    pub fn power_where(&self, counts: impl Fn(f64) -> bool) -> f64 {
        let bins = self.power.iter().enumerate();
        bins.filter(|(bin, _)| counts(*bin as f64 * self.bin_width)).map(|(_, power)| power).sum()
    }

    /// Power off the harmonics of `f0` over power on them, from 20 Hz to 20 kHz, in dB.
    pub fn alias_ratio(&self, f0: f64) -> f64 {
        self.ratio_between_clusters(f0, 0.0)
    }

    /// The same where all within this many cents of a harmonic counts as on it.
    pub fn ratio_between_clusters(&self, f0: f64, cents: f64) -> f64 {
        let (ratio, lobe) = ((cents / 1200.0).exp2(), LOBE * self.bin_width);
        let harmonic =
            |freq: f64| ((freq - lobe) / ratio / f0).ceil() <= (freq + lobe) * ratio / f0;
        let power =
            |on: bool| self.power_where(|f| (20.0..=20e3).contains(&f) && harmonic(f) == on);
        10.0 * (power(false) / power(true)).log10()
    }

    /// The amplitude of the partial at `freq`.
    pub fn amplitude(&self, freq: f64) -> f64 {
        let bin = freq / self.bin_width;
        self.power[(bin - LOBE) as usize..=(bin + LOBE) as usize].iter().sum::<f64>().sqrt()
    }
}
