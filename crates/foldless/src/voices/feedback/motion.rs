//! The phase, sample by sample: the sum of freq and the phase input, which is taken as it is.

use crate::inputs::rate::Rate;
use crate::phase::accumulator::{TURN, fine, speed};
use crate::phase::position::WHOLE_CYCLES;
use crate::simd::number::Number;

/// All in cycles.
#[derive(Clone, Copy, Default)]
pub struct Step {
    /// Where it is, but for whole cycles.
    pub place: f32,
    /// How far it has come since the last sample, and how much further that is than the time before.
    pub length: f32,
    pub bend: f32,
}

#[derive(Clone, Debug, Default)]
pub struct Motion {
    pub travel: i64,
    /// At the last sample.
    speed: f32,
    phase: f32,
    length: f32,
}

impl Motion {
    /// As if it had always stood at this phase.
    pub fn at(phase: f32) -> Self {
        Self { phase: phase.within(-WHOLE_CYCLES, WHOLE_CYCLES), ..Self::default() }
    }

    #[inline(always)]
    pub fn next(&mut self, rate: Rate, freq: f32, phase: f32) -> Step {
        let (speed, phase) = (speed(freq, rate), phase.within(-WHOLE_CYCLES, WHOLE_CYCLES));
        let place = (self.travel & (TURN - 1)) as f32 / TURN as f32 + (phase - phase as i32 as f32);
        // Anything less would turn denormal in the filter.
        let length = self.speed + (phase - self.phase) + 1e-12 - 1e-12;
        let step = Step { place, length, bend: length - self.length };
        *self = Self {
            travel: self.travel.wrapping_add(fine(speed)),
            speed: speed as f32,
            phase,
            length,
        };
        step
    }
}
