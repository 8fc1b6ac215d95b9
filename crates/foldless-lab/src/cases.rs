//! The cases that quality is measured on.

use crate::patch::{Drive, Patch};
use crate::spectrum::{MEASURED, Spectrum};
use foldless::{Kind, Param};

/// The sample rates at which the quality figures hold.
pub const RATES: [f64; 3] = [44_100.0, 48_000.0, 96_000.0];
/// The steady pitches. None divides a sample rate, which would hide aliases on harmonics.
pub const PITCHES: [f64; 4] = [110.3, 439.7, 1244.5, 4186.01];
/// The pitch of the modulated cases.
pub const MODULATOR: f64 = 439.7;

/// A patch whose ideal output is periodic.
#[derive(Clone, Debug)]
pub struct Case {
    /// A short label.
    pub name: String,
    /// The frequency it repeats at.
    pub fundamental: f64,
    /// Its inputs.
    pub patch: Patch,
}

impl Case {
    /// A constant pitch.
    pub fn steady(rate: f64, freq: f64) -> Self {
        Self { name: format!("{freq:.0} Hz"), fundamental: freq, patch: Patch::new(rate, freq) }
    }

    /// FM, through-zero FM, PM, PWM and sync to two masters, all repeating at `f0`.
    pub fn modulated(rate: f64, f0: f64) -> [Self; 6] {
        let sine = |mean: f64, depth: f64| Drive::Sine(mean, depth, f0);
        let cases = [
            ("FM", Patch::new(rate, sine(2.0 * f0, 1.5 * f0))),
            ("through-zero", Patch::new(rate, sine(2.0 * f0, 6.0 * f0))),
            ("PM", Patch::new(rate, 2.0 * f0).with(Param::Phase, sine(0.0, 0.5))),
            ("PWM", Patch::new(rate, 2.0 * f0).with(Param::Width, sine(0.5, 0.4))),
            ("sync ramp", Patch::new(rate, 2.37 * f0).with(Param::Sync, Drive::Ramp(f0))),
            ("sync sine", Patch::new(rate, 2.37 * f0).with(Param::Sync, sine(0.0, 1.0))),
        ];
        cases.map(|(name, patch)| Self { name: name.into(), fundamental: f0, patch })
    }

    /// The four steady cases and the six modulated ones.
    pub fn all(rate: f64) -> Vec<Self> {
        let steady = PITCHES.into_iter().map(|freq| Self::steady(rate, freq));
        steady.chain(Self::modulated(rate, MODULATOR)).collect()
    }

    /// The same case with one more input driven.
    pub fn with(self, param: Param, drive: impl Into<Drive>) -> Self {
        Self { patch: self.patch.with(param, drive), ..self }
    }

    /// The spectrum of a kind, rendered by the core.
    pub fn spectrum(&self, kind: Kind) -> Spectrum {
        Spectrum::settled(&self.patch.render(kind, MEASURED), self.patch.rate)
    }

    /// The alias ratio of a kind in dB, rendered by the core.
    pub fn alias_ratio(&self, kind: Kind) -> f64 {
        self.spectrum(kind).alias_ratio(self.fundamental)
    }
}
