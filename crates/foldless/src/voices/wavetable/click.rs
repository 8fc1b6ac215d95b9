//! What a restart makes of partials that are too high to be read.
//!
//! Cut off, a partial far above the band leaves a step of its own height, and an impulse of its
//! slope over its frequency squared. Where the cut falls on a step in the table those impulses add
//! up to a *click* that is heard in the band, though the partials are not.

use super::row;
use crate::tables::{interpolator, prepared::TableView};
use std::f32::consts::TAU;

/// Partials above this, in cycles a sample, are too fast for the crossfade to cut them itself.
const CUT: f32 = 0.4;

/// Octaves further up than this many add too little to count.
const OCTAVES: usize = 7;

/// The area of the click, for a jump between two phases at a speed in cycles a sample.
pub fn area(table: TableView, pos: f32, speed: f32, [from, to]: [i32; 2]) -> f32 {
    let change_of_slope = |level: usize| {
        let row = table.row(2 * level);
        let [(before, early), (after, late)] =
            [row::around(table, row, pos, from), row::around(table, row, pos, to)];
        (interpolator::slope(after, late) - interpolator::slope(before, early))
            * row.length as i32 as f32
    };
    let lowest = ((CUT / speed.abs()) as u32).max(1).ilog2() as usize;
    let (mut below, mut sum) = (change_of_slope(lowest), 0.0);
    for level in (lowest + 1..=table.top_rank() / 2).take(OCTAVES) {
        // An octave's mean square frequency is about half that of its top.
        let (whole, top) = (change_of_slope(level), (1 << level) as f32 * speed.abs());
        sum += (whole - below) * (top / CUT - 1.0).clamp(0.0, 1.0) / (top * top);
        below = whole;
    }
    sum * (2.0 * speed / (TAU * TAU))
}
