//! Which frames of a table a chunk reads.

use crate::inputs::signal::CHUNK;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;

/// A sample is mixed from a frame and the one after it.
#[derive(Clone, Copy)]
pub enum Frames<'a> {
    /// Where the first starts, and the share of the next.
    Held(usize, f32),
    Moving(&'a Sweep),
}

/// The same for each sample.
#[repr(C, align(32))]
pub struct Sweep {
    starts: [i32; CHUNK],
    pub shares: [f32; CHUNK],
}

impl<'a> Frames<'a> {
    /// At a pos in 0..=1.
    #[inline(always)]
    pub fn at(table: &TableView, pos: f32) -> Self {
        let (start, share) = frame_at(table, pos);
        Self::Held(start, share)
    }

    /// `pos` gives the vector that starts at a sample, in 0..=1.
    #[inline(always)]
    pub fn along<S: Simd>(
        table: &TableView,
        len: usize,
        pos: impl Fn(usize) -> Floats<S>,
        room: &'a mut Option<Sweep>,
    ) -> Self {
        if table.frames() == 1 {
            return Self::Held(0, 0.0);
        }
        let sweep = room.insert(Sweep { starts: [0; _], shares: [0.0; _] });
        for at in vectors(len.min(CHUNK)) {
            let frame = pos(at) * (table.frames() - 1) as f32;
            let first = frame.to_int::<Ints<S>>().min(table.frames() as i32 - 2);
            store(first * table.stride() as i32, &mut sweep.starts, at);
            store(frame - first.to_float::<Floats<S>>(), &mut sweep.shares, at);
        }
        Self::Moving(sweep)
    }

    /// Where the first frames of a vector of samples start.
    #[inline(always)]
    pub fn starts<S: Simd>(self, simd: S, at: usize) -> Ints<S> {
        match self {
            Self::Held(start, _) => Ints::splat(simd, start as i32),
            Self::Moving(sweep) => load(simd, &sweep.starts, at & (CHUNK - LANES)),
        }
    }
}

/// Where the first frame for a pos in 0..=1 starts, and the share of the next.
#[inline(always)]
pub fn frame_at(table: &TableView, pos: f32) -> (usize, f32) {
    let frame = pos * (table.frames() as i32 - 1) as f32;
    let first = frame.min(table.frames().saturating_sub(2) as i32 as f32) as i32;
    (first as usize * table.stride(), frame - first as f32)
}
