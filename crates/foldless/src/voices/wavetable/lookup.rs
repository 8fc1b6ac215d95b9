//! Reads a prepared table at a vector of phases: between two frames, and between two levels.

use crate::phase::position::CYCLE_BITS;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::{GUARD, SHORT_LEVELS, SHORTEST_BITS, TableView};
use fearless_simd::f32x4;

/// No partial passes this, in cycles a sample: at twice the rate its mirror image is in the
/// decimator's stop band, with room for sidebands. All under a quarter of this are whole.
const HIGHEST: f32 = 1.27;

/// Where in a table each lane reads.
pub struct Lookup<'a, S: Simd> {
    /// The table, and the same a frame further on.
    frames: [&'a [f32]; 2],
    /// The first frame's start, and the share of the second.
    start: Ints<S>,
    next_frame: Floats<S>,
    /// The level with the more partials, and its share.
    level: Ints<S>,
    brighter: Floats<S>,
}

impl<'a, S: Simd> Lookup<'a, S> {
    /// `pace` is the square of the speed in cycles a sample, and `pos` is in 0..=1.
    #[inline(always)]
    pub fn new(table: TableView<'a>, pace: Floats<S>, pos: Floats<S>) -> Self {
        let (stride, last) = (table.frame_stride(), table.frames() - 1);
        let frame = pos * last as f32;
        let first = frame.floor().min(last.saturating_sub(1) as f32);
        let (samples, apart) = (table.samples(), stride * last.min(1));

        // The exponent of this many partials is a level, and the mantissa fades it in. Under
        // FM any corner in that fade aliases, so its first two derivatives are 0 at both ends.
        let most = (1 << table.levels()) as f32 * (1.0 - f32::EPSILON);
        let partials: Ints<S> =
            (pace.like(HIGHEST) / (pace + 1e-20).sqrt()).within(1.0, most).bitcast();
        let share = (partials & ((1 << 23) - 1)).to_float::<Floats<S>>() * f32::EPSILON;
        Self {
            frames: [&samples[..samples.len() - apart], &samples[apart..]],
            start: first.to_int::<Ints<S>>() * stride as i32,
            next_frame: frame - first,
            level: (partials >> 23) - 127,
            brighter: share * share * share * share.mul_add(6.0, -15.0).mul_add(share, 10.0),
        }
    }

    #[inline(always)]
    pub fn read(&self, phases: Ints<S>) -> Floats<S> {
        let duller = self.read_level(phases, (self.level - 1).max(0));
        (self.read_level(phases, self.level) - duller).mul_add(self.brighter, duller)
    }

    /// A cubic B-spline through four samples.
    #[inline(always)]
    fn read_level(&self, phases: Ints<S>, level: Ints<S>) -> Floats<S> {
        let (short, ones) = (level.min(SHORT_LEVELS as i32), Ints::splat(level.token(), 1));
        let bits = level - short + SHORTEST_BITS as i32;
        let row =
            self.start + level * GUARD as i32 + ((short - 1) << SHORTEST_BITS) + (ones << bits);
        let cycles = (phases << (32 - CYCLE_BITS)).cast_unsigned();
        let index = (cycles >> (-bits + 32).cast_unsigned()).cast_signed();
        let time = ((cycles << bits.cast_unsigned()) >> 9).cast_signed().to_float::<Floats<S>>()
            * f32::EPSILON;
        let [a, b, c, d] = self.gather(row + index);
        let cubic = (b - c).mul_add(3.0, d - a).mul_add(time, (a + c - (b + b)) * 3.0);
        cubic.mul_add(time, (c - a) * 3.0).mul_add(time, b.mul_add(4.0, a + c))
    }

    /// The four samples from each of these places, with the frames mixed. Lanes i and i + 4 share a
    /// vector, so that one transposition within its halves sorts them all.
    #[inline(always)]
    fn gather(&self, places: Ints<S>) -> [Floats<S>; 4] {
        let (simd, places, shares) =
            (places.token(), places.cast_unsigned().to_array(), self.next_frame);
        let mut rows = [shares; 4];
        for (lane, row) in rows.iter_mut().enumerate() {
            let places = [places[lane] as usize, places[lane + 4] as usize];
            let (first, second) = (
                load_halves(simd, self.frames[0], places),
                load_halves(simd, self.frames[1], places),
            );
            let (low, high) = (shares[lane], shares[lane + 4]);
            *row = (second - first).mul_add(
                Floats::simd_from(simd, [low, low, low, low, high, high, high, high]),
                first,
            );
        }
        let ([t0, t2], [t1, t3]) = (zip_halves(rows[0], rows[2]), zip_halves(rows[1], rows[3]));
        let ([a, b], [c, d]) = (zip_halves(t0, t1), zip_halves(t2, t3));
        [a, b, c, d]
    }
}

#[inline(always)]
fn load_halves<S: Simd>(simd: S, samples: &[f32], [low, high]: [usize; 2]) -> Floats<S> {
    load::<S, f32x4<S>>(simd, samples, low).combine(load::<S, f32x4<S>>(simd, samples, high))
}

#[inline(always)]
fn zip_halves<S: Simd>(a: Floats<S>, b: Floats<S>) -> [Floats<S>; 2] {
    [
        Floats::simd_from(a.token(), [a[0], b[0], a[1], b[1], a[4], b[4], a[5], b[5]]),
        Floats::simd_from(a.token(), [a[2], b[2], a[3], b[3], a[6], b[6], a[7], b[7]]),
    ]
}
