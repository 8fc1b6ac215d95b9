//! The piece of a block that a voice renders at once.

use super::signal::Signal;

/// A voice's inputs over 1 to `CHUNK` samples.
#[derive(Clone, Copy)]
pub struct Chunk<'a>(pub &'a [Signal<'a>]);

impl<'a> Chunk<'a> {
    #[inline(always)]
    pub fn sample(&self, index: usize, at: usize) -> f32 {
        self.0[index].sample(at)
    }

    /// The first `len` samples of an input.
    #[inline(always)]
    pub fn signal(&self, index: usize, len: usize) -> Signal<'a> {
        self.0[index].first(len)
    }
}
