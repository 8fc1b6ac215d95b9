//! The Analog filter's poles over a chunk in which cutoff and res are not both constant.

use super::complex::Complex;
use super::poles::{HIGHEST, Pole, Resonance, Step};
use crate::chunk::{CHUNK, Rate};
use crate::signal::Signal;
use crate::simd::*;

/// Over a chunk, ramps of this much leave the steps within 1e-7 of a parabola.
/// The cutoff's is in cycles a sample.
const SLOW_CUTOFF: f32 = 0.003;
const SLOW_RES: f32 = 0.005;

pub(super) struct Sweep<S: Simd> {
    rate: Rate,
    cutoff: [f32; CHUNK],
    res: [f32; CHUNK],
    /// What res makes of the poles, if it is constant.
    resonance: [Resonance<S>; 2],
    res_moves: bool,
    /// Whether both are slow ramps, as control-rate inputs mostly are. The steps are then parabolas,
    /// whose coefficients are the first three lanes of these.
    slow: bool,
    parabolas: [Step<S>; 2],
}

impl<S: Simd> Sweep<S> {
    #[inline(always)]
    pub fn new(simd: S, rate: Rate, cutoff: Signal, res: Signal, len: usize) -> Self {
        let zero = Complex::splat(simd, [0.0; 2]);
        let mut sweep = Self {
            rate,
            cutoff: cutoff.to_array(simd, len),
            res: res.to_array(simd, len),
            resonance: Resonance::both(res.vector(simd, 0)),
            res_moves: !res.is_constant(),
            slow: len > 2 * LANES
                && is_slow(cutoff, SLOW_CUTOFF * rate.hz, [1.0, HIGHEST * rate.hz])
                && is_slow(res, SLOW_RES, [0.0, 1.0]),
            parabolas: [Step { growth: zero, mean: zero, gain: zero }; 2],
        };
        if sweep.slow {
            // The start, middle and end of a whole chunk.
            let samples = lane_numbers(simd).min(2).to_float::<Floats<S>>() * (CHUNK / 2) as f32;
            let resonance = Resonance::both(samples * res.step + sweep.res[0]);
            for (parabola, resonance) in sweep.parabolas.iter_mut().zip(&resonance) {
                let step = resonance.pole(rate, samples * cutoff.step + sweep.cutoff[0]).step();
                *parabola = step.map(
                    #[inline(always)]
                    |nodes| {
                        let (early, late) = (nodes[1] - nodes[0], nodes[2] - nodes[1]);
                        let terms = [nodes[1], 0.5 * (late + early), 0.5 * (late - early), 0.0];
                        Floats::block_splat(terms.simd_into(simd))
                    },
                );
            }
        }
        sweep
    }

    #[inline(always)]
    pub fn poles(&self, simd: S, at: usize) -> [Pole<S>; 2] {
        let [soft, sharp] = match self.res_moves {
            true => Resonance::both(load(simd, &self.res, at)),
            false => self.resonance,
        };
        let cutoff = load(simd, &self.cutoff, at);
        [soft.pole(self.rate, cutoff), sharp.pole(self.rate, cutoff)]
    }

    #[inline(always)]
    pub fn steps(&self, simd: S, at: usize) -> [Step<S>; 2] {
        if !self.slow {
            let [soft, sharp] = self.poles(simd, at);
            return [soft.step(), sharp.step()];
        }
        let samples: Floats<S> = (lane_numbers(simd) + at as i32).to_float();
        let time = samples.mul_add(2.0 / CHUNK as f32, -1.0);
        [on_parabola(&self.parabolas[0], time), on_parabola(&self.parabolas[1], time)]
    }
}

#[inline(always)]
fn on_parabola<S: Simd>(parabola: &Step<S>, time: Floats<S>) -> Step<S> {
    parabola.map(
        #[inline(always)]
        |terms| time.mul_add(terms[2], terms[1]).mul_add(time, terms[0]),
    )
}

/// Whether an input is constant, or ramps by under `most` in a chunk and is not clipped on the way.
#[inline(always)]
fn is_slow(input: Signal, most: f32, [low, high]: [f32; 2]) -> bool {
    let first = input.start + input.step * input.offset;
    let change = input.step * CHUNK as f32;
    let inside = |value: f32| low <= value && value <= high;
    input.is_constant()
        || input.samples.is_empty()
            && change.abs() < most
            && inside(first)
            && inside(first + change)
}
