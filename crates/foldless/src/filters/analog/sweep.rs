//! The poles over a chunk in which cutoff and res are not both constant.

use super::poles::{HIGHEST, Pole, Resonance, Step};
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::simd::vectors::*;

/// Over a chunk, ramps of this much leave the steps within 1e-7 of a parabola.
/// The cutoff's is in cycles a sample.
const SLOW_CUTOFF: f32 = 0.003;
const SLOW_RES: f32 = 0.005;

pub struct Sweep<'a, S: Simd> {
    pub rate: Rate,
    pub cutoff: Signal<'a>,
    pub res: Signal<'a>,
    /// What res makes of the poles, if it is constant.
    resonance: [Resonance<Floats<S>>; 2],
    /// If both are slow ramps, as control-rate inputs mostly are: the steps at the start, middle
    /// and end of a whole chunk, in the first three lanes. A parabola through them gives the rest.
    nodes: Option<[Step<Floats<S>>; 2]>,
}

impl<'a, S: Simd> Sweep<'a, S> {
    /// Builds it where it is to stay, which saves copying it.
    #[inline(always)]
    pub fn start(
        simd: S,
        rate: Rate,
        [cutoff, res]: [Signal<'a>; 2],
        len: usize,
        room: &mut Option<Self>,
    ) {
        let slow = len > 2 * LANES
            && is_slow(cutoff, SLOW_CUTOFF * rate.hz, [1.0, HIGHEST * rate.hz])
            && is_slow(res, SLOW_RES, [0.0, 1.0]);
        let samples = lane_numbers(simd).min(2).to_float::<Floats<S>>() * (CHUNK / 2) as f32;
        let first_res = Floats::splat(simd, res.vector(simd, 0)[0]);
        let resonance =
            Resonance::both(if slow { samples * res.step + first_res } else { first_res });
        let sweep = room.insert(Self { rate, cutoff, res, resonance, nodes: None });
        if slow {
            let cutoff = samples * cutoff.step + cutoff.vector(simd, 0)[0];
            sweep.nodes = Some([
                resonance[0].pole(rate, cutoff).step(),
                resonance[1].pole(rate, cutoff).step(),
            ]);
        }
    }

    #[inline(always)]
    fn poles(&self, simd: S, at: usize) -> [Pole<Floats<S>>; 2] {
        let [soft, sharp] = match self.res.is_constant() {
            true => self.resonance,
            false => Resonance::both(self.res.vector(simd, at)),
        };
        let cutoff = self.cutoff.vector(simd, at);
        [soft.pole(self.rate, cutoff), sharp.pole(self.rate, cutoff)]
    }

    #[inline(always)]
    pub fn steps(&self, simd: S, at: usize) -> [Step<Floats<S>>; 2] {
        let Some([soft, sharp]) = &self.nodes else {
            let [soft, sharp] = self.poles(simd, at);
            return [soft.step(), sharp.step()];
        };
        let samples: Floats<S> = (lane_numbers(simd) + at as i32).to_float();
        let time = samples.mul_add(2.0 / CHUNK as f32, -1.0);
        // These are exact, so they add up to 1.
        let weights = [time * (time - 1.0) * 0.5, -(time * time) + 1.0, time * (time + 1.0) * 0.5];
        [blended(soft, weights), blended(sharp, weights)]
    }
}

#[inline(always)]
fn blended<S: Simd>(
    nodes: &Step<Floats<S>>,
    [start, middle, end]: [Floats<S>; 3],
) -> Step<Floats<S>> {
    nodes.map(
        #[inline(always)]
        |nodes| middle.mul_add(nodes[1], start.mul_add(nodes[0], end * nodes[2])),
    )
}

/// Whether an input is constant, or ramps by under `most` in a chunk and is not clipped on the way.
#[inline(always)]
fn is_slow(input: Signal, most: f32, [low, high]: [f32; 2]) -> bool {
    let first = input.start + input.step * input.taken;
    let change = input.step * CHUNK as f32;
    let inside = |value: f32| low <= value && value <= high;
    input.is_constant()
        || input.samples.is_empty()
            && change.abs() < most
            && inside(first)
            && inside(first + change)
}
