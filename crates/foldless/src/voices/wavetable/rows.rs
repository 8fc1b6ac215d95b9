//! Reads one level of a prepared table in each lane, between two frames.

use crate::phase::position::CYCLE_BITS;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::{GUARD, SHORT_LEVELS, SHORTEST_BITS, TableView};
use fearless_simd::{f32x4, u64x4};

/// The last level with no more than this many partials, and how far it is to the next: the
/// number's exponent and mantissa.
#[inline(always)]
pub fn top_level<S: Simd>(table: TableView, partials: Floats<S>) -> (Ints<S>, Floats<S>) {
    let most = (1 << table.levels()) as f32 * (1.0 - f32::EPSILON);
    let bits: Ints<S> = partials.within(1.0, most).bitcast();
    ((bits >> 23) - 127, (bits & ((1 << 23) - 1)).to_float::<Floats<S>>() * f32::EPSILON)
}

/// For each lane, a place on a row's B-spline.
pub struct Places<S: Simd> {
    /// The first of the four samples around it, and how far it is from the second to the third.
    index: Ints<S>,
    time: Floats<S>,
    /// The share of the same place in the next frame.
    next_frame: Floats<S>,
}

/// The rows of these levels have 2^this samples.
#[inline(always)]
fn length_bits<S: Simd>(level: Ints<S>) -> Ints<S> {
    (level - SHORT_LEVELS as i32).max(0) + SHORTEST_BITS as i32
}

#[inline(always)]
pub fn lengths<S: Simd>(level: Ints<S>) -> Ints<S> {
    Ints::splat(level.token(), 1) << length_bits(level)
}

impl<S: Simd> Places<S> {
    /// `pos` is in 0..=1.
    #[inline(always)]
    pub fn new(table: TableView, pos: Floats<S>, level: Ints<S>, phases: Ints<S>) -> Self {
        let last = table.frames() as i32 - 1;
        let frame = pos * last as f32;
        let first = frame.floor().min((last - 1).max(0) as f32);
        let short = level.min(SHORT_LEVELS as i32);
        let row = level * GUARD as i32 + ((short - 1) << SHORTEST_BITS) + lengths(level);
        let (cycles, bits) = ((phases << (32 - CYCLE_BITS)).cast_unsigned(), length_bits(level));
        let whole = (cycles >> (-bits + 32).cast_unsigned()).cast_signed();
        let rest = ((cycles << bits.cast_unsigned()) >> 9).cast_signed();
        Self {
            index: first.to_int::<Ints<S>>() * table.frame_stride() as i32 + row + whole,
            time: rest.to_float::<Floats<S>>() * f32::EPSILON,
            next_frame: frame - first,
        }
    }

    #[inline(always)]
    pub fn values(&self, table: TableView) -> Floats<S> {
        let ([constant, linear, square, cube], time) = (self.cubic(table), self.time);
        cube.mul_add(time, square).mul_add(time * time, linear.mul_add(time, constant))
    }

    /// The change from one sample of the row to the next.
    #[inline(always)]
    pub fn slopes(&self, table: TableView) -> Floats<S> {
        let ([_, linear, square, cube], time) = (self.cubic(table), self.time);
        (cube * 3.0).mul_add(time, square + square).mul_add(time, linear)
    }

    #[inline(always)]
    fn cubic(&self, table: TableView) -> [Floats<S>; 4] {
        let [a, b, c, d] = self.gather(table);
        [
            b.mul_add(4.0, a + c),
            (c - a) * 3.0,
            b.mul_add(-2.0, a + c) * 3.0,
            (b - c).mul_add(3.0, d - a),
        ]
    }

    /// The four samples around each place, with the frames mixed. Lanes i and i + 4 share a vector,
    /// so that one transposition within its halves sorts them all.
    #[inline(always)]
    fn gather(&self, table: TableView) -> [Floats<S>; 4] {
        let (simd, shares) = (self.index.token(), self.next_frame);
        let ([these, next], mut rows) = (table.frames_and_next(), [shares; 4]);
        for (lane, row) in rows.iter_mut().enumerate() {
            let starts = [lane, lane + 4].map(|lane| self.index[lane] as u32 as usize);
            let (first, second) =
                (load_halves(simd, these, starts), load_halves(simd, next, starts));
            let (low, high) = (shares[lane], shares[lane + 4]);
            *row = (second - first).mul_add(
                Floats::simd_from(simd, [low, low, low, low, high, high, high, high]),
                first,
            );
        }
        let ([t0, t1], [t2, t3]) = (zip_singles(rows[0], rows[1]), zip_singles(rows[2], rows[3]));
        let ([a, b], [c, d]) = (zip_pairs(t0, t2), zip_pairs(t1, t3));
        [a, b, c, d]
    }
}

#[inline(always)]
fn load_halves<S: Simd>(simd: S, samples: &[f32], [low, high]: [usize; 2]) -> Floats<S> {
    load::<S, f32x4<S>>(simd, samples, low).combine(load::<S, f32x4<S>>(simd, samples, high))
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
