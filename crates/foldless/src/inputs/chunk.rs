//! The piece of a block that a voice renders at once.

use super::input::{Input, sane};
use super::signal::{CHUNK, Signal};
use crate::simd::vectors::Aligned;

/// A voice's inputs over 1 to `CHUNK` samples.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    inputs: &'a [Input<'a>],
    /// Where the chunk starts in the block.
    start: usize,
    /// What the output held, if an input is in place.
    in_place: &'a [f32],
}

/// Calls `render` with each chunk of a block and its part of the output.
#[inline(always)]
pub fn for_each_chunk(
    inputs: &[Input],
    out: &mut [f32],
    mut render: impl FnMut(&Chunk, &mut [f32]),
) {
    let any_in_place = inputs.iter().any(|input| matches!(input, Input::InPlace));
    for (index, out) in out.chunks_mut(CHUNK).enumerate() {
        let mut copy;
        let mut in_place: &[f32] = &[];
        if any_in_place {
            copy = Aligned([0.0; CHUNK]);
            copy.0[..out.len()].copy_from_slice(out);
            in_place = &copy.0;
        }
        render(&Chunk { inputs, start: index * CHUNK, in_place }, out);
    }
}

impl<'a> Chunk<'a> {
    /// A whole block of `len` samples, if it is one chunk as it stands: the usual case.
    #[inline(always)]
    pub fn whole(inputs: &'a [Input<'a>], len: usize) -> Option<Self> {
        let fits = |input: &Input| match input {
            Input::Buffer(samples) => samples.len() >= len,
            other => *other != Input::InPlace,
        };
        ((1..=CHUNK).contains(&len) && inputs.iter().all(fits)).then_some(Self {
            inputs,
            start: 0,
            in_place: &[],
        })
    }

    #[inline(always)]
    pub fn sample(&self, index: usize, at: usize) -> f32 {
        self.given(index, at + 1).sample(at)
    }

    /// The first `len` samples of an input, in the form that it was given in.
    #[inline(always)]
    pub fn given(&self, index: usize, len: usize) -> Signal<'a> {
        let zero = Signal::default();
        match self.inputs[index] {
            Input::Constant(start) => Signal { start, ..zero },
            Input::Ramp { start, step } => {
                Signal { start, step: sane(step), taken: self.start as f32, ..zero }
            }
            Input::Buffer(all) => Signal { samples: &all[self.start..self.start + len], ..zero },
            Input::InPlace => Signal { samples: &self.in_place[..len], ..zero },
        }
    }

    /// The same in its cheapest form. Pd hands a float over as a buffer of equal values.
    #[inline(always)]
    pub fn signal(&self, index: usize, len: usize) -> Signal<'a> {
        let given = self.given(index, len);
        match *given.samples {
            [first, .., last] if first.to_bits() != last.to_bits() => given,
            [first, ..] if all_are(first, given.samples) => Signal::level(first),
            _ => given,
        }
    }
}

/// With no early exit, so that it is done in vectors.
fn all_are(value: f32, samples: &[f32]) -> bool {
    samples.iter().fold(0, |differences, sample| differences | sample.to_bits() ^ value.to_bits())
        == 0
}
