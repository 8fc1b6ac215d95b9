//! What a classic voice asks of its filter.

use crate::edges::edge::{Edge, Naive};
use crate::inputs::rate::Rate;
use crate::inputs::signal::Signal;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;

/// Takes the naive wave's samples and its edges, and gives the samples of the filtered wave.
pub trait Filter: Default {
    /// Whether it has the inputs cutoff and res.
    const TUNABLE: bool = false;

    /// Where it collects a chunk's edges.
    type Canvas<'a, S: Simd>: Default;

    /// Takes on the state that a constant wave leaves behind.
    fn hold(&mut self, value: f32);

    /// Sets cutoff and res, for the next sample and its edges.
    #[inline(always)]
    fn tune(&mut self, _rate: Rate, _cutoff: f32, _res: f32) {}

    /// Adds an edge that comes just before the next sample.
    fn add_edge(&mut self, isa: InstructionSet, edge: Edge);

    /// Takes the next sample of the naive wave, and gives one of output.
    fn next(&mut self, naive: f32) -> f32;

    /// Starts a chunk of `len` samples, in whole vectors, with this cutoff and res. The canvas is the
    /// caller's, since returning one would copy it.
    #[inline(always)]
    fn begin<'a, S: Simd>(
        &mut self,
        _simd: S,
        _canvas: &mut Self::Canvas<'a, S>,
        _rate: Rate,
        _tuning: [Signal<'a>; 2],
        _len: usize,
    ) {
    }

    /// Adds an edge that comes just before a sample of the chunk.
    fn draw_edge<S: Simd>(
        &self,
        simd: S,
        canvas: &mut Self::Canvas<'_, S>,
        sample: usize,
        edge: Edge,
    );

    /// Ends the chunk. It is as long as `out`.
    fn finish<S: Simd>(
        &mut self,
        simd: S,
        canvas: &mut Self::Canvas<'_, S>,
        naive: &Naive,
        out: &mut [[f32; LANES]],
    );
}
