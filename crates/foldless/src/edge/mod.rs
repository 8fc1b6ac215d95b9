//! One engine for the MinBlep, PolyBlep, Ptr and Analog families.
//!
//! A classic wave is smooth pieces joined by *edges*. The phase path says where in the cycle each
//! sample is, the [`Shape`] turns that into the naive wave and its edges, and the [`Kernel`]
//! filters them. Edges are computed while the inputs are constant (`steady`) and searched for
//! otherwise (`moving`); both give the same samples.

mod curve;
mod interval;
mod kernel;
mod motion;
mod moving;
mod polynomial;
mod shape;
mod steady;
mod steep;
mod sync;

pub(crate) use kernel::{Analog, MinBlep, PolyBlep, Ptr};
pub(crate) use shape::{Saw, Shape, Square, Tri};

use crate::chunk::{CHUNK, Chunk, Rate, Render};
use crate::phase::Accumulator;
use crate::placement::Placement;
use crate::simd::*;
use crate::track::History;
use kernel::Kernel;
use motion::{Jet, Motion};
use std::marker::PhantomData;
use steady::Constants;
use sync::Sync;

/// A jump in the naive wave's value or its derivatives.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    /// The first sample of the chunk that comes after it.
    pub sample: usize,
    /// From 0 at the sample before to 1 at that sample.
    pub time: f32,
    pub jump: Jet,
}

#[derive(Clone, Debug, Default)]
#[repr(C)] // What the steady path touches comes first, to share cache lines.
pub(crate) struct Engine<W, K> {
    accumulator: Accumulator,
    steady: steady::Steady,
    kernel: K,
    path: History<i32>,
    placement: Placement,
    sync: Sync,
    shape: PhantomData<W>,
}

impl<W: Shape, K: Kernel> Engine<W, K> {
    const FREQ: usize = 0;
    const PHASE: usize = 1;
    const WIDTH: usize = 2;
    const KERNEL_INPUTS: usize = Self::WIDTH + W::HAS_WIDTH as usize;
    const SYNC: usize = Self::KERNEL_INPUTS + K::INPUTS;
    const LAG: usize = <K::Motion as Motion>::LAG;

    /// The inputs that move edges, if all of them are constant.
    #[inline(always)]
    fn constants<S: Simd, const FULL: bool>(simd: S, chunk: &Chunk<FULL>) -> Option<Constants> {
        Some(Constants {
            freq: chunk.constant(simd, Self::FREQ)?.to_bits(),
            others: [
                chunk.constant(simd, Self::PHASE)?.to_bits(),
                if W::HAS_WIDTH { chunk.constant(simd, Self::WIDTH)?.to_bits() } else { 0 },
                chunk.constant(simd, Self::SYNC)?.to_bits(),
            ],
        })
    }
}

impl<W: Shape, K: Kernel> Render for Engine<W, K> {
    const INPUTS: usize = Self::SYNC + 1;

    #[inline(always)]
    fn render<S: Simd, const FULL: bool>(&mut self, simd: S, rate: Rate, mut chunk: Chunk<FULL>) {
        let Some(constants) = Self::constants(simd, &chunk) else {
            self.steady.unsettle();
            return self.render_moving(simd, rate, chunk);
        };
        let len = chunk.len();
        if let Some(increment) = self.steady_increment(constants, rate, len) {
            return self.render_steady(simd, increment, &mut chunk);
        }
        self.render_moving(simd, rate, chunk);
        self.settle(constants, rate, len);
    }

    #[inline(always)]
    fn try_repeat<S: Simd>(&mut self, simd: S, rate: Rate, out: &mut [f32; CHUNK]) -> bool {
        let Some(increment) = self.steady.increment_at(rate).filter(|_| K::INPUTS == 0) else {
            return false;
        };
        self.render_steady(simd, increment, &mut Chunk::<true>::new(&[], 0, out));
        true
    }

    fn reset(&mut self) {
        self.steady.unsettle();
        self.sync.restart_in(Self::LAG);
    }
}
