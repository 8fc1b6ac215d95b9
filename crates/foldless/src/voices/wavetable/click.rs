//! What a restart makes of partials that are too high to be read.
//!
//! Cut off, a partial far above the band leaves a step of its own height, and an impulse of its
//! slope over its frequency squared. Where the cut falls on a step in the table those impulses add
//! up to a *click* that is heard in the band, though the partials are not.

use super::places::Rows;
use super::reader::{self, Pos};
use crate::phase::position::CYCLE;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;
use std::convert::Infallible;
use std::f32::consts::TAU;

/// Partials above this, in cycles a sample, are too fast for the crossfade to cut them itself.
const CUT: f32 = 0.4;

/// The area of the click, for a jump between two phases at a speed in cycles a sample.
#[inline(always)]
pub fn area<S: Simd>(
    simd: S,
    table: &TableView,
    pos: f32,
    speed: f32,
    [from, to]: [i32; 2],
) -> f32 {
    // Each lane has an octave more than the one before it.
    let lowest = ((CUT / speed.abs()) as u32).max(1).ilog2() as i32;
    let levels = (lane_numbers(simd) + lowest).min(table.top_rank() as i32 / 2);
    let partials: Floats<S> = ((levels + 127) << 23).bitcast();
    let ([rows, _], mut changes) = (Rows::of_levels(partials), [0.0; _]);
    let [from, to] = [Ints::splat(simd, from), Ints::splat(simd, to)];
    reader::read(
        simd,
        (table, Pos::Held(pos), |&never: &Infallible, _| match never {}),
        0..LANES,
        &mut changes,
        #[inline(always)]
        |_, frames| [rows.places(frames, from), rows.places(frames, to)],
        #[inline(always)]
        |reader, [from, to]| reader.slope_at(to) - reader.slope_at(from),
    );
    let slopes = load::<S, Floats<S>>(simd, &changes, 0) * (rows.scale * CYCLE as f32);
    let octaves = slopes - Floats::splat(simd, slopes[0]).slide::<{ LANES - 1 }>(slopes);

    // An octave's mean square frequency is about half that of its top.
    let tops = partials * speed.abs();
    let (shares, tops) = ((tops * (1.0 / CUT) - 1.0).within(0.0, 1.0), tops.max(CUT));
    (octaves * shares / (tops * tops)).to_array().iter().sum::<f32>() * (2.0 * speed / (TAU * TAU))
}
