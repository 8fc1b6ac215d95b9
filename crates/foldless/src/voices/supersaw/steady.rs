//! A stack whose saws all go straight, or nearly, with still gains. Their sum is one line and a list
//! of steps, so each saw adds just those, and the wave is drawn once.

use super::layout::{CENT, Layout, MOST_DETUNE};
use super::stack::{LAG, Stack};
use super::steps::Steps;
use crate::edges::edge::Edge;
use crate::edges::prediction::predict;
use crate::edges::waves::Saw;
use crate::inputs::rate::Rate;
use crate::inputs::rest::Rest;
use crate::inputs::signal::{CHUNK, Signal};
use crate::phase::accumulator::{FINE_BITS, advanced, fine, position};
use crate::phase::position::CYCLE_BITS;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use fearless_simd::f32x4;

/// In cents a sample. Under a slower detune the saws stay within 1/400 of a sample of their lines.
const CREEPING: f32 = 1.0 / 128.0;

impl Stack {
    /// Whether detune is such a ramp, and carries on from the last samples.
    #[inline(always)]
    pub fn creeps(&self, detune: Signal) -> bool {
        let (first, [oldest, .., last]) = (detune.sample(0), self.detunes.0);
        let is_slow = |step: f32| step.abs() < CREEPING;
        detune.step != 0.0
            && is_slow(detune.step)
            && is_slow(first - last)
            && is_slow((last - oldest) / LAG as f32)
            && (2.0..MOST_DETUNE - 2.0).contains(&first)
    }

    /// Tunes the saws to its mean over a chunk.
    #[inline(always)]
    fn creep<S: Simd>(&mut self, simd: S, detune: Signal, len: usize) {
        let (earlier, heard) = (self.detunes.0.iter().sum::<f32>(), len.max(LANES) - LAG);
        let later = (detune.sample(0) + detune.sample(heard - 1)) * 0.5 * heard as f32;
        self.tune(simd, (earlier + later) / len as f32);
        self.detunes.0 = std::array::from_fn(|index| detune.sample(heard + index));
        self.detune = Rest::moving();
    }

    /// A chunk at this freq of the centre. The last one holds for the first `LAG` samples.
    #[inline(always)]
    pub fn steady<S: Simd>(
        &mut self,
        simd: S,
        (rate, freq, detune): (Rate, f32, Signal),
        outs: [&mut [f32]; 2],
    ) {
        let (len, values) = (outs[0].len().min(CHUNK), self.sums(simd));
        if !self.detune.is_at(detune.level) {
            self.creep(simd, detune, len);
        }
        let speeds @ [_, speed] = [std::mem::replace(&mut self.freqs.0, [freq; LAG])[0], freq]
            .map(|freq| f64::from(freq) * rate.period);
        let mut canvases = Default::default();
        let mut steps = [Aligned([0.0; _]); 2];
        let mut edges = Steps::default();
        let (offset, mut pitches, mut growths) = (self.centre.offset.back(0), [0.0; 2], [0.0; 2]);
        self.begin(&mut canvases);
        for saw in self.saws() {
            let (ratio, gains) =
                (f64::from(self.ratios[saw]), [self.gains[0][saw], self.gains[1][saw]]);
            pitches = [0, 1].map(|channel| pitches[channel] + ratio * f64::from(gains[channel]));
            // How much faster it gets a sample, as a share.
            let growth = detune.step * CENT * Layout::of(self.count).pitch[saw];
            growths =
                [0, 1].map(|channel| growths[channel] + ratio as f32 * growth * gains[channel]);
            let lead = i64::from(offset.wrapping_add(self.starts[saw])) << FINE_BITS;
            let (mut phase, mut first) = (self.accumulators[saw].wrapping_add(lead), 0);
            while first < len {
                let (speed, end) =
                    if first == 0 && speeds[0] != speed { (speeds[0], LAG) } else { (speed, len) };
                let increment = fine(speed * ratio);
                predict::<Saw>(
                    [phase, increment],
                    [0; 2],
                    end - first,
                    #[inline(always)]
                    |interval, edge| {
                        let sample = (first + interval) % CHUNK;
                        let time = (sample + 1) as f32 - edge.age;
                        let age = edge.age + 0.5 * growth * time * (time - len as f32);
                        edges.add(simd, &mut canvases, sample, Edge { age, ..edge }, gains);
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
                &mut steps.0,
                len,
                values[channel],
                speeds.map(|speed| (2.0 * speed * pitches[channel]) as f32),
                2.0 * speed as f32 * growths[channel],
            );
        }
        self.finish(simd, &mut canvases, &steps, outs);
    }
}

/// Turns steps into the wave, given its last value and its slopes up to sample `LAG` and from it on.
/// Those are its means, and it gets steeper by `growth` a sample.
#[inline(always)]
fn sum_up<S: Simd>(
    simd: S,
    steps: &mut [f32],
    len: usize,
    last: f32,
    [early, late]: [f32; 2],
    growth: f32,
) {
    let zero = Floats::splat(simd, 0.0);
    let (mut last, mut excess) =
        (zero.like(last), ramp(simd, 0.5 * growth * (1.0 - len as f32), growth, 0));
    for at in vectors(len.min(CHUNK)) {
        let is_early = lane_numbers(simd).simd_lt(LAG as i32 - at as i32);
        let slopes = is_early.select(zero.like(early), zero.like(late)) + excess;
        let mut sums = load::<S, Floats<S>>(simd, steps, at) + slopes;
        excess += growth * LANES as f32;
        sums += zero.slide_within_blocks::<3>(sums);
        sums += zero.slide_within_blocks::<2>(sums);
        sums += zero.split().0.combine(f32x4::splat(simd, sums[3]));
        store(sums + last, steps, at);
        last += sums[LANES - 1];
    }
}
