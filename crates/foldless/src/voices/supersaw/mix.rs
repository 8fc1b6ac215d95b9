//! How loud each saw is in each channel. The squares of a channel's gains add up to 1.

use super::layout::{Layout, MOST_SAWS};
use crate::edges::edge::Naive;
use crate::inputs::signal::{CHUNK, Signal};
use crate::simd::math::{cos_pi_small, sin_pi_small};
use crate::simd::number::Number;
use crate::simd::vectors::*;

/// Blend and spread move by at most this a sample, so that a jump in them does not click.
const SLEW: f32 = 1.0 / 64.0;

/// Each channel's gain for each saw.
pub type Gains = [[f32; MOST_SAWS]; 2];

/// The gains over one chunk.
pub struct Mix {
    count: usize,
    /// At its start.
    still: Gains,
    moving: Option<Moving>,
}

struct Moving {
    /// Blend and spread.
    settings: [[f32; CHUNK]; 2],
    /// What each channel's weights are scaled by.
    scales: [[f32; CHUNK]; 2],
}

/// A saw's share of the left and the right, before scaling. Lanes may be saws or samples.
#[inline(always)]
fn weights<S: Simd>(
    [blend, spread]: [Floats<S>; 2],
    [inner, outer, side]: [Floats<S>; 3],
) -> [Floats<S>; 2] {
    let (level, angle) = (blend.mul_add(outer, inner), (spread * side + 1.0) * 0.25);
    [level * cos_pi_small(angle), level * sin_pi_small(angle)]
}

/// For a blend and a spread that stand still.
#[inline(always)]
pub fn gains<S: Simd>(simd: S, count: usize, [blend, spread]: [f32; 2]) -> Gains {
    let (layout, mut still) = (Layout::of(count), [[0.0; MOST_SAWS]; 2]);
    let settings = [Floats::splat(simd, blend), Floats::splat(simd, spread)];
    let mut powers = [0.0; 2];
    for at in vectors(count.min(MOST_SAWS)) {
        let saws = [
            load(simd, &layout.inner, at),
            load(simd, &layout.outer, at),
            load(simd, &layout.side, at),
        ];
        for (channel, weights) in weights(settings, saws).into_iter().enumerate() {
            powers[channel] += (weights * weights).reduce_sum();
            store(weights, &mut still[channel], at);
        }
    }
    for (gains, power) in still.iter_mut().zip(powers) {
        *gains = gains.map(|weight| weight * power.sqrt().recip());
    }
    still
}

impl Mix {
    #[inline(always)]
    pub fn still(count: usize, still: Gains) -> Self {
        Self { count, still, moving: None }
    }

    /// Follows the two inputs for `len` samples, from and to the values in `now`, whose gains are `last`.
    #[inline(always)]
    pub fn follow<S: Simd>(
        &mut self,
        simd: S,
        now: &mut [f32; 2],
        last: &mut Gains,
        inputs: [Signal; 2],
        len: usize,
    ) {
        if inputs.map(|input| input.constant().map(|value| value.within(0.0, 1.0))) == now.map(Some)
        {
            return;
        }
        out_of_line(
            simd,
            #[inline(always)]
            || {
                self.glide(simd, now, inputs, len);
                *last = gains(simd, self.count, *now);
            },
        );
    }

    #[inline(always)]
    fn glide<S: Simd>(&mut self, simd: S, now: &mut [f32; 2], inputs: [Signal; 2], len: usize) {
        let mut moving = Moving { settings: [[0.0; CHUNK]; 2], scales: [[0.0; CHUNK]; 2] };
        for ((values, input), now) in moving.settings.iter_mut().zip(inputs).zip(now) {
            input.write(simd, len, values);
            for value in &mut values[..len] {
                *now = value.within(0.0, 1.0).within(*now - SLEW, *now + SLEW);
                *value = *now;
            }
        }
        for at in vectors(len.min(CHUNK)) {
            let mut powers = [Floats::splat(simd, 0.0); 2];
            for saw in 0..self.count.min(MOST_SAWS) {
                let [left, right] = moving.weights(simd, Layout::of(self.count), saw, at);
                powers = [left.mul_add(left, powers[0]), right.mul_add(right, powers[1])];
            }
            for (scales, power) in moving.scales.iter_mut().zip(powers) {
                store(power.sqrt().recip(), scales, at);
            }
        }
        self.moving = Some(moving);
    }

    /// The two channels that the saws' waves add up to.
    #[inline(always)]
    pub fn sum<S: Simd>(&self, simd: S, waves: &[&Naive], len: usize, channels: &mut [Naive; 2]) {
        // As many sums at once as fit in the registers.
        for first in (0..len.min(CHUNK)).step_by(FEW * LANES) {
            let mut sums = [[Floats::splat(simd, 0.0); 2]; FEW];
            for (saw, wave) in waves.iter().enumerate() {
                for (at, [left, right]) in vectors(FEW * LANES).zip(&mut sums) {
                    let (values, gains): (Floats<S>, _) =
                        (load(simd, &wave.0, first + at), self.vector(simd, saw, first + at));
                    (*left, *right) =
                        (values.mul_add(gains[0], *left), values.mul_add(gains[1], *right));
                }
            }
            for (at, [left, right]) in vectors(FEW * LANES).zip(sums) {
                store(left, &mut channels[0].0, first + at);
                store(right, &mut channels[1].0, first + at);
            }
        }
    }

    /// A saw's gains over the vector that starts at a sample.
    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, saw: usize, at: usize) -> [Floats<S>; 2] {
        let Some(moving) = &self.moving else {
            let [left, right] = self.first(saw);
            return [Floats::splat(simd, left), Floats::splat(simd, right)];
        };
        let ([left, right], scales) =
            (moving.weights(simd, Layout::of(self.count), saw, at), &moving.scales);
        [
            left * load::<S, Floats<S>>(simd, &scales[0], at),
            right * load::<S, Floats<S>>(simd, &scales[1], at),
        ]
    }

    /// The same at one sample.
    #[inline(always)]
    pub fn sample<S: Simd>(&self, simd: S, saw: usize, sample: usize) -> [f32; 2] {
        if self.moving.is_none() {
            return self.first(saw);
        }
        self.vector(simd, saw, sample / LANES * LANES).map(|gains| gains[sample % LANES])
    }

    /// The same before the chunk.
    #[inline(always)]
    fn first(&self, saw: usize) -> [f32; 2] {
        [self.still[0][saw % MOST_SAWS], self.still[1][saw % MOST_SAWS]]
    }
}

impl Moving {
    #[inline(always)]
    fn weights<S: Simd>(&self, simd: S, layout: &Layout, saw: usize, at: usize) -> [Floats<S>; 2] {
        let [inner, outer, side] =
            [&layout.inner, &layout.outer, &layout.side].map(|all| all[saw % MOST_SAWS]);
        weights(
            [load(simd, &self.settings[0], at), load(simd, &self.settings[1], at)],
            [Floats::splat(simd, inner), Floats::splat(simd, outer), Floats::splat(simd, side)],
        )
    }
}
