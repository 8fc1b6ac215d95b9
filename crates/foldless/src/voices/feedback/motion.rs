//! The phase: the sum of freq and the phase input, which is taken as it is. All is in cycles.

use crate::inputs::rate::Rate;
use crate::phase::position::WHOLE_CYCLES;
use crate::simd::number::Number;

#[derive(Clone, Copy, Debug, Default)]
pub struct Motion {
    pub travel: i64,
    /// Freq and phase at the last sample, and the step that led to it.
    pub inputs: [f32; 2],
    pub step: f32,
}

#[inline(always)]
pub fn clipped<N: Number>(phase: N) -> N {
    phase.within(-WHOLE_CYCLES, WHOLE_CYCLES)
}

/// How far the phase goes from one sample, with its freq and phase, to the next.
#[inline(always)]
pub fn step<N: Number>(rate: Rate, [freq, phase]: [N; 2], next_phase: N) -> N {
    let step = freq.within(-rate.hz, rate.hz) * rate.period as f32
        + (clipped(next_phase) - clipped(phase));
    // Anything less would turn denormal in the filter.
    step + 1e-12 + -1e-12
}
