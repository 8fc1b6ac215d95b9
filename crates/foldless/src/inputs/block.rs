//! Cuts a block of any length into chunks.

use super::error::Error;
use super::input::Input;
use super::signal::{CHUNK, Signal};
use crate::simd::vectors::Aligned;

/// Calls `render` with the inputs over each chunk, of which there are `MOST` at most, and with its
/// part of the output.
#[inline(always)]
pub fn for_each_chunk<const MOST: usize>(
    inputs: &[Input],
    out: &mut [f32],
    mut render: impl FnMut(&[Signal], &mut [f32]),
) {
    let any_in_place = inputs.iter().any(|input| matches!(input, Input::InPlace));
    for (index, out) in out.chunks_mut(CHUNK).enumerate() {
        let mut copy;
        let mut in_place: &[f32] = &[];
        if any_in_place {
            copy = Aligned([0.0; CHUNK]);
            copy.0[..out.len()].copy_from_slice(out);
            in_place = &copy.0[..out.len()];
        }
        let mut signals = [Signal::default(); MOST];
        for (signal, input) in signals.iter_mut().zip(inputs) {
            *signal = match *input {
                Input::Constant(value) => Signal::level(value),
                Input::Ramp { start, step } => Signal::ramp(start, step, index * CHUNK),
                Input::Buffer(all) => Signal::buffer(&all[index * CHUNK..][..out.len()]),
                Input::InPlace => Signal::buffer(in_place),
            };
        }
        render(&signals[..inputs.len()], out);
    }
}

/// Whether there are `count` inputs of `len` samples.
#[inline(always)]
pub fn check(inputs: &[Input], count: usize, len: usize) -> Result<(), Error> {
    let is_short = |input: &Input| matches!(input, Input::Buffer(samples) if samples.len() < len);
    if inputs.len() != count {
        Err(Error::InputCount)
    } else if inputs.iter().any(is_short) {
        Err(Error::ShortBuffer)
    } else {
        Ok(())
    }
}
