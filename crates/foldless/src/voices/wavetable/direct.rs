//! The wave at the sample rate itself, from the brightest row that does not alias into the band.

use super::line::Line;
use super::places::{Rows, frames_at};
use super::reader::{self, Pos};
use crate::inputs::rate::Rate;
use crate::inputs::signal::CHUNK;
use crate::phase::accumulator::{FINE_BITS, Glide};
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;

/// In cycles a sample. Above this the paths differ even in the fundamental.
const FASTEST: f32 = 0.36;
/// A row that reaches past this is too bright to be faded out at leisure.
const TOO_BRIGHT: f32 = 0.6;
/// How much of the fade to another row a sample takes.
const FADE: f32 = 1.0 / 64.0;

#[derive(Clone, Debug, Default)]
pub struct Direct {
    /// The row that suits the speed, the one that it plays, and the one before that.
    wanted: u8,
    rank: u8,
    older: u8,
    /// How much of the fade from that one is left.
    left: f32,
}

impl Direct {
    /// Chooses the brightest row for a speed, and says whether it can get there: at once if it is not
    /// `heard`, and else by a fade, which after a jump in pitch it cannot.
    ///
    /// Rows are a half apart at most, so all up to 16 kHz is whole. What passes Nyquist at 44.1 kHz
    /// folds back above 20 kHz.
    #[inline(always)]
    pub fn aim(&mut self, table: &TableView, rate: Rate, speed: f32, heard: bool) -> bool {
        let partials = (24_000.0 * rate.period as f32).within(0.5, 0.545) / speed;
        // Ranks count a float's exponent and the first bit of its mantissa.
        self.wanted =
            ((partials.within(1.0, 1e9).to_bits() >> 22) - 254).min(table.top_rank() as u32) as u8;
        if !heard {
            (self.rank, self.left) = (self.wanted, 0.0);
        }
        let is_near = || {
            self.wanted.abs_diff(self.rank) == 1
                && table.row(self.rank.into()).partials as f32 * speed < TOO_BRIGHT
        };
        speed < FASTEST && (self.wanted == self.rank || is_near())
    }

    /// `travel` is that since the cycle started, in the accumulator's units.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        table: &TableView,
        (line, travel): (&Line, i64),
        len: usize,
        out: &mut [f32; CHUNK],
    ) {
        if self.wanted != self.rank && self.left <= 0.0 {
            (self.older, self.rank, self.left) = (self.rank, self.wanted, 1.0);
        }
        let phase =
            [travel.wrapping_add(i64::from(line.offset) << FINE_BITS), line.increment + line.slope];
        read(simd, table, (line.pos, self.rank), phase, len, out);
        if self.left > 0.0 {
            let mut older = Aligned([0.0; CHUNK]);
            read(simd, table, (line.pos, self.older), phase, len, &mut older.0);
            for at in vectors(len.min(CHUNK)) {
                let (new, fade) =
                    (load::<S, Floats<S>>(simd, out, at), ramp(simd, self.left, -FADE, at));
                let older: Floats<S> = load(simd, &older.0, at);
                store((older - new).mul_add(fade.max(0.0).smooth_step(), new), out, at);
            }
            self.left -= FADE * len as f32;
        }
    }
}

#[inline(always)]
fn read<S: Simd>(
    simd: S,
    table: &TableView,
    ([pos, glide], rank): ([f32; 2], u8),
    [start, step]: [i64; 2],
    len: usize,
    out: &mut [f32; CHUNK],
) {
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            let (rows, mut phases) =
                (Rows::all(simd, table.row(rank.into())), Glide::new(simd, start, step));
            reader::read(
                simd,
                (
                    table,
                    if glide == 0.0 { Pos::Held(pos.within(0.0, 1.0)) } else { Pos::Moving(()) },
                    #[inline(always)]
                    move |(): &(), at| {
                        frames_at(table, ramp(simd, pos, glide, at).within(0.0, 1.0))
                    },
                ),
                0..len,
                out,
                #[inline(always)]
                move |_, frames| rows.places(frames, phases.next()),
                #[inline(always)]
                |reader, places| reader.at(places),
            );
        },
    );
}
