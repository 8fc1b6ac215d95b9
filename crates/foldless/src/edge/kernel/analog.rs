//! Analog (Jonsson's method): the ideal wave through a continuous-time four-pole low-pass.
//! It is round at low cutoffs and whistles at high res; the filter removes what would alias.
//!
//! A pole's state is how far it lags the wave. Over one sample it is multiplied by `exp(p)`, and
//! loses the integral of the wave's *change* against `exp(p t)`. A straight line between two
//! samples gives most of that integral, and each edge corrects it. So the gain at DC is exactly 1.

use super::complex::Complex;
use super::poles::{EdgeSum, FixedPole, Resonance, Step};
use super::recursion::{Lags, Leap, advance};
use super::sweep::Sweep;
use super::{Edges, Kernel, Sum};
use crate::chunk::{CHUNK, Chunk, Rate};
use crate::edge::motion::Line;
use crate::simd::*;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
#[repr(C)]
pub(crate) struct Analog {
    lags: Lags,
    wave: f32,
    /// The rate, cutoff and res that the rest is for.
    tuned_to: (Rate, f32, f32),
    leap: Leap,
    poles: [FixedPole; 2],
}

impl Kernel for Analog {
    type Timing = Line;
    type Sum<S: Simd> = EdgeSum<S>;

    const INPUTS: usize = 2;
    const MEMORY: u8 = 16;
    const PEAK: f32 = 49.0;

    fn hold(&mut self, value: f32) {
        self.wave = value;
    }

    #[inline(always)]
    fn render<S: Simd, E: Edges<S, Self::Sum<S>>, const FULL: bool>(
        &mut self,
        simd: S,
        (rate, first_input): (Rate, usize),
        chunk: &mut Chunk<FULL>,
        mut wave: impl FnMut(usize) -> Floats<S>,
        mut edges: E,
    ) {
        let len = chunk.len();
        let (cutoff, res) = (chunk.signal(simd, first_input), chunk.signal(simd, first_input + 1));
        let mut sweep = None;
        if let (Some(cutoff), Some(res)) = (cutoff.constant(), res.constant()) {
            self.tune(simd, (rate, cutoff, res));
        } else {
            let room = &mut sweep;
            out_of_line(
                simd,
                #[inline(always)]
                move || Sweep::start(simd, rate, [cutoff, res], len, room),
            );
        }
        let mut canvas = Canvas { samples: Aligned([[0.0; LANES]; CHUNK / LANES]), len };
        let mut naive = Aligned([0.0; CHUNK]);
        let mut newer = Floats::splat(simd, self.wave);
        for at in vectors(len) {
            let older = std::mem::replace(&mut newer, wave(at));
            canvas.samples.0[at / LANES] = (newer - older.slide::<{ LANES - 1 }>(newer)).to_array();
            store(newer, &mut naive.0, at);
        }
        self.wave = naive.0[len - 1];

        let mut done = 0;
        loop {
            let next = edges.next_vector();
            let smooth = done..next.unwrap_or(len);
            match &sweep {
                Some(sweep) => self.sweep(simd, sweep, &mut canvas, smooth),
                None => self.glide(simd, &mut canvas, smooth),
            }
            let Some(at) = next else {
                break;
            };
            let mut sum = EdgeSum::empty(simd);
            edges.take_vector(
                simd,
                #[inline(always)]
                |lane, edges, source| sum.add_lane(lane, edges, source),
            );
            self.kick(simd, sweep.as_ref(), &mut canvas, at, &sum);
            done = at + LANES;
        }
        for at in vectors(len) {
            let wave: Floats<S> = load(simd, &naive.0, at);
            chunk.write(
                at,
                Self::clipped::<S, E>(wave + Floats::simd_from(simd, canvas.samples.0[at / LANES])),
            );
        }
    }
}

/// The wave's rise at each sample, which the filter replaces with what the lags add to it.
struct Canvas {
    samples: Aligned<[[f32; LANES]; CHUNK / LANES]>,
    len: usize,
}

impl Canvas {
    #[inline(always)]
    fn advance<S: Simd>(
        &mut self,
        lags: &mut Lags,
        at: usize,
        steps: &[Step<S>; 2],
        kicks: Option<[Complex<S>; 2]>,
    ) {
        let samples = &mut self.samples.0[at % CHUNK / LANES];
        let rises = Floats::simd_from(steps[0].mean.re.token(), *samples);
        *samples = advance(lags, steps, rises, kicks, self.len - at).to_array();
    }
}

impl Analog {
    #[inline(always)]
    fn tune<S: Simd>(&mut self, simd: S, to: (Rate, f32, f32)) {
        if self.tuned_to == to {
            return;
        }
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let ([soft, sharp], cutoff) =
                    (Resonance::both(Floats::splat(simd, to.2)), Floats::splat(simd, to.1));
                let poles = [soft.pole(to.0, cutoff), sharp.pole(to.0, cutoff)];
                self.tuned_to = to;
                self.leap = Leap::new(&[poles[0].step(), poles[1].step()]);
                self.poles = [FixedPole::new(&poles[0]), FixedPole::new(&poles[1])];
            },
        );
    }

    /// Filters samples with no edge, at the poles it is tuned to.
    #[inline(always)]
    fn glide<S: Simd>(&mut self, simd: S, canvas: &mut Canvas, samples: Range<usize>) {
        let whole = samples.start / LANES..samples.end / LANES;
        if let Some(vectors) = canvas.samples.0.get_mut(whole) {
            self.leap.advance(simd, &mut self.lags, vectors);
        }
        if !samples.is_empty() && !samples.end.is_multiple_of(LANES) {
            self.glide_to_end(simd, canvas);
        }
    }

    #[inline(always)]
    fn glide_to_end<S: Simd>(&mut self, simd: S, canvas: &mut Canvas) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let steps = [self.poles[0].pole(simd).step(), self.poles[1].pole(simd).step()];
                canvas.advance(&mut self.lags, canvas.len / LANES * LANES, &steps, None);
            },
        );
    }

    /// Filters samples with no edge, while the poles move.
    #[inline(always)]
    fn sweep<S: Simd>(
        &mut self,
        simd: S,
        sweep: &Sweep<S>,
        canvas: &mut Canvas,
        samples: Range<usize>,
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                for at in samples.step_by(LANES) {
                    canvas.advance(&mut self.lags, at, &sweep.steps(simd, at), None);
                }
            },
        );
    }

    /// Filters a vector that has edges.
    #[inline(always)]
    fn kick<S: Simd>(
        &mut self,
        simd: S,
        sweep: Option<&Sweep<S>>,
        canvas: &mut Canvas,
        at: usize,
        edges: &EdgeSum<S>,
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let [soft, sharp] = match sweep {
                    Some(sweep) => sweep.poles(simd, at),
                    None => [self.poles[0].pole(simd), self.poles[1].pole(simd)],
                };
                let kicks = [soft.kick(edges), sharp.kick(edges)];
                canvas.advance(&mut self.lags, at, &[soft.step(), sharp.step()], Some(kicks));
            },
        );
    }
}
