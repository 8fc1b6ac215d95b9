//! Takes a voice through a block of any length.

use super::voice::{Context, Voice};
use crate::inputs::chunk::{Chunk, for_each_chunk};
use crate::inputs::error::Error;
use crate::inputs::input::Input;

/// On an error the output is silent and the voice does not advance.
#[inline(never)]
pub fn process<V: Voice>(
    voice: &mut V,
    context: &Context,
    inputs: &[Input],
    out: &mut [f32],
) -> Result<(), Error> {
    if inputs.len() == V::INPUTS
        && let Some(chunk) = Chunk::whole(inputs, out.len())
    {
        voice.render(context, &chunk, out);
        return Ok(());
    }
    process_in_chunks(voice, context, inputs, out)
}

#[inline(never)]
fn process_in_chunks<V: Voice>(
    voice: &mut V,
    context: &Context,
    inputs: &[Input],
    out: &mut [f32],
) -> Result<(), Error> {
    check(inputs, V::INPUTS, out.len()).inspect_err(|_| out.fill(0.0))?;
    for_each_chunk(inputs, out, |chunk, out| voice.render(context, chunk, out));
    Ok(())
}

#[inline(always)]
pub fn check(inputs: &[Input], count: usize, len: usize) -> Result<(), Error> {
    if inputs.len() != count {
        Err(Error::InputCount)
    } else if inputs
        .iter()
        .any(|input| matches!(input, Input::Buffer(samples) if samples.len() < len))
    {
        Err(Error::ShortBuffer)
    } else {
        Ok(())
    }
}
