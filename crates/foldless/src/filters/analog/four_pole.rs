//! The filter's state, from one sample to the next.
//!
//! A pole's state is how far it lags the wave. Over one sample it is multiplied by `exp(p)`, and
//! loses the integral of the wave's *change* against `exp(p t)`. A straight line between two
//! samples gives most of that integral, and each edge corrects it with a *kick*. So the gain at DC
//! is exactly 1.

use super::complex::Complex;
use super::poles::{Pole, Resonance, Step};
use super::recursion::{FLUSHED, Lags, Leap, advance};
use super::sweep::Sweep;
use crate::edges::edge::{Edge, Naive};
use crate::filters::filter::Filter;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::simd::isa::InstructionSet;
use crate::simd::number::Number;
use crate::simd::vectors::*;

/// More than the filter can make of a wave within ±1, but for noise on the inputs.
const PEAK: f32 = 49.0;

#[derive(Clone, Debug, Default)]
#[repr(C)]
pub struct Analog {
    lags: Lags,
    /// The last sample of the naive wave.
    naive: f32,
    /// The rate, cutoff and res that the poles are for.
    tuned_to: (Rate, f32, f32),
    /// Whether `leap` is for them too.
    can_leap: bool,
    leap: Leap,
    poles: [Pole<f32>; 2],
    kicks: [Complex<f32>; 2],
}

pub struct Canvas<'a, S: Simd> {
    /// Unless cutoff and res are constant.
    sweep: Option<Sweep<'a, S>>,
    /// For each vector that has edges.
    kicks: [Option<[Complex<Floats<S>>; 2]>; CHUNK / LANES],
}

impl<S: Simd> Default for Canvas<'_, S> {
    #[inline(always)]
    fn default() -> Self {
        Self { sweep: None, kicks: [const { None }; _] }
    }
}

impl Filter for Analog {
    const TUNABLE: bool = true;

    type Canvas<'a, S: Simd> = Canvas<'a, S>;

    fn hold(&mut self, value: f32) {
        self.naive = value;
    }

    #[inline(always)]
    fn tune(&mut self, rate: Rate, cutoff: f32, res: f32) {
        if self.tuned_to != (rate, cutoff, res) {
            (self.tuned_to, self.can_leap) = ((rate, cutoff, res), false);
            self.poles = poles(rate, cutoff, res);
        }
    }

    fn add_edge(&mut self, _: InstructionSet, edge: Edge) {
        let kicks = kicks(&self.poles, edge);
        self.kicks = [self.kicks[0] + kicks[0], self.kicks[1] + kicks[1]];
    }

    #[inline(always)]
    fn next(&mut self, naive: f32) -> f32 {
        let (rise, mut out) = (naive - std::mem::replace(&mut self.naive, naive), naive);
        for (index, kick) in std::mem::take(&mut self.kicks).into_iter().enumerate() {
            let (Step { growth, mean, gain }, [re, im]) =
                (self.poles[index].step(), self.lags[index]);
            let lag =
                Complex { re, im } + (growth * Complex { re, im } + (kick - mean.scaled(rise)));
            out += (gain * lag).re;
            self.lags[index] =
                [lag.re, lag.im].map(|part| if part.abs() < FLUSHED { 0.0 } else { part });
        }
        out.within(-PEAK, PEAK)
    }

    #[inline(always)]
    fn begin<'a, S: Simd>(
        &mut self,
        simd: S,
        canvas: &mut Canvas<'a, S>,
        rate: Rate,
        tuning: [Signal<'a>; 2],
        len: usize,
    ) {
        if let [Some(cutoff), Some(res)] = tuning.map(Signal::constant) {
            self.tune(rate, cutoff, res);
            if !std::mem::replace(&mut self.can_leap, true) {
                out_of_line(
                    simd,
                    #[inline(always)]
                    || self.leap = Leap::new(&self.steps(simd)),
                );
            }
        } else {
            let room = &mut canvas.sweep;
            out_of_line(
                simd,
                #[inline(always)]
                move || Sweep::start(simd, rate, tuning, len, room),
            );
        }
    }

    #[inline(always)]
    fn draw_edge<S: Simd>(&self, simd: S, canvas: &mut Canvas<S>, sample: usize, edge: Edge) {
        let kicks = match &canvas.sweep {
            Some(Sweep { rate, cutoff, res, .. }) => {
                kicks(&poles(*rate, cutoff.sample(sample), res.sample(sample)), edge)
            }
            None => kicks(&self.poles, edge),
        };
        let (vector, lane) =
            (sample % CHUNK / LANES, lane_numbers(simd).simd_eq((sample % LANES) as i32));
        let sums = canvas.kicks[vector].get_or_insert([Complex::splat(simd, [0.0; 2]); 2]);
        for (sum, kick) in sums.iter_mut().zip(kicks) {
            *sum = *sum
                + Complex::splat(simd, [kick.re, kick.im])
                    .scaled(only(lane, Floats::splat(simd, 1.0)));
        }
    }

    #[inline(always)]
    fn finish<S: Simd>(
        &mut self,
        simd: S,
        canvas: &mut Canvas<S>,
        naive: &Naive,
        out: &mut [[f32; LANES]],
    ) {
        let mut rises = Aligned([[0.0; LANES]; CHUNK / LANES]);
        let mut older = Floats::splat(simd, self.naive);
        for (index, (out, rises)) in out.iter_mut().zip(&mut rises.0).enumerate() {
            let newer: Floats<S> = load(simd, &naive.0, index * LANES);
            (*out, *rises) =
                (newer.to_array(), (newer - older.slide::<{ LANES - 1 }>(newer)).to_array());
            older = newer;
        }
        self.naive = older[LANES - 1];
        self.add_lags(simd, canvas, &rises.0, out);
    }
}

impl Analog {
    #[inline(always)]
    fn steps<S: Simd>(&self, simd: S) -> [Step<Floats<S>>; 2] {
        [self.poles[0].step().splat(simd), self.poles[1].step().splat(simd)]
    }

    /// Adds what the filter makes of the wave's rise at each sample.
    #[inline(never)]
    fn add_lags<S: Simd>(
        &mut self,
        simd: S,
        canvas: &Canvas<S>,
        rises: &[[f32; LANES]; CHUNK / LANES],
        out: &mut [[f32; LANES]],
    ) {
        simd.vectorize(
            #[inline(always)]
            move || {
                let mut lags = fearless_simd::f32x4::from_slice(simd, self.lags.as_flattened());
                for (index, (out, rises)) in out.iter_mut().zip(rises).enumerate() {
                    let added = if canvas.sweep.is_none() && canvas.kicks[index].is_none() {
                        self.leap.advance(&mut lags, rises)
                    } else {
                        let steps = match &canvas.sweep {
                            Some(sweep) => sweep.steps(simd, index * LANES),
                            None => self.steps(simd),
                        };
                        let kicks =
                            canvas.kicks[index].unwrap_or([Complex::splat(simd, [0.0; 2]); 2]);
                        advance(&mut lags, &steps, Floats::simd_from(simd, *rises), &kicks)
                    };
                    *out = (Floats::simd_from(simd, *out) + added).within(-PEAK, PEAK).to_array();
                }
                lags.store_slice(self.lags.as_flattened_mut());
            },
        );
    }
}

#[inline(never)]
fn poles(rate: Rate, cutoff: f32, res: f32) -> [Pole<f32>; 2] {
    let [soft, sharp] = Resonance::both(res);
    [soft.pole(rate, cutoff), sharp.pole(rate, cutoff)]
}

#[inline(never)]
fn kicks([soft, sharp]: &[Pole<f32>; 2], edge: Edge) -> [Complex<f32>; 2] {
    [soft.kick(edge), sharp.kick(edge)]
}
