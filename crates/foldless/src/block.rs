//! Checks a block's inputs and cuts it into chunks.

use crate::chunk::{CHUNK, Chunk, Rate, Render};
use crate::simd::*;
use crate::{Error, Input};

/// Renders `out`, which starts `offset` samples into the inputs.
#[inline(always)]
pub(crate) fn render<S: Simd, V: Render>(
    simd: S,
    voice: &mut V,
    rate: Rate,
    inputs: &[Input],
    offset: usize,
    out: &mut [f32],
) -> Result<(), Error> {
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            if inputs.len() != V::INPUTS {
                silence(out, Error::InputCount)
            } else if inputs.iter().any(|input| is_short(input, offset + out.len())) {
                silence(out, Error::ShortBuffer)
            } else if out.len() == CHUNK {
                voice.render(simd, rate, Chunk::<true>::new(inputs, offset, out));
                Ok(())
            } else {
                in_chunks(simd, voice, rate, inputs, out)
            }
        },
    )
}

#[inline(always)]
pub(crate) fn try_with_freq<S: Simd>(
    simd: S,
    voice: &mut impl Render,
    rate: Rate,
    freq: &Input,
    out: &mut [f32; CHUNK],
) -> bool {
    let chunk = Chunk::new(std::slice::from_ref(freq), 0, out);
    !is_short(freq, CHUNK) && voice.try_with_freq(simd, rate, chunk)
}

#[inline(always)]
fn is_short(input: &Input, len: usize) -> bool {
    matches!(input, Input::Buffer(samples) if samples.len() < len)
}

#[inline(never)]
fn in_chunks<S: Simd, V: Render>(
    simd: S,
    voice: &mut V,
    rate: Rate,
    inputs: &[Input],
    out: &mut [f32],
) -> Result<(), Error> {
    let (whole, rest) = out.as_chunks_mut::<CHUNK>();
    for (index, out) in whole.iter_mut().enumerate() {
        render(simd, voice, rate, inputs, index * CHUNK, out)?;
    }
    if !rest.is_empty() {
        let chunk = Chunk::<false>::new(inputs, whole.len() * CHUNK, rest);
        simd.vectorize(
            #[inline(always)]
            move || voice.render(simd, rate, chunk),
        );
    }
    Ok(())
}

#[cold]
fn silence(out: &mut [f32], error: Error) -> Result<(), Error> {
    out.fill(0.0);
    Err(error)
}
