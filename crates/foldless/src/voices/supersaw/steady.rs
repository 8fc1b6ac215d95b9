//! A stack whose saws all go straight, with gains that stand still. Their sum is one line and a list
//! of steps, so each saw adds just those, and the wave is drawn once.

use super::stack::{LAG, Stack};
use super::steps::Steps;
use crate::edges::edge::Naive;
use crate::edges::prediction::predict;
use crate::edges::waves::Saw;
use crate::inputs::signal::CHUNK;
use crate::phase::accumulator::{FINE_BITS, advanced, fine, position};
use crate::phase::position::CYCLE_BITS;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use fearless_simd::f32x4;

impl Stack {
    /// A chunk at this speed of the centre. The last one holds for the first `LAG` samples.
    #[inline(always)]
    pub fn steady<S: Simd>(&mut self, simd: S, speed: f64, outs: [&mut [f32]; 2]) {
        let (len, values) = (outs[0].len().min(CHUNK), self.sums(simd));
        let speeds = [std::mem::replace(&mut self.speeds.0, [speed; LAG])[0], speed];
        let mut canvases = Default::default();
        let mut steps: [Naive; 2] = [Aligned([0.0; _]), Aligned([0.0; _])];
        let mut edges = Steps::default();
        self.begin(&mut canvases);
        let (offset, mut pitches) = (self.centre.offset.back(0), [0.0; 2]);
        for saw in self.saws() {
            let (ratio, gains) =
                (f64::from(self.ratios[saw]), [self.gains[0][saw], self.gains[1][saw]]);
            pitches = [0, 1].map(|channel| pitches[channel] + ratio * f64::from(gains[channel]));
            let lead = i64::from(offset.wrapping_add(self.starts[saw])) << FINE_BITS;
            let (mut phase, mut first) = (self.accumulators[saw].wrapping_add(lead), 0);
            while first < len {
                let (speed, end) =
                    if first == 0 && speeds[0] != speed { (speeds[0], LAG) } else { (speed, len) };
                let increment = fine(speed * ratio);
                predict::<Saw>(
                    phase,
                    increment,
                    0,
                    end - first,
                    #[inline(always)]
                    |interval, edge| {
                        let sample = (first + interval) % CHUNK;
                        edges.add(simd, &mut canvases, sample, edge, gains);
                        steps[0].0[sample] += gains[0] * edge.step;
                        steps[1].0[sample] += gains[1] * edge.step;
                    },
                );
                (phase, first) = (advanced(phase, increment, (end - first) as i64), end);
            }
            self.accumulators[saw] = phase.wrapping_sub(lead);
            self.cycles[saw] = (position(phase) >> CYCLE_BITS) as i8;
        }
        edges.draw(simd, &mut canvases);
        for (channel, steps) in steps.iter_mut().enumerate() {
            sum_up(
                simd,
                steps,
                len,
                values[channel],
                speeds.map(|speed| (2.0 * speed * pitches[channel]) as f32),
            );
        }
        self.finish(simd, &mut canvases, &steps, outs);
    }
}

/// Turns steps into the wave, given its last value and its slopes up to sample `LAG` and from it on.
#[inline(always)]
fn sum_up<S: Simd>(
    simd: S,
    Aligned(steps): &mut Naive,
    len: usize,
    last: f32,
    [early, late]: [f32; 2],
) {
    let zero = Floats::splat(simd, 0.0);
    let mut last = zero.like(last);
    for at in vectors(len.min(CHUNK)) {
        let is_early = lane_numbers(simd).simd_lt(LAG as i32 - at as i32);
        let mut sums = load::<S, Floats<S>>(simd, steps, at)
            + is_early.select(zero.like(early), zero.like(late));
        sums += zero.slide_within_blocks::<3>(sums);
        sums += zero.slide_within_blocks::<2>(sums);
        sums += zero.split().0.combine(f32x4::splat(simd, sums[3]));
        store(sums + last, steps, at);
        last += sums[LANES - 1];
    }
}
