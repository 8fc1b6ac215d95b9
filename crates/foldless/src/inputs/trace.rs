//! Freq, phase or width over one chunk, as integers.

use super::curve::Curve;
use super::curves::Curves;
use super::low_pass::{self, HISTORY, LOOK_AHEAD, TAPS};
use super::signal::CHUNK;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;
use std::mem::MaybeUninit;

/// The length of a track that is read in straight lines...
pub const STRAIGHT: usize = LANES;
/// ...and of one that is read through the low-pass.
pub const CURVED: usize = HISTORY;

/// How many samples the interval that is read lags the newest sample.
pub const fn lag(track_length: usize) -> usize {
    if track_length == CURVED { LOOK_AHEAD } else { 0 }
}

/// A chunk of an input, after the samples that came before it. A vector can start at any sample of the chunk.
pub type Samples = [i32; HISTORY + CHUNK + LANES];

/// Room for those, which costs nothing until it is used.
pub type Room = MaybeUninit<Aligned<Samples>>;

/// Writes the `older` samples, and then what `each` gives for the vector that starts at each sample.
#[inline(always)]
pub fn fill<'a, S: Simd>(
    room: &'a mut Room,
    older: &[i32],
    len: usize,
    mut each: impl FnMut(usize) -> Ints<S>,
) -> &'a mut Samples {
    let Aligned(window) = room.write(Aligned([0; _]));
    window[HISTORY - older.len()..HISTORY].copy_from_slice(older);
    for at in vectors(len.min(CHUNK)) {
        store(each(at), window, HISTORY + at);
    }
    window
}

/// An input over one chunk: a window if it moves, and else one value.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    /// Added to the window, of which one or the other is zero: so reading takes no branch.
    level: i32,
    window: &'a Samples,
    still: bool,
    /// How far its curves may be from their straight lines.
    pub margin: i32,
}

impl<'a> Trace<'a> {
    #[inline(always)]
    pub fn still(level: i32) -> Self {
        static ZERO: Aligned<Samples> = Aligned([0; _]);
        Self { level, window: &ZERO.0, still: true, margin: 0 }
    }

    #[inline(always)]
    pub fn moving(window: &'a Samples, margin: i32) -> Self {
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

    /// Writes any bends that the low-pass acts on, from the oldest that reaches the interval before
    /// the one that is read at sample 0.
    #[inline(always)]
    pub fn write_bends<S: Simd>(self, simd: S, len: usize, all: &mut [f32]) {
        if self.margin > 0 {
            out_of_line(
                simd,
                #[inline(always)]
                move || low_pass::write_bends(simd, self.window, len, all),
            );
        }
    }

    /// The same in a room, if it bends and nowhere suddenly: `bend` then only weighs them.
    #[inline(always)]
    pub fn usual_bends<S: Simd>(
        self,
        simd: S,
        len: usize,
        room: &mut MaybeUninit<Aligned<[f32; TAPS + CHUNK]>>,
    ) -> Option<&[f32; TAPS + CHUNK]> {
        if self.margin == 0 {
            return None;
        }
        let Aligned(all) = room.write(Aligned([0.0; _]));
        low_pass::write_usual(simd, self.window, len, all).then_some(all)
    }

    /// The sample `delay` before sample `at`.
    #[inline(always)]
    pub fn sample(self, at: usize, delay: usize) -> i32 {
        self.window[HISTORY + at.min(CHUNK) - delay].wrapping_add(self.level)
    }

    /// The vector that starts there.
    #[inline(always)]
    pub fn vector<S: Simd>(self, simd: S, at: usize, delay: usize) -> Ints<S> {
        load::<S, Ints<S>>(simd, self.window, HISTORY + at % CHUNK - delay) + self.level
    }

    /// The straight line over the interval that a track of length `N` reads at sample `at`.
    #[inline(always)]
    pub fn line<const N: usize>(self, at: usize) -> Curve {
        Curve::line(self.sample(at, lag(N) + 1), self.sample(at, lag(N)))
    }

    /// The same at a few samples.
    #[inline(always)]
    pub fn lines<S: Simd, const N: usize>(self, simd: S, samples: [usize; FEW]) -> Curves<S> {
        let from = &self.window[HISTORY - lag(N) - 1..];
        let [a, b, c, d] = samples.map(|at| at.min(CHUNK));
        let early =
            load::<S, FewInts<S>>(simd, from, a).zip_low(load::<S, FewInts<S>>(simd, from, c));
        let late =
            load::<S, FewInts<S>>(simd, from, b).zip_low(load::<S, FewInts<S>>(simd, from, d));
        let (start, end) = early.interleave(late);
        Curves::lines(start + self.level, end - start)
    }

    /// The curve over it, to the bit as on the plain path.
    #[inline(always)]
    pub fn curve<const N: usize>(self, isa: InstructionSet, at: usize) -> Curve {
        match self.window[at % CHUNK + 1..].first_chunk() {
            Some(recent) if N == CURVED && self.margin > 0 => {
                low_pass::curve(isa, recent).lowered(self.level.wrapping_neg())
            }
            _ => self.line::<N>(at),
        }
    }

    /// That curve's bend, but for rounding. Adding a -0 costs nothing, where adding a 0 does.
    #[inline(always)]
    pub fn bend<S: Simd>(self, simd: S, isa: InstructionSet, at: usize) -> Floats<S> {
        match self.window[at % CHUNK + 1..].first_chunk() {
            Some(recent) if self.margin > 0 => low_pass::bend(simd, isa, recent),
            _ => Floats::splat(simd, -0.0),
        }
    }
}
