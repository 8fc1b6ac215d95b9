//! One sample of a sine with feedback. This is the definition, and it serves blocks of under eight samples.

use super::motion::{self, Motion};
use super::voice::{BENDS_UP, DOWN, FeedbackSine, LAGS, UP, gains, tamed};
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
        let [.., older, last] = self.outputs.0;
        self.outputs.push(std::array::from_fn(|copy| {
            // The phase at its own time: back along the last step, and off that line by each bend.
            let phase = place - LAGS[copy] * step + weigh(&BENDS_UP[copy], &self.bends.0);
            let [last_gain, older_gain] = gains(weigh(&UP[copy], &self.feedback.0));
            (TAU * phase.fract() + last_gain * last[copy] + older_gain * older[copy]).sin()
        }));
        sane(weigh(DOWN.as_flattened(), self.outputs.0.as_flattened()))
    }
}
