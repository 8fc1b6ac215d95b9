//! Control-rate inputs have paths of their own, which must give what the same samples in a buffer do.

use crate::{RATE, at_most};
use foldless::{Input, InstructionSet, Kind, Oscillator, Param};
use foldless_lab::distance;
use foldless_lab::patch::Patch;
use std::f32::consts::TAU;

const LEN: usize = 6144;

/// A sine of `cycles` a sample over the parameter's useful range, and a little past its limits.
fn control(param: Param, cycles: f32, sample: usize) -> f32 {
    let sine = (TAU * cycles * sample as f32 + 1.0).sin();
    match param {
        Param::Phase => 0.7 * sine,
        Param::Cutoff => 1500.0 + 1400.0 * sine,
        Param::Detune => 25.0 + 26.0 * sine,
        Param::Harmonics => 9.0 + 8.0 * sine,
        _ => 0.5 + 0.52 * sine,
    }
}

/// How far the output is from that of buffers, in blocks that never line up with the control's.
fn error(
    kind: Kind,
    freq: f64,
    params: &[Param],
    block: usize,
    input: impl Fn(Param, usize) -> Input<'static>,
) -> f64 {
    let mut patch = Patch::new(RATE, freq).with(Param::Res, 0.5);
    let (mut inputs, mut out) = (patch.constants(kind), vec![0.0; LEN]);
    let mut voice = Oscillator::new(kind, RATE).unwrap();
    for (index, out) in out.chunks_mut(block).enumerate() {
        for (slot, param) in inputs.iter_mut().zip(kind.params()) {
            if params.contains(param) {
                *slot = input(*param, index * block);
            }
        }
        voice.process(&inputs, out).unwrap();
    }
    for &param in params {
        let sample = |n: usize| match input(param, n - n % block) {
            Input::Ramp { start, step } => start + step * (n % block) as f32,
            Input::Constant(value) => value,
            _ => unreachable!(),
        };
        patch = patch.with(param, (0..LEN).map(sample).collect::<Vec<_>>());
    }
    distance(&out, &patch.render_with(kind, LEN, InstructionSet::best(), || 7))
}

/// Each input that ramps, alone and then all together.
fn each_case(mut check: impl FnMut(Kind, f64, &[Param], usize, f32)) {
    for &kind in Kind::ALL {
        let ramping: Vec<_> = kind
            .params()
            .iter()
            .copied()
            .filter(|param| ![Param::Freq, Param::Sync].contains(param))
            .collect();
        for params in ramping.chunks(1).chain([&ramping[..]]) {
            for (freq, block, hertz) in [
                (439.7, 64, 0.7),
                (-311.3, 64, 4.0),
                (1244.5, 16, 0.2),
                (261.6, 256, 1.5),
                (4186.0, 64, 30.0),
            ] {
                check(kind, freq, params, block, hertz / RATE as f32);
            }
        }
    }
}

#[test]
fn ramps_from_block_to_block() {
    each_case(|kind, freq, params, block, cycles| {
        let ramp = |param: Param, at: usize| {
            param.control().input(
                control(param, cycles, at),
                control(param, cycles, at + block),
                block,
            )
        };
        at_most!(error(kind, freq, params, block, ramp), 1e-4, "{kind:?} at {freq}, {params:?}");
    });
}

#[test]
fn steps_from_block_to_block() {
    each_case(|kind, freq, params, block, cycles| {
        let step = |param: Param, at: usize| Input::Constant(control(param, 10.0 * cycles, at));
        at_most!(error(kind, freq, params, block, step), 1e-4, "{kind:?} at {freq}, {params:?}");
    });
}
