//! What every family implements.

use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::simd::isa::InstructionSet;

/// What a voice is rendered with.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub rate: Rate,
    pub isa: InstructionSet,
}

pub trait Voice {
    /// How many inputs it reads.
    const INPUTS: usize;

    /// Renders 1 to `CHUNK` samples.
    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]);

    /// Whether the two shortcuts below can be taken. They serve a caller that knows the inputs to be
    /// the same constants as in the last chunk.
    #[inline(always)]
    fn remembers_inputs(&self) -> bool {
        false
    }

    /// Renders without seeing any input, if it can.
    #[inline(always)]
    fn try_repeat(&mut self, _context: &Context, _out: &mut [f32]) -> bool {
        false
    }

    /// Renders from a chunk whose only input is freq.
    #[inline(always)]
    fn render_with_freq(&mut self, _context: &Context, _chunk: &Chunk, _out: &mut [f32]) {}

    /// Restarts the cycle at the next sample.
    fn reset(&mut self);
}
