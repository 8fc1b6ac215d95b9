//! The wave at the sample rate itself, from the brightest row that does not alias into the band.

use super::motion::{ENDS, LATE, Motion};
use super::reader::{Frames, Places};
use crate::inputs::rate::Rate;
use crate::inputs::signal::CHUNK;
use crate::phase::position::{CYCLE, CYCLE_BITS};
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;

/// In cycles a sample. Above this the paths differ even in the fundamental.
const FASTEST: f32 = 0.36;
/// A row that reaches past this is too bright to be faded out at leisure.
const TOO_BRIGHT: f32 = 0.6;
/// How much of the fade to another row a sample takes.
const FADE: f32 = 1.0 / 64.0;

/// The brightest row for a speed. Rows are a half apart at most, so all up to 16 kHz is whole; and
/// what passes Nyquist at 44.1 kHz folds back above 20 kHz.
#[inline(always)]
pub fn rank_for(table: TableView, rate: Rate, speed: f32) -> u8 {
    let partials = (24_000.0 * rate.period as f32).within(0.5, 0.545) / speed;
    // Ranks count a float's exponent and the first bit of its mantissa.
    ((partials.within(1.0, 1e9).to_bits() >> 22) - 254).min(table.top_rank() as u32) as u8
}

#[derive(Clone, Debug, Default)]
pub struct Direct {
    rank: u8,
    /// The row before that, and how much of its fade is left.
    older: u8,
    left: f32,
    /// Where the cycle started.
    pub origin: i32,
}

impl Direct {
    /// Takes a row at once, while it is not heard.
    #[inline(always)]
    pub fn rest(&mut self, rank: u8) {
        (self.rank, self.left) = (rank, 0.0);
    }

    /// Whether it can get to the row for this speed by a fade. After a jump in pitch it cannot.
    #[inline(always)]
    pub fn can_follow(&self, table: TableView, speed: f32, rank: u8) -> bool {
        let top = table.row(self.rank.into()).partials as f32 * speed;
        speed < FASTEST && top < TOO_BRIGHT && rank.abs_diff(self.rank) <= 1
    }

    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, motion: &Motion, rank: u8, out: &mut [f32; CHUNK]) {
        if rank.abs_diff(self.rank) == 1 && self.left <= 0.0 {
            (self.older, self.rank, self.left) = (self.rank, rank, 1.0);
        }
        let mut frames = Frames::FIRST;
        frames.follow(simd, motion, ENDS);
        self.read(simd, motion, &frames, self.rank, out);
        if self.left > 0.0 {
            let mut older = Aligned([0.0; CHUNK]);
            self.read(simd, motion, &frames, self.older, &mut older.0);
            for at in vectors(motion.len.min(CHUNK)) {
                let (new, fade) =
                    (load::<S, Floats<S>>(simd, out, at), ramp(simd, self.left, -FADE, at));
                let older: Floats<S> = load(simd, &older.0, at);
                store((older - new).mul_add(fade.max(0.0).smooth_step(), new), out, at);
            }
            self.left -= FADE * motion.len as f32;
        }
    }

    #[inline(always)]
    fn read<S: Simd>(
        &self,
        simd: S,
        motion: &Motion,
        frames: &Frames,
        rank: u8,
        out: &mut [f32; CHUNK],
    ) {
        let (row, mut places) = (motion.table.row(rank.into()), Places::NONE);
        // The length is 1 or 3 times a power of two, and three cycles fit into a position.
        let bits = row.length.trailing_zeros();
        let (odd, shift) = ((row.length >> bits) as i32, CYCLE_BITS - bits);
        for at in vectors(motion.len.min(CHUNK)) {
            let place = ((motion.traces.phases(simd, at, LATE) - self.origin) & (CYCLE - 1)) * odd;
            places.set(
                at,
                frames,
                (place >> shift) + row.start as i32,
                place.cast_unsigned() << (32 - shift),
            );
        }
        places.read(simd, motion.table, frames, 0..motion.len, out);
    }
}
