//! The Analog family against the filter's response and its differential equations.

use crate::waveforms::modulations;
use crate::{RATE, at_most};
use foldless::Param;
use foldless_lab::cases::{Case, PITCHES, RATES};
use foldless_lab::kinds::{Family, Wave};
use foldless_lab::oracle::naive::{Between, Naive};
use foldless_lab::oracle::{analog, fourier};
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::{decibels, distance, peak};

#[test]
fn steady_is_clean() {
    for (kind, rate) in Family::Analog.kinds().flat_map(|kind| RATES.map(|rate| (kind, rate))) {
        for freq in &PITCHES[..3] {
            at_most!(
                Case::steady(rate, *freq).alias_ratio(kind),
                -105.0,
                "{kind:?} {freq} at {rate}"
            );
        }
    }
}

#[test]
fn partials_follow_the_filter() {
    for (kind, rate) in Family::Analog.kinds().flat_map(|kind| RATES.map(|rate| (kind, rate))) {
        for (cutoff, res) in [(2000.0, 0.0), (300.0, 0.5), (1319.0, 1.0), (19_000.0, 0.8)] {
            let case = Case::steady(rate, 439.7)
                .with(Param::Width, 0.31)
                .with(Param::Cutoff, cutoff)
                .with(Param::Res, res);
            let spectrum = case.spectrum(kind);
            for k in 1..=36 {
                let freq = k as f64 * 439.7;
                let ideal = fourier::partial(Wave::of(kind), 0.31, k).norm()
                    * analog::gain(freq, cutoff, res);
                if ideal > 1e-6 {
                    let error = decibels(spectrum.amplitude(freq) / ideal);
                    at_most!(
                        error.abs(),
                        0.1,
                        "{kind:?} at {rate}, cutoff {cutoff}, res {res}, partial {k}"
                    );
                }
            }
        }
    }
}

#[test]
fn is_the_oversampled_wave_through_the_analog_filter() {
    const LEN: usize = 1000;
    let settings = [
        (Drive::Level(2000.0), 0.0),
        (Drive::Level(9000.0), 0.75),
        (Drive::Sine(5000.0, 4900.0, 613.0), 0.5),
    ];
    for ((name, patch), (cutoff, res)) in
        modulations().iter().flat_map(|patch| settings.iter().map(move |setting| (patch, setting)))
    {
        for kind in Family::Analog.kinds() {
            let naive = Naive::new(Wave::of(kind), patch, Between::Straight, LEN);
            let expected = analog::filtered(&naive.cells(), naive.at(0.0), *res, |n| {
                cutoff.at(n as f64, RATE) / RATE
            });
            let ours = patch
                .clone()
                .with(Param::Cutoff, cutoff.clone())
                .with(Param::Res, *res)
                .render(kind, LEN);
            // A triangle whose width moves is curved between samples, and is taken as straight.
            let curved = Wave::of(kind) == Wave::Tri
                && !matches!(patch.drive(Param::Width), Drive::Level(_));
            at_most!(
                distance(&ours, &expected),
                if curved { 5e-2 } else { 5e-4 },
                "{kind:?} {name}, res {res}"
            );
        }
    }
}

#[test]
fn audio_rate_sweeps_have_no_zipper_noise() {
    for kind in Family::Analog.kinds() {
        let swept = Case::steady(RATE, 439.7)
            .with(Param::Cutoff, Drive::Sine(1200.0, 800.0, 439.7))
            .with(Param::Res, Drive::Sine(0.5, 0.4, 439.7));
        at_most!(swept.alias_ratio(kind), -70.0, "{kind:?}");
    }
}

#[test]
fn full_resonance_stays_bounded_however_it_is_pumped() {
    for kind in Family::Analog.kinds() {
        for pump in [50.0, 1000.0, 2000.0, 4000.0] {
            let patch =
                Patch::new(RATE, 2000.0).with(Param::Cutoff, Drive::Sine(2000.0, 1999.0, pump));
            let slammed = Drive::from_fn(48_000, |n| f64::from(n % 9000 < 8000));
            at_most!(
                peak(&patch.with(Param::Res, slammed).render(kind, 48_000)),
                45.0,
                "{kind:?} at {pump}"
            );
        }
    }
}
