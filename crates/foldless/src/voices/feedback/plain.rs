//! One sample of a sine with feedback. This is the definition, and it serves blocks of under eight samples.

use super::voice::{BENDS_UP, DOWN, FeedbackSine, LAGS, TAPS, UP, gains, tamed};
use crate::filters::fir::weigh;
use crate::inputs::input::sane;
use crate::inputs::rate::Rate;
use std::f32::consts::TAU;

impl FeedbackSine {
    pub fn next_sample(&mut self, rate: Rate, [freq, phase, feedback]: [f32; 3]) -> f32 {
        let step = self.motion.next(rate, freq, phase);
        self.bends.push(step.bend);
        self.feedback.push(tamed(feedback));
        let mut sum = 0.0;
        for (copy, outputs) in self.outputs.iter_mut().enumerate() {
            // The phase at its own time: back along the last step, and off that line by each bend.
            let phase =
                step.place - LAGS[copy] * step.length + weigh(&BENDS_UP[copy], &self.bends.0);
            let [last, older] = gains(weigh(&UP[copy], &self.feedback.0));
            outputs.push(
                (TAU * phase.fract() + last * outputs.0[TAPS - 1] + older * outputs.0[TAPS - 2])
                    .sin(),
            );
            sum += weigh(&DOWN[copy], &outputs.0);
        }
        sane(sum)
    }
}
