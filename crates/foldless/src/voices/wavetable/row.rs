//! Reads one place of a table, with no vectors.

use crate::phase::position::CYCLE_BITS;
use crate::tables::prepared::{Row, TableView};

/// The four samples of a row around a phase, mixed from the frames around `pos`, and the time from
/// their middle.
#[inline(always)]
pub fn around(table: TableView, row: Row, pos: f32, phase: i32) -> ([f32; 4], f32) {
    let frame = pos * (table.frames() as i32 - 1) as f32;
    let first = (frame as u32 as usize).min(table.frames().saturating_sub(2));
    let place = u64::from((phase as u32) << (32 - CYCLE_BITS)) * row.length as u64;
    let start = first * table.stride() + row.start + (place >> 32) as usize;
    let [these, next] = table.frames_and_next();
    let four = |samples: &[f32]| {
        samples.get(start..).and_then(<[f32]>::first_chunk).copied().unwrap_or([0.0; 4])
    };
    let (these, next) = (four(these), four(next));
    let mixed =
        |index: usize| these[index] + (next[index] - these[index]) * (frame - first as i32 as f32);
    (std::array::from_fn(mixed), place as u32 as f32 / 4_294_967_296.0 - 0.5)
}
