//! Reads a prepared table between the two levels that suit the speed.

use super::rows::{Places, top_level};
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;

/// No partial passes this, in cycles a sample: at twice the rate its mirror image is in the
/// decimator's stop band, with room for sidebands. All under a quarter of this are whole.
const HIGHEST: f32 = 1.21;

/// `pace` is the square of the speed in cycles a sample, and `pos` is in 0..=1.
#[inline(always)]
pub fn read<S: Simd>(
    table: TableView,
    pace: Floats<S>,
    pos: Floats<S>,
    phases: Ints<S>,
) -> Floats<S> {
    let (level, share) = top_level(table, pace.like(HIGHEST) / (pace + 1e-20).sqrt());
    let duller = Places::new(table, pos, (level - 1).max(0), phases).values(table);
    let brighter = Places::new(table, pos, level, phases).values(table);
    // Under FM any corner in the fade aliases, so its first two derivatives are 0 at both ends.
    let fade = share * share * share * share.mul_add(6.0, -15.0).mul_add(share, 10.0);
    (brighter - duller).mul_add(fade, duller)
}
