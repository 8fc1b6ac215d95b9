//! The state of a sine with feedback, and which path a chunk takes.

use super::motion::Motion;
use crate::inputs::chunk::Chunk;
use crate::inputs::history::History;
use crate::simd::isa::vectorize;
use crate::simd::number::Number;
use crate::simd::vectors::LANES;
use crate::voices::voice::{Context, Voice};
use std::f32::consts::TAU;

pub const TAPS: usize = 40;
pub const COPIES: usize = LANES;
pub static UP: [[f32; TAPS]; COPIES] = table!("up_by_8");
pub static BENDS_UP: [[f32; TAPS]; COPIES] = table!("bends_up_by_8");
pub static DOWN: [[f32; COPIES]; TAPS] = table!("down_by_8");

/// How many samples each copy is behind the inputs.
pub const LAGS: [f32; COPIES] = [3.875, 3.75, 3.625, 3.5, 3.375, 3.25, 3.125, 3.0];

/// Clips feedback to where it has long been noise, and clears what would turn denormal.
#[inline(always)]
pub fn tamed<N: Number>(feedback: N) -> N {
    feedback.within(-100.0, 100.0) + 1e-6 + -1e-6
}

/// How much of the last output is fed back, and of the one before. Past 1 a share goes to that one,
/// or the loop would hunt between two values at Nyquist.
#[inline(always)]
pub fn gains<N: Number>(feedback: N) -> [N; 2] {
    let (size, zero) = (feedback.magnitude(), feedback.like(0.0));
    let older = ((size + -1.0) * 0.75).at_least(zero).at_most(size * 0.35);
    let older = feedback.if_under(zero, -older, older);
    [feedback - older, older]
}

#[derive(Clone, Debug, Default)]
pub struct FeedbackSine {
    started: bool,
    pub motion: Motion,
    pub bends: History<f32, TAPS>,
    pub feedback: History<f32, TAPS>,
    pub outputs: History<[f32; COPIES], TAPS>,
}

impl Voice for FeedbackSine {
    const INPUTS: usize = 3;
    const WRAPS_PHASE: bool = false;

    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        if !std::mem::replace(&mut self.started, true) {
            let phase = chunk.sample(1, 0);
            (self.motion, self.feedback) = (
                Motion { inputs: [0.0, phase], ..Motion::default() },
                History([tamed(chunk.sample(2, 0)); _]),
            );
            self.outputs = History([[(TAU * phase.fract()).sin(); _]; _]);
        }
        if out.len() >= LANES {
            return vectorize!(context.isa, |simd| self.render_chunk(
                simd,
                context.rate,
                chunk,
                out
            ));
        }
        for (at, out) in out.iter_mut().enumerate() {
            *out = self.next_sample(context.rate, [0, 1, 2].map(|index| chunk.sample(index, at)));
        }
    }

    fn restart(&mut self) {
        self.motion.travel = 0;
    }
}
