//! The output does not depend on block size, instruction set or the form of an input.

use crate::wild::{self, Range};
use crate::{RATE, at_most, kinds_with};
use foldless::{Input, InstructionSet, Kind, Oscillator, Param};
use foldless_lab::cases::busy_patch;
use foldless_lab::distance;
use foldless_lab::kinds::Family;
use foldless_lab::patch::{Drive, Patch};

const LEN: usize = 3000;

fn each_patch(mut check: impl FnMut(Kind, u64, &Patch, &[f32])) {
    for (&kind, seed) in Kind::ALL.iter().flat_map(|kind| (0..40).map(move |seed| (kind, seed))) {
        // Under wild input these are chaotic, and the last bit of a sum decides what comes next.
        let chaotic = matches!(Family::of(kind), Family::Shaper | Family::Feedback);
        let range = if seed % 4 == 0 && !chaotic { Range::Anything } else { Range::Musical };
        let patch = wild::patch(seed, kind, range, LEN);
        check(kind, seed, &patch, &patch.render(kind, LEN));
    }
}

/// Blocks of 1 and of 7 take the plain path, so this holds all the vector code to it.
#[test]
fn any_block_size() {
    each_patch(|kind, seed, patch, usual| {
        let mut rng = fastrand::Rng::with_seed(seed);
        for size in [Some(1), Some(7), Some(32), Some(1024), None] {
            let out = patch.render_with(kind, LEN, InstructionSet::best(), || {
                size.unwrap_or_else(|| rng.usize(..150))
            });
            at_most!(distance(&out, usual), 1e-4, "{kind:?}, seed {seed}, blocks of {size:?}");
        }
    });
}

/// The wild patches seldom stay smooth for long, and that is where most work is skipped.
#[test]
fn smooth_modulation_gives_the_plain_path_s_samples() {
    for (&kind, seed) in Kind::ALL.iter().flat_map(|kind| (0..20).map(move |seed| (kind, seed))) {
        let (mut rng, mut patch) = (fastrand::Rng::with_seed(seed), busy_patch(RATE));
        for (_, drive) in &mut patch.drives {
            if let Drive::Sine(_, depth, freq) = drive {
                (*depth, *freq) =
                    (*depth * f64::from(rng.u8(..3)) / 2.0, *freq * 8.0 * rng.f64().powi(3));
            }
        }
        let plain = patch.render_with(kind, LEN, InstructionSet::best(), || 1);
        at_most!(distance(&patch.render(kind, LEN), &plain), 1e-4, "{kind:?}, seed {seed}");
    }
}

/// Restarts fall on every sample in turn, those at which a new pitch comes to be heard among them.
#[test]
fn sync_under_a_stepped_pitch_gives_the_plain_path_s_samples() {
    let kinds = kinds_with(Param::Sync).chain([Kind::MinBlepSyncSaw]);
    for (kind, seed) in kinds
        .filter(|kind| !kind.takes_table())
        .flat_map(|kind| (0..12).map(move |seed| (kind, seed)))
    {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (pitch, master) = ((rng.f64() - 0.3) * 8000.0, 50.0 + 6000.0 * rng.f64().powi(2));
        let patch = Patch::new(
            RATE,
            Drive::from_fn(LEN, |n| pitch * (1.0 + 0.2 * ((n / 64) as f64).sin())),
        )
        .with(Param::Phase, rng.f64())
        .with(Param::Width, rng.f64())
        .with(Param::Sync, Drive::Sine(0.0, 1.0, master))
        .with(Param::SyncFreq, master);
        let plain = patch.render_with(kind, LEN, InstructionSet::best(), || 1);
        at_most!(distance(&patch.render(kind, LEN), &plain), 1e-4, "{kind:?}, seed {seed}");
    }
}

#[test]
fn any_instruction_set() {
    let names: Vec<_> = InstructionSet::available().map(InstructionSet::name).collect();
    assert!(!cfg!(target_arch = "x86_64") || names.contains(&"sse2"));
    assert!(!cfg!(target_arch = "aarch64") || names[0] == "neon");
    each_patch(|kind, seed, patch, usual| {
        for isa in InstructionSet::available() {
            at_most!(
                distance(&patch.render_with(kind, LEN, isa, || 64), usual),
                1e-4,
                "{kind:?}, seed {seed}, {}",
                isa.name()
            );
        }
    });
}

#[test]
fn any_input_may_be_the_output() {
    each_patch(|kind, seed, patch, usual| {
        let buffers = patch.buffers(kind, LEN);
        let mut inputs: Vec<_> = buffers.iter().map(|buffer| Input::Buffer(buffer)).collect();
        let shared = seed as usize % inputs.len();
        inputs[shared] = Input::InPlace;
        let mut out = buffers[shared].clone();
        Oscillator::new(kind, patch.rate).unwrap().process(&inputs, &mut out).unwrap();
        assert_eq!(out, usual, "{kind:?}, seed {seed}");
    });
}

#[test]
fn constants_and_ramps_are_their_buffers() {
    for &kind in Kind::ALL {
        for ramped in 0..kind.params().len() {
            let mut inputs = Patch::new(RATE, 440.0).constants(kind);
            let param = kind.params()[ramped];
            let (start, step) =
                (param.default_value() - 0.25, (param.default_value() + 1.0) / 2048.0);
            inputs[ramped] = Input::Ramp { start, step };
            let mut out = [0.0; 1000];
            Oscillator::new(kind, RATE).unwrap().process(&inputs, &mut out).unwrap();
            let samples: Vec<f32> = (0..1000).map(|n| start + step * n as f32).collect();
            at_most!(
                distance(&out, &Patch::new(RATE, 440.0).with(param, samples).render(kind, 1000)),
                1e-6,
                "{kind:?} {param:?}"
            );
        }
    }
}

#[test]
fn repeating_is_processing_the_same_constants() {
    let mut repeats = 0;
    for &kind in Kind::ALL {
        let mut inputs = Patch::new(RATE, 440.0).constants(kind);
        let mut voice = Oscillator::new(kind, RATE).unwrap();
        let (mut expected, mut out) = ([0.0; 64], [0.0; 64]);
        for block in 0..200 {
            inputs[0] = Input::Constant(440.0 + (block / 3) as f32);
            voice.process(&inputs, &mut out).unwrap();
            match block % 20 {
                7 => voice.reset(),
                13 => voice.set_sample_rate(RATE + f64::from(block)).unwrap(),
                _ => {}
            }
            voice.clone().process(&inputs, &mut expected).unwrap();
            if voice.try_repeat(&mut out) {
                assert_eq!(out, expected, "{kind:?}, block {block}");
                repeats += 1;
            }
        }
    }
    assert!(repeats > 1000);
}

#[test]
fn changing_only_freq_is_processing_the_same_other_constants() {
    let mut taken = 0;
    for &kind in Kind::ALL {
        let mut rng = fastrand::Rng::with_seed(kind as u64);
        let constants = Patch::new(RATE, 440.0).constants(kind);
        let mut voice = Oscillator::new(kind, RATE).unwrap();
        let mut reference = voice.clone();
        for block in 0..400 {
            let (start, step) = (4000.0 * rng.f32() - 1000.0, 40.0 * rng.f32() - 20.0);
            let samples: [f32; 64] = std::array::from_fn(|n| start + step * n as f32);
            let mut inputs = constants.clone();
            inputs[0] = match rng.u8(..6) {
                0 => Input::Ramp { start, step },
                1 => Input::Buffer(&samples),
                2 => Input::InPlace,
                3 => Input::Buffer(&[440.0; 64]),
                _ => Input::Constant(start),
            };
            for voice in [&mut voice, &mut reference] {
                match block % 50 {
                    17 => voice.reset(),
                    33 => voice.set_sample_rate(RATE + f64::from(block)).unwrap(),
                    _ => {}
                }
            }
            let (mut expected, mut out) = (samples, samples);
            reference.process(&inputs, &mut expected).unwrap();
            assert!(!voice.try_with_freq(Input::Buffer(&samples[1..]), &mut out));
            if voice.try_with_freq(inputs[0], &mut out) {
                taken += 1;
            } else {
                voice.process(&inputs, &mut out).unwrap();
            }
            assert_eq!(out, expected, "{kind:?}, block {block}");
        }
    }
    assert!(taken > 3000);
}

#[test]
fn a_freq_that_steps_at_each_block() {
    for (&kind, seed) in Kind::ALL.iter().flat_map(|kind| (0..10).map(move |seed| (kind, seed))) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let depth = 3f32.powi(seed as i32);
        let freq: Vec<f32> =
            (0..100).flat_map(|_| [440.0 + depth * (rng.f32() - 0.5); 64]).collect();
        let patch = Patch::new(RATE, freq);
        // Blocks that straddle the steps take the general path.
        let straddling = patch.render_with(kind, 6400, InstructionSet::best(), || 63);
        at_most!(distance(&patch.render(kind, 6400), &straddling), 1e-4, "{kind:?}, depth {depth}");
    }
}
