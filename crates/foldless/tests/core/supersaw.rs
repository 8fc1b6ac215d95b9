//! MinBlepSuperSaw against the sum of separate MinBlepSaws.

use crate::wild::{self, Range};
use crate::{RATE, at_most};
use foldless::{Input, Kind, Oscillator, Param};
use foldless_lab::cases::{Case, MODULATOR, PITCHES, RATES, busy_patch};
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::{decibels, distance, peak, rms};
use std::f64::consts::FRAC_PI_4;

const STACK: Kind = Kind::MinBlepSuperSaw;
const LEN: usize = 1500;

/// Seven saws with seed 0, from the documented pitches and places. Blend and spread act 3 samples late.
fn seven_saws(patch: &Patch) -> [Vec<f64>; 2] {
    let pitches = [-1.0, -0.572, -0.177, 0.0, 0.181, 0.565, 0.977];
    let sides = [-3.0, 2.0, -1.0, 0.0, 1.0, -2.0, 3.0].map(|side| side / 3.0);
    let at = |param: Param, n: usize| patch.drive(param).at(n as f64, patch.rate);
    let saws = pitches.map(|pitch| {
        let freq = Drive::from_fn(LEN, |n| {
            at(Param::Freq, n) * (pitch * at(Param::Detune, n) / 1200.0).exp2()
        });
        patch.clone().with(Param::Freq, freq).render(Kind::MinBlepSaw, LEN)
    });
    [f64::cos, f64::sin].map(|pan| {
        let sample = |n: usize| {
            let [blend, spread] =
                [Param::Blend, Param::Spread].map(|param| at(param, n.saturating_sub(3)));
            let weights = sides.map(|side| {
                pan((1.0 + spread * side) * FRAC_PI_4) * if side == 0.0 { 1.0 } else { blend }
            });
            let sum: f64 =
                weights.iter().zip(&saws).map(|(weight, saw)| weight * f64::from(saw[n])).sum();
            sum / weights.iter().map(|weight| weight * weight).sum::<f64>().sqrt()
        };
        (0..LEN).map(sample).collect()
    })
}

#[test]
fn it_is_the_sum_of_separate_saws() {
    let mut patches: Vec<Patch> = Case::modulated(RATE, MODULATOR).map(|case| case.patch).into();
    patches.extend([
        Patch::new(RATE, -311.3)
            .with(Param::Detune, 1200.0)
            .with(Param::Blend, 0.3)
            .with(Param::Spread, 0.4),
        Patch::new(RATE, 523.0).with(Param::Detune, Drive::Sine(50.0, 40.0, 30.0)),
        Patch::new(RATE, 523.0)
            .with(Param::Blend, Drive::Sine(0.5, 0.4, 2.0))
            .with(Param::Spread, Drive::Sine(0.5, 0.4, 3.0)),
        Patch::new(RATE, Drive::from_fn(LEN, |n| 300.0 + 100.0 * (n / 320) as f64)),
        Patch::new(RATE, Drive::from_fn(LEN, |n| 3000.0 * ((n / 64) as f64).cos())),
    ]);
    for (index, patch) in patches.into_iter().map(|patch| patch.with(Param::Seed, 0.0)).enumerate()
    {
        for (ours, sum) in patch.render_stereo(STACK, LEN).iter().zip(seven_saws(&patch)) {
            // Each freq is rounded to single precision in its own way, which moves the edges a little.
            at_most!(distance(ours, &sum), 2e-3, "patch {index}");
        }
    }
}

#[test]
fn one_voice_with_seed_0_is_minblep_saw() {
    let patch = busy_patch(RATE).with(Param::Voices, 1.0).with(Param::Seed, 0.0);
    for channel in patch.render_stereo(STACK, LEN) {
        at_most!(distance(&channel, &patch.render(Kind::MinBlepSaw, LEN)), 1e-5, "one voice");
    }
}

#[test]
fn process_gives_the_mean_of_the_channels() {
    let [left, right] = busy_patch(RATE).render_stereo(STACK, LEN);
    let mean: Vec<f32> =
        left.iter().zip(&right).map(|(left, right)| 0.5 * (left + right)).collect();
    assert!(busy_patch(RATE).render(STACK, LEN) == mean && distance(&left, &right) > 0.1);
}

#[test]
fn it_is_clean_between_the_clusters_of_harmonics() {
    for (rate, freq) in RATES.into_iter().flat_map(|rate| PITCHES.map(|freq| (rate, freq))) {
        for voices in [7.0, 16.0] {
            let spectrum = Case::steady(rate, freq).with(Param::Voices, voices).spectrum(STACK);
            at_most!(
                spectrum.ratio_between_clusters(freq, 25.0),
                -120.0,
                "{voices} at {freq} and {rate}"
            );
        }
    }
}

/// Sync makes the stack repeat at f0 whatever the detune.
#[test]
fn it_is_clean_under_fm_pm_and_sync() {
    for case in RATES.into_iter().flat_map(|rate| Case::modulated(rate, MODULATOR)) {
        let ratio =
            case.clone().with(Param::Sync, Drive::Sine(0.1, 1.0, MODULATOR)).alias_ratio(STACK);
        at_most!(ratio, -120.0, "{} at {}", case.name, case.patch.rate);
    }
}

#[test]
fn each_channel_has_the_power_of_one_saw() {
    let one = rms(&Patch::new(RATE, 1244.5).render(Kind::MinBlepSaw, 96_000));
    for voices in 1..=16 {
        for (blend, spread) in [(0.0, 1.0), (0.75, 1.0), (1.0, 0.0), (0.3, 0.5)] {
            let patch = Patch::new(RATE, 1244.5)
                .with(Param::Detune, 100.0)
                .with(Param::Voices, f64::from(voices));
            let [left, right] = patch
                .with(Param::Blend, blend)
                .with(Param::Spread, spread)
                .render_stereo(STACK, 96_000);
            let off = [&left, &right].map(|channel| decibels(rms(channel) / one).abs());
            at_most!(off[0].max(off[1]), 0.2, "{voices} voices, blend {blend}, spread {spread}");
            assert!(spread > 0.0 || distance(&left, &right) < 1e-5);
        }
    }
}

#[test]
fn a_jump_in_detune_blend_or_spread_does_not_click() {
    for (param, top) in [(Param::Detune, 1200.0), (Param::Blend, 1.0), (Param::Spread, 1.0)] {
        let jumps = Drive::from_fn(LEN, |n| top * (n / 300 % 2) as f64);
        // So slow that no saw reaches an edge.
        for channel in Patch::new(RATE, 0.01).with(param, jumps).render_stereo(STACK, LEN) {
            at_most!(distance(&channel[1..], &channel[..LEN - 1]), 0.06, "{param:?}");
        }
    }
}

#[test]
fn seeds_differ_and_0_starts_all_at_the_phase() {
    let render = |seed: f64| {
        Patch::new(RATE, 100.0)
            .with(Param::Seed, seed)
            .with(Param::Blend, 1.0)
            .with(Param::Spread, 0.0)
            .with(Param::Phase, 0.25)
            .render(STACK, LEN)
    };
    assert!(distance(&render(1.0), &render(2.0)) > 0.5);
    at_most!((f64::from(render(0.0)[0]) + 0.5 * 7f64.sqrt()).abs(), 1e-5, "the first sample");
}

#[test]
fn voices_and_seed_are_read_again_only_after_a_reset() {
    let [first, second] = [(3.0, 5.0), (12.0, 8.0)].map(|(voices, seed)| {
        Patch::new(RATE, 100.0).with(Param::Voices, voices).with(Param::Seed, seed)
    });
    let (mut voice, mut out) = (Oscillator::new(STACK, RATE).unwrap(), [0.0; 1000]);
    voice.process(&first.constants(STACK), &mut out).unwrap();
    // A trigger at control rate is no reset.
    voice.follow_control(5, 0.0, 1.0, 1000).unwrap();
    for expected in [first, second.clone()] {
        voice.process(&second.constants(STACK), &mut out).unwrap();
        at_most!(distance(&out[100..], &expected.render(STACK, 1000)[100..]), 1e-4, "{expected:?}");
        voice.reset();
    }
}

#[test]
fn it_recovers_from_any_input() {
    let normal = Patch::new(RATE, 440.0);
    for seed in 0..100 {
        let buffers = wild::patch(seed, STACK, Range::Anything, LEN).buffers(STACK, LEN);
        let inputs: Vec<_> = buffers.iter().map(|buffer| Input::Buffer(buffer)).collect();
        let (mut voice, [mut left, mut right]) =
            (Oscillator::new(STACK, RATE).unwrap(), [[0.0; LEN]; 2]);
        voice.render(&inputs, None, &mut [&mut left, &mut right]).unwrap();
        at_most!(peak(&left).max(peak(&right)), 8.0, "seed {seed}");
        voice.process(&normal.constants(STACK), &mut left).unwrap();
        voice.reset();
        voice.process(&normal.constants(STACK), &mut left).unwrap();
        at_most!(distance(&left[100..], &normal.render(STACK, LEN)[100..]), 1e-4, "seed {seed}");
    }
}
