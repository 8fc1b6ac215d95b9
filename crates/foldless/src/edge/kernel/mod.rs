//! The filters that render edges. Only these differ between the four edge families.

mod analog;
mod minblep;
mod poles;
mod recursion;
mod spline;

pub(crate) use analog::Analog;
pub(crate) use minblep::MinBlep;
pub(crate) use spline::{PolyBlep, Ptr};

use super::Edge;
use super::motion::Motion;
use crate::chunk::{Chunk, Rate};
use crate::simd::*;

pub(crate) trait Kernel {
    /// How exactly edges need to be timed for this filter.
    type Motion: Motion;

    /// How many inputs of its own it has.
    const INPUTS: usize = 0;
    /// How many samples the inputs must have been constant for the steady path to take over:
    /// until then, edges from before the change may still need clipping to `PEAK`.
    const MEMORY: u16;
    /// A steep ramp shorter than this many samples is rendered as two steps.
    const SHORTEST_RAMP: f32;
    /// The most that the filter can make of a wave within ±1. The smooth pieces are only
    /// approximately filtered, so noise on the inputs can overstep it, and is clipped to it.
    const PEAK: f32;

    /// Takes on the state that a constant wave leaves behind.
    fn hold(&mut self, value: f32);

    /// Renders a chunk. `wave` gives the naive wave, and is called once for each vector in order.
    /// `edges` gives the edges in any order. `own_inputs` is the rate and its first input's index.
    fn render<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        own_inputs: (Rate, usize),
        chunk: &mut Chunk<FULL>,
        wave: impl FnMut(usize) -> Floats<S>,
        edges: impl FnMut() -> Option<Edge>,
    );
}
