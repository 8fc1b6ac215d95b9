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
mod shape;
mod steady;
mod steep;
mod sync;

pub(crate) use kernel::{Analog, MinBlep, PolyBlep, Ptr};
pub(crate) use shape::{Saw, Shape, Square, Tri};

use crate::Kind;
use crate::chunk::{Chunk, Rate, Render, Signal};
use crate::phase::Accumulator;
use crate::simd::*;
use crate::track::History;
use kernel::Kernel;
use motion::{Jet, Motion};
use std::marker::PhantomData;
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
    offset: History<i32>,
    width: History<i32>,
    sync: Sync,
    started: bool,
    shape: PhantomData<W>,
}

impl<W: Shape, K: Kernel> Engine<W, K> {
    const FREQ: usize = 0;
    const PHASE: usize = 1;
    const WIDTH: usize = 2;
    const KERNEL_INPUTS: usize = Self::WIDTH + W::HAS_WIDTH as usize;
    const SYNC: usize = Self::KERNEL_INPUTS + K::INPUTS;
    const LAG: usize = <K::Motion as Motion>::LAG;

    /// The bits of the inputs that move edges, if all of them are constant.
    #[inline(always)]
    fn constants<S: Simd>(simd: S, chunk: &Chunk) -> Option<steady::Constants> {
        const { assert!(Self::SYNC < Kind::MAX_INPUTS) };
        let mut constants = steady::Constants::default();
        let indices = [Self::FREQ, Self::PHASE, Self::SYNC, Self::WIDTH];
        for slot in 0..3 + usize::from(W::HAS_WIDTH) {
            let Signal::Constant(value) = chunk.signal(simd, indices[slot]) else {
                return None;
            };
            constants[slot] = value.to_bits();
        }
        Some(constants)
    }
}

impl<W: Shape, K: Kernel> Render for Engine<W, K> {
    #[inline(always)]
    fn render<S: Simd>(&mut self, simd: S, rate: Rate, chunk: &mut Chunk) {
        let constants = Self::constants(simd, chunk);
        if self.steady.covers(constants, rate) {
            self.render_steady(simd, chunk);
        } else {
            self.render_moving(simd, rate, chunk);
            self.settle(constants, rate, chunk.len());
        }
    }

    fn reset(&mut self) {
        self.steady.unsettle();
        self.sync.restart_in(Self::LAG);
    }
}
