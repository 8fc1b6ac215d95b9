//! Seeded random patches.

use fastrand::Rng;
use foldless::{Kind, Param};
use foldless_lab::patch::{Drive, Patch};
use std::f64::consts::TAU;

/// How far a patch strays from what music needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Range {
    Musical,
    Anything,
}

const ODD: [f32; 12] =
    [0.0, -0.0, 1.0, -1.0, 0.5, 1e-40, 1e-30, 1e30, f32::MAX, f32::MIN, f32::NAN, f32::INFINITY];

fn value(rng: &mut Rng, param: Param, rate: f64, range: Range) -> f64 {
    let (signed, anything) = (2.0 * rng.f64() - 1.0, range == Range::Anything);
    match (param, rng.u8(..8)) {
        (_, 0) if anything => ODD[rng.usize(..ODD.len())].into(),
        (_, 1) if anything => f32::from_bits(rng.u32(..)).into(),
        (Param::Freq | Param::SyncFreq, _) => {
            signed.powi(5) * rate * if anything { 1.2 } else { 0.4 }
        }
        (Param::Phase | Param::Sync, _) => signed,
        (Param::Width, 2) => rng.f64().powi(8),
        (Param::In, _) => signed.powi(3) * 10.0,
        (Param::Lo, _) => 0.4 * signed - 0.6,
        (Param::Hi, _) => 0.4 * signed + 0.6,
        (Param::Feedback, _) => signed * if anything { 8.0 } else { 0.9 },
        (Param::Cutoff, _) => 20.0 + signed.powi(4) * rate * 0.5,
        (Param::Harmonics, _) => signed.powi(2) * 200.0,
        (Param::Detune, _) => signed.powi(4) * 1300.0,
        (Param::Voices | Param::Seed, _) => (8.0 + 9.0 * signed).round(),
        _ => 0.5 + 0.55 * signed,
    }
}

/// Stretches of constants, ramps, sines and noise, one after another.
fn signal(rng: &mut Rng, param: Param, rate: f64, range: Range, len: usize) -> Drive {
    let mut samples = Vec::new();
    let restless = rng.u8(..3) > 0;
    while samples.len() < len {
        let (span, form, cycles) = (rng.usize(1..700), rng.u8(..5), rng.f64().powi(4) * 0.5);
        let [from, to] = [(); 2].map(|()| value(rng, param, rate, range));
        samples.extend((0..if restless { span } else { len }).map(|n| match form {
            0 if restless => from + (to - from) * n as f64 / span as f64,
            1 if restless => from + (to - from) * (0.5 + 0.5 * (TAU * cycles * n as f64).sin()),
            2 if restless => value(rng, param, rate, range),
            _ => from,
        } as f32));
    }
    samples.into()
}

pub fn patch(seed: u64, kind: Kind, range: Range, len: usize) -> Patch {
    let mut rng = Rng::with_seed(seed);
    let rate = [8000.0, 44_100.0, 48_000.0, 192_000.0][rng.usize(..4)];
    let drives =
        kind.params().iter().map(|&param| (param, signal(&mut rng, param, rate, range, len)));
    Patch::of(rate, drives)
}
