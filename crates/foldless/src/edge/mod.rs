//! One engine for the MinBlep, PolyBlep, Ptr and Analog families.
//!
//! A classic wave is smooth pieces joined by *edges*. The phase path says where in the cycle each
//! sample is, the [`Shape`] turns that into the naive wave and its edges, and the [`Kernel`]
//! filters them. Edges are computed while the inputs are constant (`steady`) or straight
//! (`ramps`), and searched for otherwise (`moving`); all three give the same samples.

mod agenda;
mod corner;
mod course;
mod crossing;
mod group;
mod jet;
mod kernel;
mod legs;
mod master;
mod motion;
mod moving;
mod paths;
mod pieces;
mod polynomial;
mod ramps;
mod search;
mod shape;
mod sides;
mod steady;
mod survey;
mod sync;
mod timetable;
mod walk;

pub(crate) use kernel::{Analog, MinBlep, PolyBlep, Ptr};
pub(crate) use shape::{Saw, Shape, Square, Tri};

use crate::chunk::{CHUNK, Chunk, Rate, Render};
use crate::phase::Accumulator;
use crate::placement::Placement;
use crate::simd::*;
use crate::track::History;
use kernel::Kernel;
use motion::Timing;
use std::marker::PhantomData;
use steady::Settings;
use sync::Sync;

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
    const LAG: usize = <K::Timing as Timing>::LAG;
    const WAVE_LAG: usize = Self::LAG + K::DELAY;

    /// The bits of phase, width and sync, if all of them are constant.
    #[inline(always)]
    fn settings<S: Simd, const FULL: bool>(simd: S, chunk: &Chunk<FULL>) -> Option<Settings> {
        Some([
            chunk.constant(simd, Self::PHASE)?.to_bits(),
            if W::HAS_WIDTH { chunk.constant(simd, Self::WIDTH)?.to_bits() } else { 0 },
            chunk.constant(simd, Self::SYNC)?.to_bits(),
        ])
    }

    /// While phase, width and sync have been constant for long enough to be ignored.
    #[inline(always)]
    fn render_held<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        mut chunk: Chunk<FULL>,
    ) {
        let (len, freq) = (chunk.len(), chunk.constant(simd, Self::FREQ));
        if let Some(freq) = freq
            && let Some(increments) = self.steady_increments(freq, rate, len)
        {
            return self.render_steady(simd, increments, &mut chunk);
        }
        // Only whole chunks are common enough to earn code of their own.
        self.render_moving::<S, FULL, FULL>(simd, rate, freq, chunk);
        self.settle(freq, rate, len);
    }

    /// For a constant freq, while other inputs change.
    #[inline(always)]
    fn render_controlled<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: f32,
        mut chunk: Chunk<FULL>,
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                if self.try_ramps(simd, rate, freq, &mut chunk).is_none() {
                    self.render_moving::<S, FULL, false>(simd, rate, Some(freq), chunk);
                }
            },
        );
    }
}

impl<W: Shape, K: Kernel> Render for Engine<W, K> {
    const INPUTS: usize = Self::SYNC + 1;

    #[inline(always)]
    fn render<S: Simd, const FULL: bool>(&mut self, simd: S, rate: Rate, chunk: Chunk<FULL>) {
        let (len, settings) = (chunk.len(), Self::settings(simd, &chunk));
        if self.steady.has(settings) && self.steady.has_held() {
            return self.render_held(simd, rate, chunk);
        }
        let freq = chunk.constant(simd, Self::FREQ);
        match freq {
            Some(freq) => self.render_controlled(simd, rate, freq, chunk),
            None => self.render_moving::<S, FULL, false>(simd, rate, None, chunk),
        }
        if self.steady.hold(settings, len) {
            self.settle(freq, rate, len);
        }
    }

    #[inline(always)]
    fn try_repeat<S: Simd>(&mut self, simd: S, rate: Rate, out: &mut [f32; CHUNK]) -> bool {
        let able = K::INPUTS == 0 && self.steady.is_ready(rate);
        if able {
            out_of_line(
                simd,
                #[inline(always)]
                move || self.repeat_steady(simd, out),
            );
        }
        able
    }

    #[inline(always)]
    fn try_with_freq<S: Simd>(&mut self, simd: S, rate: Rate, chunk: Chunk<true>) -> bool {
        if K::INPUTS > 0 || !self.steady.has_held() {
            return false;
        }
        if chunk.plainly_varies(Self::FREQ) {
            self.settle(None, rate, CHUNK);
            self.render_moving::<S, true, true>(simd, rate, None, chunk);
        } else {
            out_of_line(
                simd,
                #[inline(always)]
                move || self.render_held(simd, rate, chunk),
            );
        }
        true
    }

    fn reset(&mut self) {
        self.steady.unsettle();
        self.sync.restart_in(Self::LAG);
    }
}
