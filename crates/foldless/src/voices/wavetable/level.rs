//! How bright the table may be read, given how the phase moves.

use super::motion::OLDER_BENDS;
use crate::inputs::{history::History, low_pass::TAPS};
use crate::phase::position::UNIT;
use crate::simd::number::Number;
use crate::tables::prepared::TableView;

/// No partial passes this, in cycles a sample: at twice the rate its mirror image is in the
/// decimator's stop band, with room for sidebands. All under a quarter of this are whole.
const HIGHEST: f32 = 1.15;

/// Modulation widens each partial, so the level is chosen for where the speed may be within this
/// many samples. Longer is cleaner and duller.
const FORESIGHT: f32 = 4.8;

/// The pace is taken this many samples before the newest input: as early as it can be.
pub const PACE_DELAY: usize = 3;

/// The first of the three bends that the pace at sample 0 needs.
pub const FIRST_PACE_BEND: usize = OLDER_BENDS + TAPS - PACE_DELAY;

/// The last few paces, and how many partials suited them once they were smoothed.
#[derive(Clone, Debug, Default)]
pub struct Paces {
    pub raw: History<f32, 24>,
    pub partials: History<f32, 3>,
}

/// A level that followed a bright modulator would flutter at audio rate, and the flutter would alias.
pub static SMOOTHING: [f32; 24] = table!("smoothing");

/// The *pace*: the square of the speed that the level must suit, in cycles a sample. It is found from
/// the phase's change over two samples, and the bends at the three.
#[inline(always)]
pub fn pace<N: Number>(span: N, [before, bend, after]: [N; 3]) -> N {
    let (speed, acceleration) = (span * (0.5 * UNIT), bend * (UNIT * FORESIGHT));
    let jerk = (after - before) * (0.25 * UNIT * FORESIGHT * FORESIGHT);
    speed.times_plus(speed, acceleration.times_plus(acceleration, jerk * jerk))
}

/// How many partials suit a pace.
#[inline(always)]
pub fn partials<N: Number>(pace: N) -> N {
    pace.like(HIGHEST) / (pace + 1e-9).root()
}

/// Just under the most of them that a table serves; the least is 2. Such a number's exponent is the brighter
/// of two levels, and its mantissa how far the fade to that one has come.
#[inline(always)]
pub fn most(table: &TableView) -> f32 {
    ((2 << (table.top_rank() / 2)) as f32 * (1.0 - f32::EPSILON)).max(2.0)
}
