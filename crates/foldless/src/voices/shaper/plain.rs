//! One sample of a shaper. This is the definition, and it serves blocks of under eight samples.

use super::cell::{self, CELLS};
use super::curves::Curve;
use super::voice::{DOWN, Shaper, UP};
use crate::filters::fir::weigh;
use crate::inputs::input::sane;

impl<C: Curve> Shaper<C> {
    pub fn next_sample(&mut self, [x, lo, hi]: [f32; 3]) -> f32 {
        self.input.push(x);
        self.limits[0].push(lo);
        self.limits[1].push(hi);
        let [lows, highs] = self.limits.each_ref().map(|past| [past.0[0], past.0[1], past.0[2]]);
        let mut sum = 0.0;
        for stream in 0..CELLS {
            // Bring one more value up, which completes a cell.
            let ([a, b, c], d) = (self.unshaped, weigh(&UP[stream], &self.input.0));
            let adds = cell::shape::<C, f32>([a, b, c, d], cell::limits(lows, highs, stream));

            // That is the last cell to reach the oldest of its four values. Bring that one down.
            let [oldest, older, old] = self.unfinished;
            self.shaped[stream].push(oldest + adds[0]);
            (self.unshaped, self.unfinished) =
                ([b, c, d], [older + adds[1], old + adds[2], adds[3]]);
            sum += weigh(&DOWN[stream], &self.shaped[stream].0);
        }
        sane(sum)
    }
}
