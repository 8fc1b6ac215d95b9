//! Freq, phase or width over one chunk, as integers.

use super::curve::Curve;
use super::low_pass::{self, HISTORY, LOOK_AHEAD, TAPS};
use super::signal::CHUNK;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;

/// The length of a track that is read in straight lines...
pub const STRAIGHT: usize = LANES;
/// ...and of one that is read through the low-pass.
pub const CURVED: usize = HISTORY;

/// How many samples the interval that is read lags the newest sample.
pub const fn lag(track_length: usize) -> usize {
    if track_length == CURVED { LOOK_AHEAD } else { 0 }
}

/// Room for a chunk of an input, after the samples that came before it.
pub struct Window {
    /// A vector can start at any sample of the chunk.
    pub samples: Aligned<[i32; HISTORY + CHUNK + LANES]>,
}

impl Window {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { samples: Aligned([0; _]) }
    }

    /// Sets the vector that starts at a sample of the chunk.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, at: usize, vector: Ints<S>) {
        store(vector, &mut self.samples.0, HISTORY + at % CHUNK);
    }

    /// Sets the vector that starts where the interval that is read at sample `at` does.
    #[inline(always)]
    pub fn set_lagging<S: Simd>(&mut self, at: usize, vector: Ints<S>) {
        store(vector, &mut self.samples.0, HISTORY + at.min(CHUNK) - LOOK_AHEAD - 1);
    }
}

/// An input over one chunk: a window if it moves, and else one value.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    /// Added to the window, of which one or the other is zero: so reading takes no branch.
    level: i32,
    window: &'a Window,
    still: bool,
    /// How far its curves may be from their straight lines.
    pub margin: u32,
}

impl<'a> Trace<'a> {
    #[inline(always)]
    pub fn still(level: i32) -> Self {
        static ZERO: Window = Window::new();
        Self { level, window: &ZERO, still: true, margin: 0 }
    }

    #[inline(always)]
    pub fn moving(window: &'a Window, margin: u32) -> Self {
        Self { level: 0, window, still: false, margin }
    }

    #[inline(always)]
    pub fn is_still(self) -> bool {
        self.still
    }

    #[inline(always)]
    pub fn raised(self, by: i32) -> Self {
        Self { level: self.level.wrapping_add(by), ..self }
    }

    /// Adds the bends that the low-pass acts on, from the oldest that reaches the interval before
    /// the one that is read at sample 0.
    #[inline(always)]
    pub fn add_bends<S: Simd>(self, simd: S, len: usize, sums: &mut [f32; TAPS + CHUNK]) {
        if self.margin > 0 {
            low_pass::add_bends(simd, &self.window.samples.0, len, sums);
        }
    }

    /// The sample `delay` before sample `at`.
    #[inline(always)]
    pub fn sample(self, at: usize, delay: usize) -> i32 {
        self.window.samples.0[HISTORY + at.min(CHUNK) - delay].wrapping_add(self.level)
    }

    /// The vector that starts there.
    #[inline(always)]
    pub fn vector<S: Simd>(self, simd: S, at: usize, delay: usize) -> Ints<S> {
        load::<S, Ints<S>>(simd, &self.window.samples.0, HISTORY + at % CHUNK - delay) + self.level
    }

    /// The straight line over the interval that a track of length `N` reads at sample `at`.
    #[inline(always)]
    pub fn line<const N: usize>(self, at: usize) -> Curve {
        Curve::line(self.sample(at, lag(N) + 1), self.sample(at, lag(N)))
    }

    /// The curve over it, to the bit as on the plain path.
    #[inline(always)]
    pub fn curve<const N: usize>(self, isa: InstructionSet, at: usize) -> Curve {
        match self.window.samples.0[at % CHUNK + 1..].first_chunk() {
            Some(recent) if N == CURVED && self.margin > 0 => {
                low_pass::curve(isa, recent).lowered(self.level.wrapping_neg())
            }
            _ => self.line::<N>(at),
        }
    }

    /// That curve's bend, but for rounding.
    #[inline(always)]
    pub fn bend<S: Simd>(self, simd: S, isa: InstructionSet, at: usize) -> Floats<S> {
        match self.window.samples.0[at % CHUNK + 1..].first_chunk() {
            Some(recent) if self.margin > 0 => low_pass::bend(simd, isa, recent),
            _ => Floats::splat(simd, 0.0),
        }
    }
}

/// The trace of an input that rests, or else what `take_in` makes of a new window.
///
/// A macro, so that the window can be the caller's and yet cost nothing unless it is needed. Putting
/// one into an `Option` is a call to memcpy.
macro_rules! trace {
    ($resting:expr, |$window:ident| $take_in:expr) => {
        match $resting {
            Some(trace) => trace,
            None => {
                $window = $crate::inputs::trace::Window::new();
                $take_in
            }
        }
    };
}
pub(crate) use trace;
