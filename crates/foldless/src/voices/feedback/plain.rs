//! One sample of a sine with feedback. This is the definition, and it serves blocks of under eight samples.

use super::motion::{self, Motion};
use super::voice::{BENDS_UP, DOWN, FeedbackSine, LAGS, TAPS, UP, gains, tamed};
use crate::filters::fir::weigh;
use crate::inputs::input::sane;
use crate::inputs::rate::Rate;
use crate::phase::accumulator::{increment, position};
use crate::phase::position::{CYCLE, UNIT};
use std::f32::consts::TAU;

impl FeedbackSine {
    pub fn next_sample(&mut self, rate: Rate, [freq, phase, feedback]: [f32; 3]) -> f32 {
        let Motion { travel, inputs, step: last_step } = self.motion;
        let place = (position(travel) & (CYCLE - 1)) as f32 * UNIT + phase.fract();
        let step = motion::step(rate, inputs, phase);
        self.motion = Motion {
            travel: travel.wrapping_add(increment(freq, rate)),
            inputs: [freq, phase],
            step,
        };
        self.bends.push(step - last_step);
        self.feedback.push(tamed(feedback));
        let mut sum = 0.0;
        for (copy, outputs) in self.outputs.iter_mut().enumerate() {
            // The phase at its own time: back along the last step, and off that line by each bend.
            let phase = place - LAGS[copy] * step + weigh(&BENDS_UP[copy], &self.bends.0);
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
