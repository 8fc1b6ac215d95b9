//! Constant inputs: the path is a straight line, so edges are computed and not searched for.

use super::kernel::Kernel;
use super::motion::Point;
use super::shape::{Boundary, Shape};
use super::{Edge, Engine};
use crate::chunk::{Chunk, Rate};
use crate::input::sane;
use crate::phase::{CYCLE, FINE_BITS, Glide, increment, position};
use crate::simd::*;

/// The bits of constant inputs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Constants {
    pub freq: u32,
    /// Phase, width and sync.
    pub others: [u32; 3],
}

/// One cycle of the accumulator.
const TURN: i64 = (CYCLE as i64) << FINE_BITS;

/// How long the inputs have been constant, and what follows from them.
#[derive(Clone, Debug, Default)]
pub(super) struct Steady {
    constants: Constants,
    rate: Rate,
    increment: i64,
    /// The phase input, in the accumulator's units.
    offset: i64,
    width: i32,
    /// Samples since anything changed but for a step in a constant freq.
    samples: u16,
    ready: bool,
    /// Whether the engine's path history is out of date: this path does not keep it.
    ran: bool,
}

impl Steady {
    /// The accumulator's step, if the last inputs could go on along this path.
    #[inline(always)]
    pub fn increment_at(&self, rate: Rate) -> Option<i64> {
        (self.ready && rate == self.rate).then_some(self.increment)
    }

    pub fn unsettle(&mut self) {
        (self.samples, self.ready) = (0, false);
    }
}

impl<W: Shape, K: Kernel> Engine<W, K> {
    /// The accumulator's step, if this chunk can take the steady path.
    #[inline(always)]
    pub(super) fn steady_increment(
        &mut self,
        constants: Constants,
        rate: Rate,
        len: usize,
    ) -> Option<i64> {
        let steady = &mut self.steady;
        let old = steady.increment_at(rate)?;
        if constants.others != steady.constants.others {
            return None;
        }
        if constants.freq == steady.constants.freq {
            return Some(old);
        }
        // A control-rate freq puts a kink in the path, which matters only if an edge is near it.
        let new = increment(sane(f32::from_bits(constants.freq)), rate);
        let near = (new.abs().max(old.abs()) + (8 << FINE_BITS)) * (Self::LAG as i64 + 1);
        let phase = self.accumulator.next.wrapping_add(steady.offset + near);
        let clear_of = |boundary: i32| {
            phase.wrapping_sub(i64::from(boundary) << FINE_BITS) & (TURN - 1) > 2 * near
        };
        let clear = clear_of(0) && (!W::HAS_WIDTH || clear_of(steady.width));
        (clear && len >= LANES && Self::is_gentle(new, steady.width)).then(|| {
            steady.constants.freq = constants.freq;
            new
        })
    }

    #[inline(always)]
    fn is_gentle(increment: i64, width: i32) -> bool {
        W::is_gentle(position(increment).unsigned_abs() + 1, [width; 2])
    }

    /// Counts a chunk of the moving path towards taking the steady one.
    #[inline(always)]
    pub(super) fn settle(&mut self, constants: Constants, rate: Rate, len: usize) {
        let steady = &mut self.steady;
        let recent_kink = constants.freq != steady.constants.freq && len < LANES;
        if recent_kink || constants.others != steady.constants.others || rate != steady.rate {
            steady.samples = 0;
        }
        (steady.constants, steady.rate) = (constants, rate);
        steady.samples = steady.samples.saturating_add(len as u16);
        steady.increment = increment(sane(f32::from_bits(constants.freq)), rate);
        steady.offset = i64::from(self.placement.offset[LANES - 1]) << FINE_BITS;
        steady.width = self.placement.width[LANES - 1];
        steady.ready =
            steady.samples >= K::MEMORY && Self::is_gentle(steady.increment, steady.width);
    }

    /// The accumulator's value, phase input included, `samples` before the next sample.
    #[inline(always)]
    fn steady_phase_before(&self, samples: usize) -> i64 {
        let back = self.steady.increment.wrapping_mul(samples as i64);
        self.accumulator.next.wrapping_add(self.steady.offset).wrapping_sub(back)
    }

    /// Brings the path history up to date after steady chunks.
    #[inline(always)]
    pub(super) fn leave_steady<S: Simd>(&mut self, simd: S) {
        if std::mem::take(&mut self.steady.ran) {
            let start = self.steady_phase_before(LANES);
            self.path = Glide::new(simd, start, self.steady.increment).next().to_array();
        }
    }

    #[inline(always)]
    pub(super) fn render_steady<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        increment: i64,
        chunk: &mut Chunk<FULL>,
    ) {
        let kink = position(std::mem::replace(&mut self.steady.increment, increment) - increment);
        let (start, width) = (self.steady_phase_before(Self::LAG), self.steady.width);
        let mut glide = Glide::new(simd, start, increment);
        // The first few samples still lag on the line before the kink.
        let before_kink = (lane_numbers(simd) - Self::LAG as i32).min(0) * kink;
        let mut edges =
            Edges::<W>::new(start.wrapping_sub(increment), increment, width, chunk.len());
        self.accumulator.advance(increment, chunk.len());
        self.steady.ran = true;
        self.kernel.render(
            simd,
            (self.steady.rate, Self::KERNEL_INPUTS),
            chunk,
            #[inline(always)]
            |at| {
                let phase = if at == 0 { glide.next() + before_kink } else { glide.next() };
                W::wave(phase, Ints::splat(simd, width))
            },
            #[inline(always)]
            || edges.next(),
        );
    }
}

/// All of a chunk's edges at the wrap, and then all at the width.
struct Edges<W> {
    /// The accumulator at the sample before the chunk, relative to `boundary`.
    origin: i64,
    increment: i64,
    width: i32,
    boundary: Boundary,
    /// How far the phase can go from the origin before the next edge.
    gap: u64,
    /// How far it goes in the chunk.
    travel: u64,
    shape: std::marker::PhantomData<W>,
}

impl<W: Shape> Edges<W> {
    #[inline(always)]
    fn new(origin: i64, increment: i64, width: i32, len: usize) -> Self {
        Self {
            origin,
            increment,
            width,
            boundary: Boundary::Wrap,
            gap: first_gap(origin, increment),
            travel: increment.unsigned_abs() * len as u64,
            shape: std::marker::PhantomData,
        }
    }

    #[inline(always)]
    fn next(&mut self) -> Option<Edge> {
        if W::HAS_WIDTH && self.gap >= self.travel && self.boundary == Boundary::Wrap {
            self.origin = self.origin.wrapping_sub(i64::from(self.width) << FINE_BITS);
            self.gap = first_gap(self.origin, self.increment);
            self.boundary = Boundary::Width;
        }
        if self.gap >= self.travel {
            return None;
        }
        let sample = self.gap / self.increment.unsigned_abs();
        self.gap += TURN as u64;

        // The time comes from whole positions, as it does on the moving path.
        let before = self.origin.wrapping_add(self.increment * sample as i64) & (TURN - 1);
        let forward = self.increment > 0;
        let from = Point { time: 0.0, position: position(before) };
        let to = Point { time: 1.0, position: position(before + self.increment) };
        let time = from.time_of(if forward { CYCLE } else { 0 }, to);
        let jump = W::steady_jump(self.boundary, to.position - from.position, self.width);
        Some(Edge { sample: sample as usize, time, jump })
    }
}

#[inline(always)]
fn first_gap(origin: i64, increment: i64) -> u64 {
    ((if increment > 0 { !origin } else { origin }) & (TURN - 1)) as u64
}
