//! What every family implements.

use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::inputs::signal::Signal;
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

    /// Whether a phase input moves the shorter way round, or else is taken as it is.
    const WRAPS_PHASE: bool = true;

    /// Renders 1 to `CHUNK` samples: in mono, and with no table.
    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]);

    /// The same for a voice that takes a table or has two outputs. Others are never asked.
    #[inline(always)]
    fn render_whole(&mut self, _: &Context, _: &Chunk, _table: &TableView, _outs: [&mut [f32]; 2]) {
    }

    /// Renders any number of samples from the same constants as in the last chunk, if it can do so
    /// without seeing them. The first of them may have a new value.
    #[inline(always)]
    fn try_repeat(&mut self, _context: &Context, _first: Option<f32>, _out: &mut [f32]) -> bool {
        false
    }

    /// The same for one chunk in which the first moves.
    #[inline(always)]
    fn try_follow(&mut self, _context: &Context, _first: &Signal, _out: &mut [f32]) -> bool {
        false
    }

    /// The inputs after the first, and any others to fill up, if they have long been constant.
    fn held_inputs(&self) -> Option<[f32; 3]> {
        None
    }

    /// Restarts the cycle at the next sample.
    fn restart(&mut self);

    /// Restarts it, and reads again the inputs that are fixed at the start.
    fn reset(&mut self) {
        self.restart();
    }
}
