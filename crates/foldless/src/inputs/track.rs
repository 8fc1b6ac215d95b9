//! The recent samples of freq, phase or width, as integers.

use super::curve::Curve;
use super::low_pass::{self, HISTORY};
use super::ring::Ring;
use super::signal::CHUNK;
use super::trace::{CURVED, Samples, Trace, lag};
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;

/// The last `N` samples.
#[derive(Clone, Debug, Default)]
#[repr(C)]
pub struct Track<const N: usize> {
    /// For how many samples, up to 255, it has been made of lines of a vector or more. The corners
    /// between those are sudden, so the low-pass leaves them alone.
    straight_for: u8,
    /// The largest bend in the last `age` samples, and in `N` or more before those.
    age: u8,
    bends: [u32; 2],
    samples: Ring<i32, N>,
}

impl<const N: usize> Track<N> {
    /// As if it had always had this value.
    pub fn held(value: i32) -> Self {
        Self { straight_for: u8::MAX, samples: Ring::filled(value), ..Self::default() }
    }

    /// The sample that came `count` before the last.
    #[inline(always)]
    pub fn back(&self, count: usize) -> i32 {
        self.samples.back(count)
    }

    /// Whether it is made of lines that the low-pass leaves alone.
    #[inline(always)]
    pub fn is_straight(&self) -> bool {
        usize::from(self.straight_for) >= N
    }

    /// Takes in a sample, which may be known to carry a line `straight` on.
    #[inline(always)]
    pub fn push(&mut self, value: i32, straight: bool) {
        let (last, step) = (self.back(0), value.wrapping_sub(self.back(0)));
        let bend = step.wrapping_sub(last.wrapping_sub(self.back(1))).unsigned_abs();
        self.samples.push(value);
        self.count(1, straight, bend);
    }

    #[inline(always)]
    fn count(&mut self, len: usize, straight: bool, bend: u32) {
        self.straight_for = if straight { self.straight_for.saturating_add(len as u8) } else { 0 };
        if N == CURVED {
            if usize::from(self.age) >= N {
                (self.age, self.bends) = (0, [0, self.bends[0]]);
            }
            (self.age, self.bends[0]) = (self.age + len as u8, self.bends[0].max(bend));
        }
    }

    /// How far its curve may be from a straight line, in any interval since the last push or chunk.
    #[inline(always)]
    pub fn margin(&self) -> i32 {
        if N == CURVED { low_pass::margin(self.bends[0].max(self.bends[1])) } else { 0 }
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

    /// All its samples, from the oldest on.
    #[inline(always)]
    pub fn recent(&mut self) -> &[i32; N] {
        self.samples.in_order()
    }

    /// Takes in the `len` samples that follow those in a window. They may be a line.
    #[inline(always)]
    pub fn extend<'a, S: Simd>(
        &mut self,
        simd: S,
        all: &'a Samples,
        len: usize,
        is_line: bool,
    ) -> Trace<'a> {
        let len = len.min(CHUNK);
        self.samples.set(&all[HISTORY + len - N..HISTORY + len]);
        let straight = is_line && len >= LANES;
        if N != CURVED || straight && self.is_straight() {
            self.count(len, straight, 0);
            return Trace::moving(all, 0);
        }
        let mut bend = Ints::splat(simd, 0).cast_unsigned();
        for at in vectors(len) {
            bend = bend.max(low_pass::bends_at(simd, all, HISTORY + at - 1).unsigned_abs());
        }
        self.count(len, straight, bend.reduce_max());
        Trace::moving(all, self.margin())
    }

    /// Takes the last `N` samples to have been on a straight line.
    #[inline(always)]
    pub fn straighten(&mut self, mut sample_back: impl FnMut(usize) -> i32) {
        *self = Self { straight_for: u8::MAX, ..Self::default() };
        *self.samples.in_order() = std::array::from_fn(|index| sample_back(N - 1 - index));
    }
}
