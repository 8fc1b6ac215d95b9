//! The piece of a block that a voice renders at once.

use super::input::{Input, sane};
use super::signal::{CHUNK, Signal};
use crate::simd::vectors::*;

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
    pub fn signal<S: Simd>(&self, simd: S, index: usize, len: usize) -> Signal<'a> {
        let given = self.given(index, len);
        match given.samples {
            samples @ &[start, ..] if all_equal(simd, samples) => Signal::level(start),
            _ => given,
        }
    }
}

#[inline(always)]
fn all_equal<S: Simd>(simd: S, samples: &[f32]) -> bool {
    let first = samples[0].to_bits();
    if samples[samples.len() - 1].to_bits() != first {
        return false;
    }
    let (whole, rest) = samples.as_chunks::<LANES>();
    let mut differences = Ints::splat(simd, 0);
    for &vector in whole {
        differences |= Floats::simd_from(simd, vector).bitcast::<Ints<S>>() ^ first as i32;
    }
    differences.simd_eq(0).all_true() && rest.iter().all(|sample| sample.to_bits() == first)
}
