//! The Blit and Dsf families against additive synthesis.

use crate::{RATE, at_most};
use foldless::{Kind, Param};
use foldless_lab::cases::{Case, MODULATOR, PITCHES, RATES};
use foldless_lab::kinds::{Family, Wave};
use foldless_lab::oracle::{fourier, naive};
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::spectrum::Analyser;
use foldless_lab::{decibels, distance, mean, peak};
use std::f64::consts::TAU;

fn kinds() -> impl Iterator<Item = Kind> {
    Family::Blit.kinds().chain(Family::Dsf.kinds())
}

/// The gain of the partial at `freq`, before any fade.
fn roll_off(kind: Kind, bright: f64, freq: f64, rate: f64) -> f64 {
    if Family::of(kind) == Family::Dsf { bright.powf(2.0 * freq / rate) } else { 1.0 }
}

/// What a kind's unit is: the impulse's area is 1 in samples, not in cycles.
fn scale(kind: Kind, freq: f64, rate: f64) -> f64 {
    if Wave::of(kind) == Wave::Impulse { freq.abs() / rate } else { 1.0 }
}

/// How much of its wave's mean a kind leaves out.
fn lost_mean(kind: Kind, freq: f64) -> f64 {
    if kind == Kind::BlitBuzz { scale(kind, freq, RATE) } else { 0.0 }
}

fn additive(kind: Kind, freq: f64, phase: f64, width: f64, bright: f64) -> f64 {
    let (pitch, nyquist) = (freq.abs(), RATE / 2.0);
    let gain = |k: usize| {
        let fade = ((nyquist - k as f64 * pitch) / pitch.min(nyquist / 10.0)).min(1.0);
        fade * fade * (3.0 - 2.0 * fade) * roll_off(kind, bright, k as f64 * pitch, RATE)
    };
    fourier::additive(Wave::of(kind), width, phase, (nyquist / pitch) as usize, gain)
        * scale(kind, freq, RATE)
        - lost_mean(kind, freq)
}

#[test]
fn is_additive_synthesis_from_the_first_sample() {
    // Whole periods, such as at 480 Hz, put samples exactly where the closed forms are 0/0.
    for freq in [20.0, 110.25, 480.0, -1244.5, 4186.0, 6000.0, 8200.0, 11_000.0, 23_000.0, 30_000.0]
    {
        for (width, bright) in
            [(0.5, 0.5), (0.0, 1.0), (1.0 / 512.0, 0.0), (0.75, 1.0 / 4096.0), (1.0, 0.999)]
        {
            for kind in kinds() {
                let ours = Patch::new(RATE, freq)
                    .with(Param::Width, width)
                    .with(Param::Bright, bright)
                    .render(kind, 300);
                let expected: Vec<f64> = (0..300)
                    .map(|n| additive(kind, freq, f64::from(n) * freq / RATE, width, bright))
                    .collect();
                at_most!(
                    distance(&ours, &expected),
                    2e-5,
                    "{kind:?} at {freq}, width {width}, bright {bright}"
                );
            }
        }
    }
}

#[test]
fn steady_is_clean_and_has_the_ideal_partials() {
    for (kind, rate) in kinds().flat_map(|kind| RATES.map(|rate| (kind, rate))) {
        for freq in PITCHES.into_iter().chain([20.03, 7901.3, 15_901.7]) {
            let spectrum = Case::steady(rate, freq).with(Param::Width, 0.313).spectrum(kind);
            at_most!(spectrum.alias_ratio(freq), -110.0, "{kind:?} {freq} at {rate}");
            for k in 1..=(16e3 / freq) as usize {
                let gain = roll_off(kind, 0.5, k as f64 * freq, rate) * scale(kind, freq, rate);
                let ideal = fourier::partial(Wave::of(kind), 0.313f32.into(), k).norm() * gain;
                let error = decibels(spectrum.amplitude(k as f64 * freq) / ideal);
                // The width all but cancels some partials, to under what single precision holds.
                if ideal > 1e-7 {
                    at_most!(error.abs(), 0.25, "{kind:?} {freq} at {rate}, partial {k}");
                }
            }
        }
    }
}

#[test]
fn a_jump_in_pitch_leaves_no_bump_at_any_phase() {
    for kind in kinds() {
        for jump in (0..24).map(|step| 100 + step * 67) {
            // 25 cycles of 5 kHz and a few samples more, between whole cycles of 30 Hz.
            let back = jump + 240 + jump % 10;
            let freq =
                Drive::from_fn(4000, |n| if (jump..back).contains(&n) { 5000.0 } else { 30.0 });
            let out = Patch::new(RATE, freq).with(Param::Width, 0.3).render(kind, 4000);
            for (span, freq) in [(jump..jump + 48, 5000.0), (back..back + 1600, 30.0)] {
                let ideal = fourier::mean(Wave::of(kind), 0.3) * scale(kind, freq, RATE)
                    - lost_mean(kind, freq);
                at_most!(
                    (mean(&out[span]) - ideal).abs(),
                    1e-4,
                    "{kind:?} at {freq} after sample {jump}"
                );
            }
        }
    }
}

#[test]
fn a_sweep_has_no_clicks() {
    const LEN: usize = 480_000;
    let (sweep, analyser) = (Drive::sweep(20.0, 20_000.0, LEN), Analyser::new(1024));
    for kind in kinds() {
        let out = Patch::new(RATE, sweep.clone()).with(Param::Width, 0.3).render(kind, LEN);
        // A click is broadband, so it shows below the fundamental, where nothing else is.
        for start in (LEN * 6 / 10..LEN - 1024).step_by(256) {
            let below = sweep.at(start as f64, RATE) - 500.0;
            let power = analyser
                .spectrum(&out[start..], RATE)
                .power_where(|freq| (500.0..below).contains(&freq));
            at_most!(decibels(power.sqrt()), -119.0, "{kind:?} at sample {start}");
        }
    }
}

#[test]
fn harmonics_limits_and_fades_the_partials() {
    for harmonics in [-1.0, 0.0, 0.25, 1.0, 3.5, 20.0] {
        let ours = Patch::new(RATE, 375.0)
            .with(Param::Harmonics, harmonics)
            .render(Kind::BlitImpulse, 256);
        let gain = |k: usize| (harmonics - k as f64 + 1.0).clamp(0.0, 1.0);
        let expected: Vec<f64> = (0..256)
            .map(|n| fourier::additive(Wave::Impulse, 0.0, f64::from(n) / 128.0, 30, gain) / 128.0)
            .collect();
        at_most!(distance(&ours, &expected), 1e-6, "harmonics {harmonics}");
    }
}

#[test]
fn the_buzz_is_the_mean_of_its_harmonics() {
    for harmonics in [-1.0, 0.25, 1.0, 3.5, 20.0f64] {
        let ours =
            Patch::new(RATE, 375.0).with(Param::Harmonics, harmonics).render(Kind::BlitBuzz, 256);
        let count = harmonics.max(1.0);
        let partial = |n: u32, k: u32| {
            (count - f64::from(k) + 1.0).clamp(0.0, 1.0) * (TAU * f64::from(k * n) / 128.0).cos()
        };
        let expected: Vec<f64> =
            (0..256).map(|n| (1..30).map(|k| partial(n, k)).sum::<f64>() / count).collect();
        at_most!(distance(&ours, &expected), 1e-6, "harmonics {harmonics}");
    }
}

#[test]
fn modulation_keeps_pitch_level_and_edges() {
    for case in &Case::modulated(RATE, MODULATOR)[..4] {
        for kind in kinds().filter(|&kind| case.patch.suits(kind)) {
            let out = case.patch.render(kind, 4800);
            at_most!(peak(&out), 1.5, "{kind:?} {}", case.name);
            if Wave::of(kind) != Wave::Impulse {
                // Away from its edges the wave is the naive one, but for its ripple.
                let naive =
                    naive::Naive::new(Wave::of(kind), &case.patch, naive::Between::Smooth, 4800)
                        .sampled();
                let errors: Vec<f32> =
                    out.iter().zip(naive).map(|(ours, naive)| (ours - naive).abs()).collect();
                at_most!(mean(&errors), 0.15, "{kind:?} {}", case.name);
            }
        }
    }
}

#[test]
fn works_as_an_lfo() {
    for kind in kinds().filter(|&kind| Wave::of(kind) != Wave::Impulse) {
        let out = Patch::new(RATE, 0.25).with(Param::Width, 0.3).render(kind, 192_000);
        for n in (1000..192_000).step_by(3001) {
            let ideal = naive::ideal(Wave::of(kind), n as f64 * 0.25 / RATE, 0.3);
            at_most!((f64::from(out[n]) - ideal).abs(), 2e-3, "{kind:?} at sample {n}");
        }
    }
}

#[test]
fn a_new_width_does_not_click() {
    let render = |width: Drive| {
        Patch::new(RATE, 100.0).with(Param::Width, width).render(Kind::BlitSquare, 200)
    };
    let jumping = render(Drive::from_fn(200, |n| if n < 64 { 0.5 } else { 0.75 }));
    at_most!(distance(&jumping[64..], &render(0.75.into())[64..]), 1e-6, "after the jump");
}
