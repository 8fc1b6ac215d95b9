//! What restarts the cycle, and what does not.

use crate::{RATE, at_most, kinds_with};
use foldless::{Kind, Oscillator, Param};
use foldless_lab::cases::{Case, MODULATOR, RATES};
use foldless_lab::distance;
use foldless_lab::kinds::Family;
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::spectrum::{MEASURED, Spectrum};
use std::f64::consts::TAU;

#[test]
fn a_ramp_is_a_clean_master() {
    for (rate, f0) in
        RATES.into_iter().flat_map(|rate| [110.3, 220.7, MODULATOR, 1244.5].map(|f0| (rate, f0)))
    {
        for case in Case::ramp_masters(rate, f0) {
            for kind in Family::MinBlep.kinds() {
                at_most!(
                    case.alias_ratio(kind),
                    -110.0,
                    "{kind:?}, {} at {f0} and {rate}",
                    case.name
                );
            }
        }
    }
}

#[test]
fn every_family_restarts_where_a_ramp_jumps() {
    let f0 = 220.7;
    // It rises through 0 at those very times.
    let sine = Patch::new(RATE, 2.37 * f0).with(Param::Sync, Drive::Sine(0.0, 1.0, f0));
    for kind in kinds_with(Param::Sync) {
        for case in Case::ramp_masters(RATE, f0) {
            at_most!(
                distance(&case.patch.render(kind, 2000)[400..], &sine.render(kind, 2000)[400..]),
                1e-3,
                "{kind:?}, {}",
                case.name
            );
        }
    }
}

#[test]
fn a_minblep_oscillator_is_a_clean_master() {
    for (rate, f0) in
        RATES.into_iter().flat_map(|rate| [110.3, MODULATOR, 880.3, 1244.5].map(|f0| (rate, f0)))
    {
        for master in [Kind::MinBlepSaw, Kind::MinBlepSquare] {
            let case = Case::steady(rate, f0)
                .with(Param::Freq, 2.37 * f0)
                .with(Param::Sync, Patch::new(rate, f0).render(master, MEASURED));
            at_most!(case.alias_ratio(Kind::MinBlepSaw), -100.0, "{master:?} at {f0} and {rate}");
        }
    }
}

#[test]
fn a_positive_signal_that_merely_falls_restarts_nothing() {
    let shaped = |shape: fn(f64) -> f64| Drive::from_fn(3000, |n| shape(n as f64));
    let masters = [
        Drive::Sine(0.51, 0.5, 220.7),
        Drive::Sine(0.51, 0.5, 9001.0),
        shaped(|n| if n % 300.0 < 200.0 { 1.0 } else { 0.01 }),
        shaped(|n| (-(n % 500.0) / 100.0).exp()),
        shaped(|n| 0.01 + (n % 400.0 / 100.0).min(0.99)),
        shaped(|n| 0.3 + 0.7 * (n / 300.0).fract()),
        shaped(|n| 1.0 - 0.99 * (n / 2000.0).min(1.0)),
    ];
    for kind in kinds_with(Param::Sync) {
        let free = Patch::new(RATE, 523.0);
        for (index, master) in masters.iter().enumerate() {
            let out = free.clone().with(Param::Sync, master.clone()).render(kind, 3000);
            at_most!(
                distance(&out, &free.clone().with(Param::Sync, 1.0).render(kind, 3000)),
                1e-4,
                "{kind:?}, master {index}"
            );
        }
    }
}

/// Now and then a sample falls half way down the master's step, as if a ramp had wrapped to 0.
#[test]
fn a_band_limited_saw_restarts_the_cycle_only_where_it_rises() {
    for master in [Kind::PolyBlepSaw, Kind::PtrSaw] {
        for f0 in [440.0, MODULATOR, 1244.5] {
            let wave = Patch::new(RATE, f0).render(master, 48_000);
            // At twice the level it is no ramp from 0 to 1, and it rises at the same times.
            let [plain, doubled] = [1.0, 2.0].map(|gain| {
                let sync: Vec<f32> = wave.iter().map(|sample| gain * sample).collect();
                Patch::new(RATE, 2.37 * f0)
                    .with(Param::Sync, sync)
                    .render(Kind::PolyBlepSaw, 48_000)
            });
            at_most!(distance(&plain, &doubled), 1e-5, "{master:?} at {f0}");
        }
    }
}

#[test]
fn a_control_rate_ramp_restarts_once_a_cycle() {
    // The first lands on 0 exactly, and the others never do.
    for (start, step) in [(0.0, 0.125), (0.01, 0.1), (0.99, -0.1)] {
        let ramp = |block: i32| (start + step * block as f32).rem_euclid(1.0);
        let mut voice = Oscillator::new(Kind::PolyBlepSaw, RATE).unwrap();
        let (mut inputs, mut out, mut restarts) =
            (Patch::new(RATE, 1.0).constants(Kind::PolyBlepSaw), [0.0; 64], 0);
        for block in 1..=85 {
            let before = out[63];
            inputs[2] = voice.follow_control(2, ramp(block - 1), ramp(block), 64).unwrap();
            voice.process(&inputs, &mut out).unwrap();
            restarts += i32::from(block > 4 && out[63] < before + 1e-4);
        }
        assert_eq!(restarts, (80.0 * step.abs()).round() as i32, "from {start} by {step}");
    }
}

#[test]
fn the_built_in_master_is_a_sine_at_sync() {
    for (freq, master) in [(1042.3, 439.7), (-300.1, 110.3), (237.0, 1200.9)] {
        let own = Patch::new(RATE, freq).with(Param::SyncFreq, master).with(Param::SyncStart, 0.3);
        let sine = Drive::from_fn(4000, |n| {
            (TAU * (0.3 + (n + 1) as f64 * f64::from(master as f32) / RATE)).sin()
        });
        let driven = Patch::new(RATE, freq).with(Param::Sync, sine).render(Kind::MinBlepSaw, 4000);
        // The sine starts with a rise of its own, so they agree from the next one on.
        let own = own.render(Kind::MinBlepSyncSaw, 4000);
        at_most!(distance(&own[500..], &driven[500..]), 1e-4, "{freq} under {master}");
    }
}

#[test]
fn the_built_in_master_is_clean_at_any_pitch() {
    for (rate, master) in RATES
        .into_iter()
        .flat_map(|rate| [110.3, 439.7, 3703.1, 7901.3].map(|master| (rate, master)))
    {
        let patch = Patch::new(rate, 1.37 * master).with(Param::SyncFreq, master);
        let spectrum = Spectrum::settled(&patch.render(Kind::MinBlepSyncSaw, MEASURED), rate);
        at_most!(spectrum.alias_ratio(master), -120.0, "{master} at {rate}");
    }
}

#[test]
fn start_is_the_phase_until_the_first_restart() {
    let own = Patch::new(RATE, 237.0).with(Param::SyncFreq, 100.3).with(Param::Start, 0.4);
    let [own, free, unstarted] = [
        own.render(Kind::MinBlepSyncSaw, 1000),
        Patch::new(RATE, 237.0).with(Param::Phase, 0.4).render(Kind::MinBlepSaw, 1000),
        own.with(Param::Start, 0.0).render(Kind::MinBlepSyncSaw, 1000),
    ];
    at_most!(distance(&own[..470], &free[..470]), 1e-6, "before");
    at_most!(distance(&own[550..], &unstarted[550..]), 1e-6, "after");
}
