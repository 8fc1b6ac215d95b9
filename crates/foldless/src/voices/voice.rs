//! What every family implements.

use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::simd::isa::InstructionSet;
use crate::tables::prepared::TableView;

/// What a voice is rendered with.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub rate: Rate,
    pub isa: InstructionSet,
}

pub trait Voice {
    /// How many inputs it reads.
    const INPUTS: usize;

    const OUTPUTS: usize = 1;
    const TAKES_TABLE: bool = false;

    /// Renders 1 to `CHUNK` samples: in mono, and with no table.
    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]);

    /// The same for a voice that takes a table or has two outputs. Others are never asked.
    #[inline(always)]
    fn render_whole(&mut self, _: &Context, _: &Chunk, _table: TableView, _outs: [&mut [f32]; 2]) {}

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
    fn restart(&mut self);

    /// Restarts it, and reads again the inputs that are fixed at the start.
    fn reset(&mut self) {
        self.restart();
    }
}
