//! The recent samples of freq, phase or width, as integers.

use super::curve::Curve;
use super::low_pass::{self, HISTORY, LOOK_AHEAD, REACH, ROUNDING, TAPS};
use super::ring::Ring;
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

/// The last `N` samples.
#[derive(Clone, Debug, Default)]
#[repr(C)]
pub struct Track<const N: usize> {
    /// For how many samples it has kept its value, up to 255.
    still_for: u8,
    /// The largest bend in the last `age` samples, and in `N` or more before those.
    age: u8,
    bends: [u32; 2],
    samples: Ring<i32, N>,
}

impl<const N: usize> Track<N> {
    /// As if it had always had this value.
    pub fn held(value: i32) -> Self {
        Self { still_for: u8::MAX, age: 0, bends: [0; 2], samples: Ring::filled(value) }
    }

    /// The sample that came `count` before the last.
    #[inline(always)]
    pub fn back(&self, count: usize) -> i32 {
        self.samples.back(count)
    }

    /// Whether more samples of its last value would change nothing.
    #[inline(always)]
    pub fn is_still(&self) -> bool {
        usize::from(self.still_for) >= N
    }

    #[inline(always)]
    pub fn push(&mut self, value: i32) {
        let (last, step) = (self.back(0), value.wrapping_sub(self.back(0)));
        let bend = step.wrapping_sub(last.wrapping_sub(self.back(1))).unsigned_abs();
        self.samples.push(value);
        self.count(1, step == 0, bend);
    }

    #[inline(always)]
    fn count(&mut self, len: usize, still: bool, bend: u32) {
        self.still_for = if still { self.still_for.saturating_add(len as u8) } else { 0 };
        if N == CURVED {
            if usize::from(self.age) >= N {
                (self.age, self.bends) = (0, [0, self.bends[0]]);
            }
            (self.age, self.bends[0]) = (self.age + len as u8, self.bends[0].max(bend));
        }
    }

    /// How far its curve may be from a straight line, in any interval since the last push or chunk.
    #[inline(always)]
    pub fn margin(&self) -> u32 {
        match self.bends[0].max(self.bends[1]) {
            bend if N != CURVED || bend <= ROUNDING as u32 => 0,
            bend => (bend >> 4)
                .saturating_mul((16.0 * REACH) as u32 + 1)
                .saturating_add(ROUNDING as u32),
        }
    }

    /// The interval that is read now.
    #[inline(always)]
    pub fn curve(&mut self, isa: InstructionSet) -> Curve {
        match self.margin() {
            0 => Curve::line(self.back(lag(N) + 1), self.back(lag(N))),
            _ => self
                .samples
                .in_order()
                .first_chunk()
                .map_or(Curve::line(0, 0), |all| low_pass::curve(isa, all)),
        }
    }

    /// Takes in the first `len` samples of a window's chunk, and puts its own before them. `still`
    /// says that they all have its last value.
    #[inline(always)]
    pub fn extend<S: Simd>(&mut self, simd: S, window: &mut Window, len: usize, still: bool) {
        let (samples, all, len) = (self.samples.in_order(), &mut window.samples.0, len.min(CHUNK));
        all[HISTORY - N..HISTORY].copy_from_slice(samples);
        let mut bend = Ints::splat(simd, 0).cast_unsigned();
        for at in vectors(if N == CURVED { len } else { 0 }) {
            bend = bend.max(low_pass::bends_at(simd, all, HISTORY + at - 1).unsigned_abs());
        }
        samples.copy_from_slice(&all[HISTORY + len - N..HISTORY + len]);
        self.count(len, still, bend.reduce_max());
        window.margin = self.margin();
    }

    /// Takes the last `N` samples to have been on a straight line.
    #[inline(always)]
    pub fn straighten(&mut self, mut sample_back: impl FnMut(usize) -> i32) {
        *self = Self::default();
        *self.samples.in_order() = std::array::from_fn(|index| sample_back(N - 1 - index));
    }
}

/// A track over one chunk, after the samples that came before it.
pub struct Window {
    /// A vector can start at any sample of the chunk.
    samples: Aligned<[i32; HISTORY + CHUNK + LANES]>,
    pub margin: u32,
}

impl Window {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { samples: Aligned([0; _]), margin: 0 }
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

/// A track over one chunk: a window if it moves, and else one value.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    /// Added to the window, of which one or the other is zero: so reading takes no branch.
    level: i32,
    window: &'a Window,
    still: bool,
}

impl<'a> Trace<'a> {
    #[inline(always)]
    pub fn still(level: i32) -> Self {
        static ZERO: Window = Window::new();
        Self { level, window: &ZERO, still: true }
    }

    #[inline(always)]
    pub fn moving(window: &'a Window) -> Self {
        Self { level: 0, window, still: false }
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
        if self.margin() > 0 {
            low_pass::add_bends(simd, &self.window.samples.0, len, sums);
        }
    }

    /// As [`Track::margin`].
    #[inline(always)]
    pub fn margin(self) -> u32 {
        self.window.margin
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

    /// The interval that a track of length `N` reads at sample `at`.
    #[inline(always)]
    pub fn curve<const N: usize>(self, isa: InstructionSet, at: usize) -> Curve {
        match self.window.samples.0[at % CHUNK + 1..].first_chunk() {
            Some(recent) if N == CURVED && self.margin() > 0 => {
                low_pass::curve(isa, recent).lowered(self.level.wrapping_neg())
            }
            _ => Curve::line(self.sample(at, lag(N) + 1), self.sample(at, lag(N))),
        }
    }
}
