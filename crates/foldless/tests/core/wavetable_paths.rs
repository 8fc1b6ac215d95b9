//! WavetableOsc's fast paths against its plain one, and going from one path, level or table to another.

use crate::wild::{self, Range};
use crate::{RATE, at_most};
use foldless::{Input, InstructionSet, Kind, Oscillator, Param, Table};
use foldless_lab::oracle::additive::Partials;
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::{distance, low_passed, peak};
use std::f64::consts::TAU;

const OSC: Kind = Kind::WavetableOsc;

fn two_frames() -> Vec<f32> {
    [Partials::saw().frame(2048), Partials::harsh().frame(2048)].concat()
}

/// Blocks of under eight samples take the plain path.
fn plain(patch: &Patch, len: usize) -> Vec<f32> {
    patch.render_with(OSC, len, InstructionSet::best(), || 1)
}

/// The largest difference under 15 kHz, or the same share of the rate, once the start is over.
fn distance_in_band(a: &[f32], b: &[f32]) -> f64 {
    let difference: Vec<f32> = a.iter().zip(b).map(|(a, b)| a - b).collect();
    peak(&low_passed(&difference[64..], 15_000.0 / RATE))
}

#[test]
fn the_modulated_path_gives_the_plain_one_s_samples() {
    for seed in 0..40 {
        let mut patch =
            Patch { table: two_frames(), ..wild::patch(seed, OSC, Range::Musical, 3000) };
        // A pos that never rests keeps it off the direct path.
        let pos = patch.drive(Param::Pos);
        patch = patch
            .with(Param::Pos, Drive::from_fn(3000, |n| pos.at(n as f64, RATE) + 1e-5 * n as f64));
        let (plain, mut rng) = (plain(&patch, 3000), fastrand::Rng::with_seed(seed));
        for isa in InstructionSet::available() {
            let out = patch.render_with(OSC, 3000, isa, || rng.usize(..100));
            at_most!(distance(&out, &plain), 1e-4, "seed {seed}, {}", isa.name());
        }
    }
}

/// Control-rate inputs, as a host gives them: a glide, with now and then a new note.
#[test]
fn the_direct_path_gives_the_plain_one_s_band() {
    let table = Table::new(&two_frames(), Some(2048)).unwrap();
    for (seed, isa) in
        (0..30).flat_map(|seed| InstructionSet::available().map(move |isa| (seed, isa)))
    {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut voices =
            [(); 2].map(|()| Oscillator::with_instruction_set(OSC, RATE, isa).unwrap());
        let (mut freq, mut phase, mut pos) = (30.0 * 200f32.powf(rng.f32()), rng.f32(), rng.f32());
        let (glide, drift, morph) =
            (1.0 + 0.02 * (rng.f32() - 0.5), 1e-4 * rng.f32(), -2e-4 * rng.f32());
        let (mut direct, mut plain) = (Vec::new(), Vec::new());
        for _ in 0..60 {
            let len = [8, 16, 37, 64, 64, 128][rng.usize(..6)];
            let inputs = |at: usize| {
                let ramp =
                    |start: f32, step: f32| Input::Ramp { start: start + step * at as f32, step };
                [Input::Constant(freq), ramp(phase, drift), ramp(pos, morph), Input::Constant(0.0)]
            };
            let mut block = vec![0.0; len];
            voices[0].render(&inputs(0), Some(table.view()), &mut [&mut block]).unwrap();
            direct.extend(&block);
            for (at, sample) in block.chunks_mut(1).enumerate() {
                voices[1].render(&inputs(at), Some(table.view()), &mut [sample]).unwrap();
            }
            plain.extend(&block);
            (freq, phase, pos) =
                (freq * glide, phase + drift * len as f32, pos + morph * len as f32);
        }
        assert!(distance(&direct, &plain) > 0.0);
        at_most!(distance_in_band(&direct, &plain), 2e-3, "seed {seed}, {}", isa.name());
    }
}

/// A click would be in the band, where the plain path has no seams.
#[test]
fn going_between_paths_and_levels_does_not_click() {
    const LEN: usize = 48_000;
    let held =
        |value: &dyn Fn(f64) -> f64| Drive::from_fn(LEN, |n| value((n / 64 * 64) as f64 / RATE));
    let bursts = |mean: f64, depth: f64| {
        Drive::from_fn(LEN, |n| {
            mean + f64::from(n % 3000 >= 2500) * depth * (TAU * n as f64 / 125.0).sin()
        })
    };
    let cases = [
        ("a slow sweep", Patch::new(RATE, held(&|time| 100.0 * 60f64.powf(time)))),
        (
            "vibrato over a border",
            Patch::new(RATE, held(&|time| 500.0 + 10.0 * (6.0 * TAU * time).sin())),
        ),
        ("bursts of FM", Patch::new(RATE, bursts(440.0, 30.0))),
        ("bursts of pos", Patch::new(RATE, 440.0).with(Param::Pos, bursts(0.0, 0.4))),
        ("bursts of sync", Patch::new(RATE, 440.0).with(Param::Sync, bursts(-0.5, 1.0))),
    ];
    for (name, patch) in cases {
        let patch = Patch { table: two_frames(), ..patch };
        at_most!(distance_in_band(&patch.render(OSC, LEN), &plain(&patch, LEN)), 3e-3, "{name}");
    }
}

#[test]
fn a_new_table_makes_no_step_and_is_soon_heard_alone() {
    let sine = |sign: f32| Table::new(&[0.0, sign, 0.0, -sign], None).unwrap();
    let (tables, still) = ([sine(1.0), sine(-1.0)], [110.0, 0.0, 0.0, 0.0].map(Input::Constant));
    for (block, swap) in
        [1, 64].into_iter().flat_map(|block| (2..9).map(move |swap| (block, 64 * swap)))
    {
        let (mut voice, mut out) = (Oscillator::new(OSC, RATE).unwrap(), [0.0; 1024]);
        for (index, out) in out.chunks_mut(block).enumerate() {
            let table = &tables[usize::from(index * block >= swap)];
            voice.render(&still, Some(table.view()), &mut [out]).unwrap();
        }
        at_most!(
            distance(&out[1..], &out[..1023]),
            0.04,
            "the step, at {swap} in blocks of {block}"
        );
        let after: Vec<f64> =
            (swap + 240..1024).map(|n| -(TAU * (n - 13) as f64 * 110.0 / RATE).sin()).collect();
        at_most!(distance(&out[swap + 240..], &after), 1e-4, "after {swap} in blocks of {block}");
    }
}
