//! Reads a chunk of places in a table, between two frames.
//!
//! The places are written out first and then read four floats at a time: gathers are far slower.

use crate::inputs::signal::CHUNK;
use crate::phase::position::CYCLE_BITS;
use crate::simd::vectors::*;
use crate::tables::interpolator;
use crate::tables::prepared::{GUARD, SHORT_LEVELS, SHORTEST_BITS, TableView};
use fearless_simd::{f32x4, u8x32, u32x8, u64x4};
use std::ops::Range;

/// For each sample, where its first frame starts, and the share of the next.
#[repr(C, align(32))]
pub struct Frames {
    starts: [i32; CHUNK],
    shares: [f32; CHUNK],
    any_share: bool,
}

impl Frames {
    pub const FIRST: Self = Self { starts: [0; _], shares: [0.0; _], any_share: false };

    /// Stays at a pos in 0..=1.
    #[inline(always)]
    pub fn hold<S: Simd>(&mut self, simd: S, table: TableView, pos: f32) {
        let (start, share) = frame_at(table, Floats::splat(simd, pos));
        for at in vectors(CHUNK) {
            store(start, &mut self.starts, at);
            store(share, &mut self.shares, at);
        }
        self.any_share = share[0] > 0.0;
    }

    /// `pos` gives the vector that starts at a sample, in 0..=1.
    #[inline(always)]
    pub fn follow<S: Simd>(
        &mut self,
        table: TableView,
        len: usize,
        pos: impl Fn(usize) -> Floats<S>,
    ) {
        for at in vectors(len.min(CHUNK)) {
            let (start, share) = frame_at(table, pos(at));
            store(start, &mut self.starts, at);
            store(share, &mut self.shares, at);
        }
        self.any_share = table.frames() > 1;
    }
}

#[inline(always)]
fn frame_at<S: Simd>(table: TableView, pos: Floats<S>) -> (Ints<S>, Floats<S>) {
    let frame = pos * (table.frames() - 1) as f32;
    let first = frame.to_int::<Ints<S>>().min(table.frames().saturating_sub(2) as i32);
    (first * table.stride() as i32, frame - first.to_float::<Floats<S>>())
}

/// For each sample, the first of the four floats around it, and its time from their middle.
#[repr(C, align(32))]
pub struct Places {
    starts: [i32; CHUNK],
    times: [f32; CHUNK],
}

impl Places {
    pub const NONE: Self = Self { starts: [0; _], times: [0.0; _] };

    /// Sets a vector of them, from a sample in each frame and 32 bits of the way to the next.
    #[inline(always)]
    pub fn set<S: Simd>(
        &mut self,
        at: usize,
        frames: &Frames,
        starts: Ints<S>,
        fractions: u32x8<S>,
    ) {
        let (at, from_middle) = (at & (CHUNK - LANES), fractions.cast_signed() ^ i32::MIN);
        store(
            starts + load::<S, Ints<S>>(starts.token(), &frames.starts, at),
            &mut self.starts,
            at,
        );
        store(from_middle.to_float::<Floats<S>>() * (1.0 / 4_294_967_296.0), &mut self.times, at);
    }

    /// The same on the rows of these levels, which it finds as `Row::of` does.
    #[inline(always)]
    pub fn set_on_levels<S: Simd>(
        &mut self,
        at: usize,
        frames: &Frames,
        level: Ints<S>,
        phases: Ints<S>,
    ) {
        let (short, bits) = (level.min(SHORT_LEVELS as i32), length_bits(level).cast_unsigned());
        let long = (Ints::splat(level.token(), 5).cast_unsigned() << bits >> 1).cast_signed()
            - (5 << SHORTEST_BITS >> 1);
        let start = (level << (2 * GUARD).ilog2()) + (short << (SHORTEST_BITS + 1)) + long;
        let cycles = (phases << (32 - CYCLE_BITS)).cast_unsigned();
        let whole = cycles >> (-bits.cast_signed() + 32).cast_unsigned();
        self.set(at, frames, start + whole.cast_signed(), cycles << bits);
    }
}

/// The rows of these levels have 2^this samples.
#[inline(always)]
pub fn length_bits<S: Simd>(level: Ints<S>) -> Ints<S> {
    level - level.min(SHORT_LEVELS as i32) + SHORTEST_BITS as i32
}

/// Fills the vectors of `out` that start in `span` with what `each` makes of a reader. Out of line, the
/// places come from memory and need not be picked out of vectors.
#[inline(always)]
pub fn read<S: Simd>(
    simd: S,
    (table, frames): (TableView, &Frames),
    span: Range<usize>,
    out: &mut [f32; CHUNK],
    each: impl Fn(Reader<S>, usize) -> Floats<S>,
) {
    let [these, next] = table.frames_and_next();
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            // So that one comparison checks a place, for both frames.
            let (these, Some(last)) = (&these[..next.len()], next.len().checked_sub(4)) else {
                return;
            };
            let reader = Reader { simd, these, next, last, frames, mixes: true };
            if frames.any_share {
                for at in starts_in(span) {
                    store(each(reader, at), out, at);
                }
            } else {
                for at in starts_in(span) {
                    store(each(Reader { mixes: false, ..reader }, at), out, at);
                }
            }
        },
    );
}

#[derive(Clone, Copy)]
pub struct Reader<'a, S> {
    simd: S,
    these: &'a [f32],
    next: &'a [f32],
    /// The last place that has four floats.
    last: usize,
    frames: &'a Frames,
    mixes: bool,
}

impl<S: Simd> Reader<'_, S> {
    /// The vector that starts at a sample.
    #[inline(always)]
    pub fn at(self, places: &Places, at: usize) -> Floats<S> {
        interpolator::value(self.around(places, at), load(self.simd, &places.times, at))
    }

    /// Its change from one sample of the row to the next.
    #[inline(always)]
    pub fn slope_at(self, places: &Places, at: usize) -> Floats<S> {
        interpolator::slope(self.around(places, at), load(self.simd, &places.times, at))
    }

    #[inline(always)]
    fn around(self, places: &Places, at: usize) -> [Floats<S>; 4] {
        let (simd, shares) = (self.simd, load::<S, Floats<S>>(self.simd, &self.frames.shares, at));
        // Lanes i and i + 4 share a vector, so that one transposition within its halves sorts all.
        let mut fours = [shares; 4];
        for (lane, four) in fours.iter_mut().enumerate() {
            let starts = [lane, lane + 4].map(|lane| places.starts[at + lane] as u32 as usize);
            if starts[0] > self.last || starts[1] > self.last {
                return [Floats::splat(simd, 0.0); 4];
            }
            *four = load_halves(simd, self.these, starts);
            if self.mixes {
                *four = (load_halves(simd, self.next, starts) - *four)
                    .mul_add(spread(shares, lane), *four);
            }
        }
        let ([t0, t1], [t2, t3]) =
            (zip_singles(fours[0], fours[1]), zip_singles(fours[2], fours[3]));
        let ([a, b], [c, d]) = (zip_pairs(t0, t2), zip_pairs(t1, t3));
        [a, b, c, d]
    }
}

/// The first sample of each vector that starts in a part of a chunk.
#[inline(always)]
pub fn starts_in(span: Range<usize>) -> impl Iterator<Item = usize> {
    (span.start / LANES..span.end.min(CHUNK).div_ceil(LANES))
        .map(|vector| vector % (CHUNK / LANES) * LANES)
}

#[inline(always)]
fn load_halves<S: Simd>(simd: S, samples: &[f32], [low, high]: [usize; 2]) -> Floats<S> {
    load::<S, f32x4<S>>(simd, samples, low).combine(load::<S, f32x4<S>>(simd, samples, high))
}

/// One lane of each half, across that half.
#[inline(always)]
fn spread<S: Simd>(vector: Floats<S>, lane: usize) -> Floats<S> {
    let bytes = Ints::splat(vector.token(), 0x0302_0100 + 0x0404_0404 * lane as i32);
    vector.swizzle_dyn_within_blocks(bytes.bitcast::<u8x32<S>>())
}

#[inline(always)]
fn zip_singles<S: Simd>(a: Floats<S>, b: Floats<S>) -> [u64x4<S>; 2] {
    [
        Floats::simd_from(a.token(), [a[0], b[0], a[1], b[1], a[4], b[4], a[5], b[5]]).bitcast(),
        Floats::simd_from(a.token(), [a[2], b[2], a[3], b[3], a[6], b[6], a[7], b[7]]).bitcast(),
    ]
}

#[inline(always)]
fn zip_pairs<S: Simd>(a: u64x4<S>, b: u64x4<S>) -> [Floats<S>; 2] {
    [
        u64x4::simd_from(a.token(), [a[0], b[0], a[2], b[2]]).bitcast(),
        u64x4::simd_from(a.token(), [a[1], b[1], a[3], b[3]]).bitcast(),
    ]
}
