//! `foldless_process` sees which inputs are new, and reads only those. That must not change a sample.

use foldless::{Input, Kind, Oscillator};
use foldless_ffi::*;
use std::mem::MaybeUninit;
use std::ptr::null;

const RATE: f64 = 48_000.0;

#[test]
fn the_c_abi_gives_the_core_s_samples_however_the_inputs_change() {
    for (number, &kind) in Kind::ALL.iter().enumerate() {
        let (mut rng, mut memory) =
            (fastrand::Rng::with_seed(number as u64), MaybeUninit::uninit());
        let (voice, mut core) = (memory.as_mut_ptr(), Oscillator::new(kind, RATE).unwrap());
        // SAFETY: it is a voice's memory.
        let status =
            unsafe { foldless_init(voice, size_of::<FoldlessVoice>(), number as i32, RATE) };
        assert_eq!(status, FoldlessStatus::Ok);

        let mut values: Vec<f32> =
            kind.params().iter().map(|param| param.default_value()).collect();
        let (mut form, mut len) = (0, 64);
        for block in 0..600 {
            match rng.u8(..24) {
                0..4 => form = rng.u8(..5),
                4 => len = [1, 16, 64, 64, 64, 128][rng.usize(..6)],
                5 | 6 => values[0] = 4000.0 * rng.f32() - 1000.0,
                7 => values[rng.usize(..kind.params().len())] += 0.125,
                _ => {}
            }
            let (start, depth) = (values[0], if form == 4 { 0.0 } else { 300.0 });
            let samples: Vec<f32> =
                (0..len).map(|n| start + depth * (0.05 * (block * len + n) as f32).sin()).collect();
            let (mut out, mut expected) = (samples.clone(), samples.clone());
            let written = out.as_mut_ptr();
            let (first, buffer, step) = match form {
                0 => (Input::Constant(start), null(), 0.0),
                1 => (Input::Ramp { start, step: 2.0 }, null(), 2.0),
                2 => (Input::InPlace, written.cast_const(), 0.0),
                _ => (Input::Buffer(&samples), samples.as_ptr(), 0.0),
            };

            let mut inputs: Vec<_> = values.iter().map(|&value| Input::Constant(value)).collect();
            inputs[0] = first;
            core.process(&inputs, &mut expected).unwrap();
            let mut inputs: Vec<_> = values
                .iter()
                .map(|&value| FoldlessInput { buffer: null(), value, step: 0.0 })
                .collect();
            inputs[0] = FoldlessInput { buffer, value: start, step };
            // SAFETY: there are that many inputs, and each buffer has `len` samples.
            let status =
                unsafe { foldless_process(voice, inputs.as_ptr(), inputs.len(), written, len) };
            assert_eq!(status, FoldlessStatus::Ok);
            let error = out.iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
            assert!(error <= 1e-5, "{kind:?}, block {block} of {len}, form {form}: {error}");
        }
    }
}
