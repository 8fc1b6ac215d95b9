//! Alias ratios and partials of the MinBlep, PolyBlep and Ptr families.

use crate::{RATE, at_most};
use foldless::{Kind, Param};
use foldless_lab::cases::{Case, MODULATOR, PITCHES, RATES};
use foldless_lab::kinds::{Family, Wave};
use foldless_lab::oracle::fourier;
use foldless_lab::oracle::naive::{Between, Naive};
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::spectrum::{MEASURED, Spectrum};
use foldless_lab::{decibels, mean, peak};
use std::f64::consts::PI;

#[test]
fn minblep_steady_is_clean_and_flat() {
    for rate in RATES {
        for freq in PITCHES.into_iter().chain([27.51, 261.63, 2793.8]) {
            for kind in Family::MinBlep.kinds() {
                let spectrum = Case::steady(rate, freq).with(Param::Width, 0.31).spectrum(kind);
                at_most!(spectrum.alias_ratio(freq), -120.0, "{kind:?} {freq} at {rate}");
                for k in (1..=(16e3 / freq) as usize).filter(|k| k % 100 != 0) {
                    let ideal = fourier::partial(Wave::of(kind), 0.31f32.into(), k).norm();
                    let error = decibels(spectrum.amplitude(k as f64 * freq) / ideal);
                    at_most!(error.abs(), 0.1, "{kind:?} {freq} at {rate}, partial {k}");
                }
            }
        }
    }
}

#[test]
fn minblep_modulated_is_clean() {
    for rate in RATES {
        for case in [110.3, MODULATOR, 1244.5].into_iter().flat_map(|f0| Case::modulated(rate, f0))
        {
            for kind in Family::MinBlep.kinds().filter(|&kind| case.patch.suits(kind)) {
                let limit = if case.fundamental < 1000.0 { -115.0 } else { -110.0 };
                at_most!(
                    case.alias_ratio(kind),
                    limit,
                    "{kind:?} {} {} at {rate}",
                    case.name,
                    case.fundamental
                );
            }
        }
    }
}

#[test]
fn minblep_tri_is_clean_at_every_width() {
    for width in [0.0, 1e-5, 1e-3, 0.004, 0.006, 0.0085, 0.01, 0.018, 0.03, 0.06, 0.2]
        .into_iter()
        .flat_map(|width| [width, 1.0 - width])
    {
        for case in Case::all(44_100.0).into_iter().filter(|case| case.name != "PWM") {
            let name = case.name.clone();
            at_most!(
                case.with(Param::Width, width).alias_ratio(Kind::MinBlepTri),
                -110.0,
                "{name}, width {width}"
            );
        }
    }
}

#[test]
fn minblep_is_clean_with_a_width_that_touches_its_limits() {
    for f0 in [110.3, MODULATOR] {
        let patch = Patch::new(RATE, 2.0 * f0).with(Param::Width, Drive::Sine(0.5, 0.5, f0));
        let case = Case { patch, ..Case::steady(RATE, f0) };
        for kind in [Kind::MinBlepSquare, Kind::MinBlepTri] {
            at_most!(case.alias_ratio(kind), -127.0, "{kind:?} at {f0}");
        }
    }
}

/// Here the sides are steep, and each is drawn as many small steps, whose rounding must not add up.
#[test]
fn minblep_tri_is_clean_under_fast_pwm() {
    for (f0, limit) in [(1244.5, -137.0), (4186.01, -128.0)] {
        let pwm = Case::modulated(RATE, f0).into_iter().find(|case| case.name == "PWM").unwrap();
        at_most!(pwm.alias_ratio(Kind::MinBlepTri), limit, "PWM at {f0} Hz");
    }
}

/// Here the phase turns round so near a boundary that it crosses it twice within a sample.
#[test]
fn minblep_saw_degrades_gently_under_very_fast_through_zero_fm() {
    let mut cases = Case::modulated(44_100.0, 4186.01).into_iter();
    let through_zero = cases.find(|case| case.name == "through-zero").unwrap();
    at_most!(through_zero.alias_ratio(Kind::MinBlepSaw), -82.0, "through-zero at 4186 Hz");
}

#[test]
fn an_oscillator_makes_a_clean_master() {
    let masters = [
        Kind::MinBlepSaw,
        Kind::MinBlepSquare,
        Kind::MinBlepTri,
        Kind::PtrSaw,
        Kind::AnalogSaw,
        Kind::BlitSaw,
    ];
    for master in masters {
        for freq in PITCHES {
            let sync = Patch::new(RATE, freq).render(master, MEASURED);
            let case = Case {
                fundamental: freq,
                ..Case::steady(RATE, 2.37 * freq).with(Param::Sync, sync)
            };
            let limit = match freq {
                ..500.0 => -110.0,
                ..2000.0 => -96.0,
                _ => -80.0,
            };
            at_most!(case.alias_ratio(Kind::MinBlepSaw), limit, "{master:?} at {freq}");
        }
    }
}

#[test]
fn a_phasor_at_the_phase_input_is_anti_aliased() {
    let phasor = Drive::from_fn(MEASURED, |n| (n as f64 * MODULATOR / RATE).fract());
    let case = Case::steady(RATE, MODULATOR).with(Param::Freq, 0.0).with(Param::Phase, phasor);
    for (kind, limit) in
        [(Kind::MinBlepSaw, -120.0), (Kind::BlitSaw, -112.0), (Kind::PtrSaw, -47.0)]
    {
        at_most!(case.alias_ratio(kind), limit, "{kind:?}");
    }
}

#[test]
fn minblep_fades_out_through_nyquist_with_no_offset() {
    for kind in Family::MinBlep.kinds() {
        let sweep = Patch::new(RATE, Drive::sweep(12_000.0, 48_000.0, 96_000)).render(kind, 96_000);
        // From here on the pitch is above 0.55 of the sample rate.
        at_most!(peak(&sweep[55_000..]), 1e-4, "{kind:?} above Nyquist");
        for freq in [100.0, 1000.0, 7000.0, -3000.0] {
            let offset = mean(&Patch::new(RATE, freq).render(kind, 9600)[4800..]);
            at_most!(offset.abs(), 1e-4, "{kind:?} at {freq}");
        }
    }
}

fn splines() -> impl Iterator<Item = (Kind, i32)> {
    Family::PolyBlep.kinds().map(|kind| (kind, 2)).chain(Family::Ptr.kinds().map(|kind| (kind, 3)))
}

#[test]
fn splines_have_the_spectrum_of_theory() {
    for ((kind, order), rate) in splines().flat_map(|spline| RATES.map(|rate| (spline, rate))) {
        for freq in PITCHES {
            let spectrum = Case::steady(rate, freq).spectrum(kind);
            let (mut on, mut off) = (0.0, 0.0);
            for k in 1..20_000 {
                let (partial, angle) = (k as f64 * freq, PI * k as f64 * freq / rate);
                let ideal = fourier::partial(Wave::of(kind), 0.5, k).norm()
                    * (angle.sin() / angle).powi(order);
                if partial < 20e3 && ideal > 1e-6 {
                    on += ideal * ideal;
                    at_most!(
                        decibels(spectrum.amplitude(partial) / ideal).abs(),
                        0.01,
                        "{kind:?} {freq}, partial {k}"
                    );
                } else if (20.0..20e3).contains(&(partial - (partial / rate).round() * rate).abs())
                {
                    off += ideal * ideal;
                }
            }
            let theory = 10.0 * (off / on).log10();
            at_most!((spectrum.alias_ratio(freq) - theory).abs(), 0.5, "{kind:?} {freq} at {rate}");
        }
    }
}

#[test]
fn splines_modulated_beat_the_naive_wave() {
    for case in RATES.into_iter().flat_map(|rate| Case::modulated(rate, MODULATOR)) {
        for (kind, _) in splines().filter(|&(kind, _)| case.patch.suits(kind)) {
            let naive =
                Naive::new(Wave::of(kind), &case.patch, Between::Straight, MEASURED).sampled();
            let naive = Spectrum::settled(&naive, case.patch.rate).alias_ratio(MODULATOR);
            at_most!(
                case.alias_ratio(kind),
                naive - 12.0,
                "{kind:?} {} at {}",
                case.name,
                case.patch.rate
            );
        }
    }
}
