//! No input breaks a voice.

use crate::wild::{self, Range};
use crate::{RATE, at_most};
use foldless::{Input, Kind, Oscillator, Param};
use foldless_lab::kinds::{Family, oscillators};
use foldless_lab::patch::Patch;
use foldless_lab::{distance, mean, rms};

const LEN: usize = 2000;

/// Every sample is a number within the family's bound, and none is denormal.
fn assert_safe(kind: Kind, seed: u64, out: &[f32]) {
    let bound = match Family::of(kind) {
        Family::Analog => 49.9,
        Family::MinBlepSuper => 8.0,
        // It is as loud as its limits, which may be as far as 10^6.
        _ if kind.params().contains(&Param::Lo) => 3.9e6,
        _ => 3.9,
    };
    for sample in out {
        assert!(
            sample.abs() < bound && !sample.is_subnormal(),
            "{kind:?}, seed {seed}: {sample:e}"
        );
    }
}

#[test]
fn any_input_gives_bounded_output_without_allocating() {
    for (&kind, seed) in Kind::ALL.iter().flat_map(|kind| (0..300).map(move |seed| (kind, seed))) {
        let patch = wild::patch(seed, kind, Range::Anything, LEN);
        let buffers = patch.buffers(kind, LEN);
        let inputs: Vec<_> = buffers.iter().map(|buffer| Input::Buffer(buffer)).collect();
        let ramps: Vec<_> = buffers
            .iter()
            .map(|buffer| Input::Ramp { start: buffer[0], step: buffer[LEN - 1] })
            .collect();
        let mut out = [0.0; LEN + 100];
        let allocations = allocation_counter::measure(|| {
            let mut voice = Oscillator::new(kind, patch.rate).unwrap();
            voice.process(&inputs, &mut out[..LEN]).unwrap();
            voice.reset();
            voice.process(&ramps, &mut out[LEN..]).unwrap();
        });
        assert_eq!(allocations.count_total, 0, "{kind:?}");
        assert_safe(kind, seed, &out);
    }
}

#[test]
fn any_ramps_and_steps_give_bounded_output() {
    const ODD: [f32; 8] = [0.0, 1.0, 1e-40, 1e-9, 1e30, f32::NAN, f32::INFINITY, 48_000.0];
    for (&kind, seed) in Kind::ALL.iter().flat_map(|kind| (0..100).map(move |seed| (kind, seed))) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut inputs = Patch::new(RATE, 440.0).constants(kind);
        let (mut voice, mut out) = (Oscillator::new(kind, RATE).unwrap(), [0.0; 128]);
        for _ in 0..60 {
            let index = rng.usize(..inputs.len());
            let scale = kind.params()[index].default_value().max(1.0);
            let [start, step] = [1, 9].map(|power| {
                let size = if rng.u8(..6) == 0 {
                    ODD[rng.usize(..ODD.len())]
                } else {
                    scale * rng.f32().powi(power)
                };
                if rng.u8(..4) == 0 { -size } else { size }
            });
            inputs[index] = if rng.bool() {
                Input::Constant(start)
            } else {
                Input::Ramp { start, step: step / 32.0 }
            };
            let out = &mut out[..[8, 13, 64, 64, 128][rng.usize(..5)]];
            voice.process(&inputs, out).unwrap();
            assert_safe(kind, seed, out);
        }
    }
}

#[test]
fn level_and_mean_recover_from_any_input() {
    // A stack's level depends on the phases of its saws, so it has a test of its own.
    let kinds = Kind::ALL.iter().filter(|&&kind| kind != Kind::MinBlepSuperSaw);
    for (&kind, seed) in kinds.flat_map(|kind| (0..30).map(move |seed| (kind, seed))) {
        let mut patch = wild::patch(seed, kind, Range::Anything, LEN);
        // A hundred samples a cycle, measured over ten cycles after a tenth of a second.
        let normal = Patch::new(patch.rate, patch.rate / 100.0).with(Param::In, 0.7);
        let start = LEN + patch.rate as usize / 10;
        for (param, drive) in &mut patch.drives {
            *drive =
                [drive.samples(RATE, LEN), normal.drive(*param).samples(RATE, 1)].concat().into();
        }
        let [ours, usual] =
            [patch, normal].map(|patch| patch.render(kind, start + 1000).split_off(start));
        at_most!((rms(&ours) / rms(&usual) - 1.0).abs(), 0.01, "{kind:?}, seed {seed}: level");
        at_most!((mean(&ours) - mean(&usual)).abs(), 1e-3, "{kind:?}, seed {seed}: mean");
    }
}

#[test]
fn an_hour_leaves_the_phase_where_it_should_be() {
    const SECOND: usize = 8000;
    // Four values with the same mean, in turn, to take the path that audio-rate FM takes.
    let wobbling: Vec<f32> =
        (0..SECOND).map(|n| 43.971_2 + [1.0, -1.0, 0.5, -0.5][n % 4]).collect();
    let cases = oscillators().map(|kind| (kind, Input::Constant(43.971_2), 43.971_2f32));
    let others = [
        (Kind::PtrSaw, Input::Buffer(&wobbling), 43.971_2),
        (Kind::MinBlepTri, Input::Constant(0.013), 0.013),
    ];
    for (kind, input, freq) in cases.chain(others) {
        let mut inputs = Patch::new(RATE, 440.0).with(Param::Detune, 0.0).constants(kind);
        inputs[0] = input;
        let (mut voice, mut out) = (Oscillator::new(kind, SECOND as f64).unwrap(), [0.0; SECOND]);
        for _ in 0..3600 {
            voice.process(&inputs, &mut out).unwrap();
        }
        inputs[0] = Input::Constant(freq);
        voice.process(&inputs, &mut out).unwrap();
        // This allows under 1e-4 cycles of drift; a thousandth of a cent would be 0.09 at 44 Hz.
        let phase = (3600.0 * f64::from(freq)).fract();
        let expected = Patch::new(SECOND as f64, f64::from(freq))
            .with(Param::Detune, 0.0)
            .with(Param::Phase, phase)
            .with(Param::Start, phase);
        at_most!(
            distance(&out[500..], &expected.render(kind, SECOND)[500..]),
            1e-4,
            "{kind:?} at {freq}"
        );
    }
}
