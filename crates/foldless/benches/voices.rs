//! The core alone, for tuning: `cargo bench -p foldless -- MinBlepSaw`.
//! An item is one sample of one voice. `cargo xtask bench` measures the real hosts.

use divan::{Bencher, counter::ItemsCount};
use foldless::{Input, Kind, Oscillator, Param, Table};
use foldless_lab::patch::{Drive, Patch};

const RATE: f64 = 48_000.0;
const VOICES: usize = 256;
const BLOCK: usize = 64;
const BLOCKS: usize = 75;

fn main() {
    divan::main();
}

/// Detuned voices, with `driven` inputs fed from a signal that repeats after `BLOCKS`.
fn bank(bencher: Bencher, kind: Kind, pitch: f32, driven: &[(Param, Drive)]) {
    let shaped = [(Param::In, Drive::Sine(0.0, 2.0, pitch.into()))];
    let signal = |param: &Param| {
        driven
            .iter()
            .chain(&shaped)
            .find(|(fed, _)| fed == param)
            .map(|(_, drive)| drive.samples(RATE, BLOCK * BLOCKS))
    };
    let signals: Vec<Option<Vec<f32>>> = kind.params().iter().map(signal).collect();
    let mut voices = vec![Oscillator::new(kind, RATE).expect("a valid rate"); VOICES];
    let mut inputs = Patch::new(RATE, 440.0).constants(kind);
    let (mut out, mut block) = ([0.0; BLOCK], 0);
    bencher.counter(ItemsCount::new(VOICES * BLOCK)).bench_local(|| {
        block = (block + 1) % BLOCKS;
        for (input, signal) in inputs.iter_mut().zip(&signals) {
            *input =
                signal.as_ref().map_or(*input, |signal| Input::Buffer(&signal[block * BLOCK..]));
        }
        for (index, voice) in voices.iter_mut().enumerate() {
            let scatter = (index as f32 * 0.618_034).fract();
            if signals[0].is_none() {
                inputs[0] = Input::Constant(pitch * (0.99 + 0.02 * scatter));
            }
            if kind.params().get(1) == Some(&Param::Phase) {
                inputs[1] = Input::Constant(scatter);
            }
            voice
                .process(&inputs, divan::black_box(&mut out))
                .expect("an input for each parameter");
        }
    });
}

/// Preparing a table of this many frames of 2048 samples. It also prints the memory that it takes.
#[divan::bench(args = [1, 64, 256, 1024], sample_count = 15)]
fn prepare_table(bencher: Bencher, frames: usize) {
    let samples = Drive::Ramp(23.0).samples(RATE, 2048 * frames);
    let prepare = || Table::new(&samples, Some(2048)).expect("whole frames");
    eprintln!("{frames} frames: {:.2} MB", size_of_val(prepare().as_floats()) as f64 / 1e6);
    bencher.bench(prepare);
}

#[divan::bench(args = Kind::ALL)]
fn steady(bencher: Bencher, kind: Kind) {
    bank(bencher, kind, 440.0, &[]);
}

#[divan::bench(args = Kind::ALL)]
fn high(bencher: Bencher, kind: Kind) {
    bank(bencher, kind, 4186.0, &[]);
}

#[divan::bench(args = Kind::ALL)]
fn fm(bencher: Bencher, kind: Kind) {
    bank(bencher, kind, 440.0, &[(Param::Freq, Drive::Sine(440.0, 330.0, 220.0))]);
}

#[divan::bench(args = Kind::ALL)]
fn pwm_and_sync(bencher: Bencher, kind: Kind) {
    bank(
        bencher,
        kind,
        440.0,
        &[
            (Param::Width, Drive::Sine(0.5, 0.4, 220.0)),
            (Param::Sync, Drive::Sine(0.0, 1.0, 190.0)),
        ],
    );
}
