//! A chunk whose inputs are straight lines: constant or at control rate, and with no sync.

use crate::inputs::rate::Rate;
use crate::inputs::signal::Signal;
use crate::phase::accumulator::{FINE_BITS, TURN, increment, phase_slope, position};
use crate::phase::position::{CYCLE, offset_after};

/// A phase input that starts further than this from where it was heading has jumped.
const SEAM: i32 = CYCLE / 4096;

#[derive(Clone, Copy, Debug, Default)]
pub struct Line {
    /// What freq and the phase input add a sample, in the accumulator's units.
    pub increment: i64,
    pub slope: i64,
    /// The phase input at the first sample, as a position.
    pub offset: i32,
    /// That input, if it is a constant, and else NaN.
    pub held: f32,
    /// pos at the first sample, and its step.
    pub pos: [f32; 2],
}

impl Line {
    /// `offset` is where the phase input was heading, and `held` the value that it stood at, or NaN.
    #[inline(always)]
    pub fn of(
        rate: Rate,
        [freq, phase, pos]: [&Signal; 3],
        (offset, held): (i32, f32),
    ) -> Option<Self> {
        let freq =
            freq.constant().filter(|_| phase.samples.is_empty() && pos.samples.is_empty())?;
        let (increment, pos) = (increment(freq, rate), [pos.sample(0), pos.step]);
        if phase.level == held {
            return Some(Self { increment, slope: 0, offset, held, pos });
        }
        let first = offset_after(offset, phase.less_whole_cycles().sample(0));
        let line = Self {
            increment,
            slope: phase_slope(phase.step),
            offset: first,
            held: phase.level,
            pos,
        };
        (first.wrapping_sub(offset).abs() < SEAM).then_some(line)
    }

    /// In cycles a sample.
    #[inline(always)]
    pub fn speed(&self) -> f32 {
        ((self.increment + self.slope) as f32 / TURN as f32).abs()
    }

    /// The phase input this many samples after the first.
    #[inline(always)]
    pub fn offset_at(&self, samples: i64) -> i32 {
        position((i64::from(self.offset) << FINE_BITS).wrapping_add(self.slope * samples))
    }
}
