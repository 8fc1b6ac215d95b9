//! The filters that render edges. Only these differ between the four edge families.

mod analog;
mod canvas;
mod complex;
mod minblep;
mod moments;
mod poles;
mod recursion;
mod spline;
mod sweep;

pub(crate) use analog::Analog;
pub(crate) use minblep::MinBlep;
pub(crate) use spline::{PolyBlep, Ptr};

use super::jet::Jet;
use super::motion::Timing;
use crate::chunk::{Chunk, Rate};
use crate::simd::*;

/// One jump in the naive wave's value or slope.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    /// The first sample of the chunk that comes after it.
    pub sample: usize,
    /// How long before that sample it comes, 0..=1.
    pub age: f32,
    pub step: f32,
    pub corner: f32,
}

/// All the edges of an interval, in the form that a kernel needs: one interval in each lane.
/// Time runs from -0.5 to 0.5.
pub(crate) trait Sum<S: Simd> {
    /// Minus zero is best: adding to it is exact, so the compiler drops the addition.
    fn empty(simd: S) -> Self;

    fn step(&mut self, time: Floats<S>, size: Floats<S>);

    fn jump(&mut self, time: Floats<S>, jump: Jet<S>);

    /// A jump at the interval's start, and one at its end.
    #[inline(always)]
    fn jumps_at_ends(&mut self, [first, last]: [Jet<S>; 2]) {
        let half = Floats::splat(first.value.token(), 0.5);
        self.jump(-half, first);
        self.jump(half, last);
    }

    /// A straight rise that starts at `time`.
    fn ramp(&mut self, time: Floats<S>, length: Floats<S>, rise: Floats<S>);
}

/// A chunk's edges, in order.
pub(crate) trait Edges<S: Simd, U: Sum<S>> {
    /// Whether any is a jump in a derivative.
    const HAS_CORNERS: bool;
    /// Whether `next_edge` gives them too, which is cheaper than in sums.
    const SINGLY: bool;
    /// Whether they, and those of recent chunks, are regular enough to need no clipping to `PEAK`.
    const REGULAR: bool;

    #[inline(always)]
    fn next_edge(&mut self) -> Option<Edge> {
        None
    }

    /// The first sample of the next vector that may hold any.
    fn next_vector(&self) -> Option<usize>;

    /// Calls `each(lane, sum, source)` for the lanes of that vector that may have any: lane `source`
    /// of `sum` holds them. A lane can come more than once.
    fn take_vector(&mut self, simd: S, each: impl FnMut(usize, &U, usize));
}

pub(crate) trait Kernel {
    type Timing: Timing;
    type Sum<S: Simd>: Sum<S>;

    /// How many inputs of its own it has.
    const INPUTS: usize = 0;
    /// How many samples later than the edges it wants the naive wave.
    const DELAY: usize = 0;
    /// How many samples the inputs must have been constant for the steady path to take over:
    /// until then, edges from before the change may still need clipping to `PEAK`.
    const MEMORY: u8;
    /// The most that the filter can make of a wave within ±1. The smooth pieces are only
    /// approximately filtered, so noise on the inputs can overstep it, and is clipped to it.
    const PEAK: f32;

    /// `samples`, kept within `PEAK` if need be.
    #[inline(always)]
    fn clipped<S: Simd, E: Edges<S, Self::Sum<S>>>(samples: Floats<S>) -> Floats<S> {
        if E::REGULAR { samples } else { samples.max(-Self::PEAK).min(Self::PEAK) }
    }

    /// The same for the samples of a chunk.
    #[inline(always)]
    fn clip<S: Simd, E: Edges<S, Self::Sum<S>>, const FULL: bool>(
        simd: S,
        chunk: &mut Chunk<FULL>,
    ) {
        for at in vectors(if E::REGULAR { 0 } else { chunk.len() }) {
            let samples = load_padded(simd, chunk.out(), at);
            chunk.write(at, Self::clipped::<S, E>(samples));
        }
    }

    /// Takes on the state that a constant wave leaves behind.
    fn hold(&mut self, value: f32);

    /// Renders a chunk. `wave` gives the naive wave, and is called once for each vector in order.
    /// With a `DELAY` the vectors go on that much longer, and their lanes before it are not used.
    /// `own_inputs` is the rate and its first input's index.
    fn render<S: Simd, E: Edges<S, Self::Sum<S>>, const FULL: bool>(
        &mut self,
        simd: S,
        own_inputs: (Rate, usize),
        chunk: &mut Chunk<FULL>,
        wave: impl FnMut(usize) -> Floats<S>,
        edges: E,
    );
}
