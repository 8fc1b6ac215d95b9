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

    /// FM, PM and PWM by another oscillator at `f0`, with the carrier starting at `phase`.
    pub fn bright(rate: f64, f0: f64, modulator: Kind, phase: f64) -> [Self; 3] {
        let wave = Patch::new(rate, f0).render(modulator, MEASURED);
        let scaled =
            |mean: f64, depth: f64| Drive::from_fn(MEASURED, |n| mean + depth * f64::from(wave[n]));
        let carrier = Patch::new(rate, 2.0 * f0).with(Param::Phase, phase);
        let cases = [
            ("FM", carrier.clone().with(Param::Freq, scaled(3.0 * f0, 1.5 * f0))),
            ("PM", carrier.clone().with(Param::Phase, scaled(phase, 0.2))),
            ("PWM", carrier.with(Param::Width, scaled(0.5, 0.3))),
        ];
        cases.map(|(name, patch)| Self { name: name.into(), fundamental: f0, patch })
    }

    /// Sync to each kind of straight ramp at `f0`.
    pub fn ramp_masters(rate: f64, f0: f64) -> [Self; 3] {
        [("0 to 1", 0.0, 1.0), ("1 to 0", 1.0, -1.0), ("1 to -1", 1.0, -2.0)].map(
            |(name, start, span)| {
                let master =
                    Drive::from_fn(MEASURED, |n| start + span * (n as f64 * f0 / rate).fract());
                Self {
                    name: name.into(),
                    fundamental: f0,
                    patch: Patch::new(rate, 2.37 * f0).with(Param::Sync, master),
                }
            },
        )
    }

    /// FM far through zero, which turns round within a narrow triangle's steep side.
    pub fn deep_fm(rate: f64, f0: f64) -> Self {
        Self {
            name: format!("{f0:.0} Hz"),
            fundamental: f0,
            patch: Patch::new(rate, Drive::Sine(f0, 4.5 * f0, f0)),
        }
    }

    /// A width that is driven past both its limits.
    pub fn clipped_width(rate: f64, f0: f64) -> Self {
        Self::steady(rate, f0)
            .with(Param::Freq, 2.0 * f0)
            .with(Param::Width, Drive::Sine(0.5, 0.7, f0))
    }

    /// An oscillator at `f0` times a gain, into a shaper with limits of ±1. With none, a sine.
    pub fn driven(rate: f64, f0: f64, source: Option<Kind>, gain: f64) -> Self {
        let (name, input) = source.map_or(("sine", Drive::Sine(0.0, gain, f0)), |kind| {
            let wave = Patch::new(rate, f0).render(kind, MEASURED);
            ("saw", Drive::from_fn(MEASURED, |n| gain * f64::from(wave[n])))
        });
        let patch = Patch::of(rate, [(Param::In, input), (Param::Lo, Drive::Level(-1.0))]);
        let patch = patch.with(Param::Hi, 1.0);
        Self { name: format!("{name} × {gain}, {f0:.0} Hz"), fundamental: f0, patch }
    }

    /// A sine with this feedback, whose phase a sine at the same pitch moves by `index` radians.
    pub fn fed_back(rate: f64, f0: f64, feedback: f64, index: f64) -> Self {
        let case = Self::steady(rate, f0).with(Param::Feedback, feedback);
        match index {
            0.0 => case,
            _ => case.with(Param::Phase, Drive::Sine(0.0, index / std::f64::consts::TAU, f0)),
        }
    }

    /// The same case with these frames of 2048 samples.
    pub fn playing(mut self, table: &[f32]) -> Self {
        self.patch.table = table.into();
        self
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

/// Every input moving, at a pitch that suits the rate.
pub fn busy_patch(rate: f64) -> Patch {
    let pitch = rate / 109.0;
    Patch::new(rate, Drive::Sine(2.0 * pitch, 3.0 * pitch, 0.7 * pitch))
        .with(Param::Phase, Drive::Sine(0.1, 0.3, 0.31 * pitch))
        .with(Param::Width, Drive::Sine(0.5, 0.55, 0.23 * pitch))
        .with(Param::Sync, Drive::Sine(0.0, 1.0, 0.41 * pitch))
        .with(Param::Cutoff, Drive::Sine(8.0 * pitch, 7.0 * pitch, 0.13 * pitch))
        .with(Param::Res, Drive::Sine(0.4, 0.4, 0.17 * pitch))
        .with(Param::Harmonics, Drive::Sine(12.0, 11.0, 0.19 * pitch))
        .with(Param::Bright, Drive::Sine(0.5, 0.45, 0.29 * pitch))
        .with(Param::Pos, Drive::Sine(0.5, 0.55, 0.37 * pitch))
        .with(Param::Detune, Drive::Sine(30.0, 25.0, 0.11 * pitch))
        .with(Param::Blend, Drive::Sine(0.5, 0.4, 0.07 * pitch))
        .with(Param::Spread, Drive::Sine(0.5, 0.4, 0.05 * pitch))
        .with(Param::Voices, Drive::Sine(5.0, 4.0, 0.43 * pitch))
        .with(Param::Seed, Drive::Sine(3.0, 2.0, 0.47 * pitch))
        .with(Param::In, Drive::Sine(0.2, 3.0, 1.1 * pitch))
        .with(Param::Lo, Drive::Sine(-0.7, 0.3, 0.03 * pitch))
        .with(Param::Hi, Drive::Sine(0.6, 0.3, 0.09 * pitch))
        .with(Param::Feedback, Drive::Sine(0.4, 0.6, 0.21 * pitch))
        .with(Param::SyncFreq, Drive::Sine(0.6 * pitch, 0.3 * pitch, 0.27 * pitch))
        .with(Param::Start, Drive::Sine(0.3, 0.2, 0.33 * pitch))
        .with(Param::SyncStart, Drive::Sine(0.6, 0.2, 0.39 * pitch))
}

/// Every input a constant that is not its default.
pub fn odd_patch(rate: f64) -> Patch {
    let levels = [
        (Param::Phase, 0.125),
        (Param::SyncFreq, 131.0),
        (Param::Start, 0.375),
        (Param::SyncStart, 0.75),
        (Param::Width, 0.25),
        (Param::Sync, 1.0),
        (Param::Cutoff, 900.0),
        (Param::Res, 0.5),
        (Param::Harmonics, 7.5),
        (Param::Bright, 0.0625),
        (Param::Pos, 0.25),
        (Param::Detune, 40.0),
        (Param::Blend, 0.5),
        (Param::Spread, 0.25),
        (Param::Voices, 4.0),
        (Param::Seed, 9.0),
        (Param::In, 0.875),
        (Param::Lo, -0.25),
        (Param::Hi, 0.625),
        (Param::Feedback, 0.75),
    ];
    levels
        .into_iter()
        .fold(Patch::new(rate, 331.5), |patch, (param, level)| patch.with(param, level))
}
