//! A shaper's state, and which path a chunk takes.

use super::cell::CELLS;
use super::curves::Curve;
use crate::inputs::chunk::Chunk;
use crate::inputs::history::History;
use crate::simd::isa::vectorize;
use crate::simd::number::Number;
use crate::simd::vectors::LANES;
use crate::voices::voice::{Context, Voice};
use std::marker::PhantomData;

pub const TAPS: usize = 40;
pub static UP: [[f32; TAPS]; CELLS] = table!("up_by_4");
pub static DOWN: [[f32; TAPS]; CELLS] = table!("down_by_4");

/// The filter brings the signal up 3 samples late, and the limits need one more to either side.
pub const LIMITS_KEPT: usize = 5;

/// Clips an input so that no product of two overflows, and clears one that would turn denormal.
#[inline(always)]
pub fn tamed<N: Number>(x: N) -> N {
    x.magnitude().if_under(x.like(1e-12), x.like(0.0), x.within(-1e6, 1e6))
}

#[derive(Clone, Debug, Default)]
pub struct Shaper<C> {
    started: bool,
    pub input: History<f32, TAPS>,
    pub limits: [History<f32, LIMITS_KEPT>; 2],
    /// The last three values at four times the rate, and what the output's have been given so far.
    pub unshaped: [f32; 3],
    pub unfinished: [f32; 3],
    pub shaped: [History<f32, TAPS>; CELLS],
    curve: PhantomData<C>,
}

impl<C: Curve> Voice for Shaper<C> {
    const INPUTS: usize = if C::HAS_LIMITS { 3 } else { 1 };

    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        if !std::mem::replace(&mut self.started, true) {
            self.hold(Self::inputs_at(chunk, 0));
        }
        if out.len() >= LANES {
            return vectorize!(context.isa, |simd| self.render_chunk(simd, chunk, out));
        }
        for (at, out) in out.iter_mut().enumerate() {
            *out = self.next_sample(Self::inputs_at(chunk, at));
        }
    }

    /// It has no cycle.
    fn restart(&mut self) {}
}

impl<C: Curve> Shaper<C> {
    fn inputs_at(chunk: &Chunk, at: usize) -> [f32; 3] {
        [0, 1, 2]
            .map(|index| if index < Self::INPUTS { tamed(chunk.sample(index, at)) } else { 0.0 })
    }

    /// Takes the inputs to have always had these values.
    fn hold(&mut self, [x, lo, hi]: [f32; 3]) {
        let y = C::at(x, [lo, hi.max(lo)]);
        (self.input, self.limits) = (History([x; _]), [History([lo; _]), History([hi; _])]);
        // A cell gives 1, 11, 11 and 1 twenty-fourths to its four values.
        (self.unshaped, self.unfinished) =
            ([x; 3], [23.0, 12.0, 1.0].map(|share| y * share / 24.0));
        self.shaped.fill(History([y; _]));
    }
}
