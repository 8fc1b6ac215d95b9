//! Analog (Jonsson's method): the ideal wave through a continuous-time four-pole low-pass.
//! It is round at low cutoffs and whistles at high res; the filter removes what would alias.
//!
//! A pole's state is how far it lags the wave. Over one sample it is multiplied by `exp(p)`, and
//! loses the integral of the wave's *change* against `exp(p t)`. A straight line between two
//! samples gives most of that integral, and each edge corrects it. So the gain at DC is exactly 1.

use super::Kernel;
use super::poles::{Complex, poles};
use super::recursion::{Lags, Leap, Step};
use crate::chunk::{CHUNK, Chunk, Rate};
use crate::edge::Edge;
use crate::edge::motion::Line;
use crate::simd::*;
use crate::track::Window;
use fearless_simd::f32x4;

#[derive(Clone, Debug, Default)]
#[repr(C)]
pub(crate) struct Analog {
    lags: Lags,
    wave: f32,
    /// The rate, cutoff and res that `leap` is for.
    tuned_to: (Rate, f32, f32),
    leap: Leap,
}

/// What edges add to the lags, at each sample that has a bit set.
struct Kicks {
    samples: u64,
    sizes: Aligned<[Lags; CHUNK]>,
}

impl Kernel for Analog {
    type Motion = Line;

    const INPUTS: usize = 2;
    const MEMORY: u16 = 16;
    const SHORTEST_RAMP: f32 = 0.1;
    const PEAK: f32 = 49.0;

    fn hold(&mut self, value: f32) {
        self.wave = value;
    }

    #[inline(always)]
    fn render<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        (rate, first_input): (Rate, usize),
        chunk: &mut Chunk<FULL>,
        mut wave: impl FnMut(usize) -> Floats<S>,
        mut edges: impl FnMut() -> Option<Edge>,
    ) {
        let len = chunk.len();
        let (cutoff, res) = (chunk.signal(simd, first_input), chunk.signal(simd, first_input + 1));
        let mut samples = Samples { wave: Window::new(), settings: None };
        samples.wave.set_history([self.wave; LANES]);
        for at in vectors(len) {
            samples.wave.set(at, wave(at));
        }
        self.wave = samples.wave.sample(len, 1);
        if let (Some(cutoff), Some(res)) = (cutoff.constant(), res.constant()) {
            self.tune(simd, (rate, cutoff, res));
        } else {
            let settings = samples.settings.insert([[0.0; CHUNK]; 2]);
            for at in vectors(len) {
                store(cutoff.vector(simd, at), &mut settings[0], at);
                store(res.vector(simd, at), &mut settings[1], at);
            }
        }

        let mut kicks = Kicks { samples: 0, sizes: Aligned([[0.0; 4]; CHUNK]) };
        let mut batch = arrayvec::ArrayVec::<Edge, LANES>::new();
        loop {
            while let Some(edge) = if batch.is_full() { None } else { edges() } {
                batch.push(edge);
            }
            if batch.is_empty() {
                break;
            }
            self.kick(simd, rate, &samples, &batch, &mut kicks);
            batch.clear();
        }
        self.filter(simd, rate, &samples, &kicks, chunk);
    }
}

/// What the filter reads over a chunk.
struct Samples {
    wave: Window<f32>,
    /// Cutoff and res, unless both are constant.
    settings: Option<[[f32; CHUNK]; 2]>,
}

impl Analog {
    #[inline(always)]
    fn tune<S: Simd>(&mut self, simd: S, to: (Rate, f32, f32)) {
        if self.tuned_to != to {
            self.tuned_to = to;
            let [step, ..] = Step::each(to.0, Floats::splat(simd, to.1), Floats::splat(simd, to.2));
            self.leap = Leap::new(step);
        }
    }

    /// Adds up to a vector's worth of edges to `kicks`, one in each lane.
    #[inline(never)]
    fn kick<S: Simd>(
        &self,
        simd: S,
        rate: Rate,
        samples: &Samples,
        edges: &[Edge],
        kicks: &mut Kicks,
    ) {
        let mut lanes = [[0.0; LANES]; 5];
        for (lane, edge) in edges.iter().enumerate().take(LANES) {
            let (cutoff, res) = match &samples.settings {
                Some([cutoff, res]) => (cutoff[edge.sample], res[edge.sample]),
                None => (self.tuned_to.1, self.tuned_to.2),
            };
            let values = [1.0 - edge.time, edge.jump.value, edge.jump.slope, cutoff, res];
            lanes.iter_mut().zip(values).for_each(|(row, value)| row[lane] = value);
        }
        let sizes = simd.vectorize(
            #[inline(always)]
            || kick_sizes(simd, rate, &lanes),
        );
        for (lane, edge) in edges.iter().enumerate().take(LANES) {
            kicks.samples |= 1 << edge.sample;
            for (total, size) in kicks.sizes.0[edge.sample].iter_mut().zip(&sizes) {
                *total += size[lane];
            }
        }
    }

    #[inline(never)]
    fn filter<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        samples: &Samples,
        kicks: &Kicks,
        chunk: &mut Chunk<FULL>,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut lags = f32x4::simd_from(simd, self.lags);
                let len = chunk.len();
                for at in vectors(len) {
                    let wave: Floats<S> = samples.wave.vector(simd, at, 0);
                    let change = wave - samples.wave.vector::<S, Floats<S>>(simd, at, 1);
                    let count = (len - at).min(LANES);
                    let kicks_here = &kicks.sizes.0[at..at + LANES];
                    let lagging = match &samples.settings {
                        None if count == LANES && (kicks.samples >> at) as u8 == 0 => {
                            let (early, late) = change.split();
                            let early = self.leap.apply(&mut lags, early);
                            early.combine(self.leap.apply(&mut lags, late))
                        }
                        None => Step::run(
                            &[self.leap.step(simd); LANES],
                            &mut lags,
                            change,
                            kicks_here,
                            count,
                        ),
                        Some([cutoff, res]) => {
                            let steps =
                                Step::each(rate, load(simd, cutoff, at), load(simd, res, at));
                            Step::run(&steps, &mut lags, change, kicks_here, count)
                        }
                    };
                    // A lag left to decay would end in denormals.
                    lags = lags.abs().simd_lt(1e-15).select(f32x4::splat(simd, 0.0), lags);
                    chunk.write(at, wave + lagging);
                }
                self.lags = lags.to_array();
            },
        );
    }
}

/// For each of the four lags: what the straight line overstates of each edge's integral.
/// The rows of `lanes` are the edges' age at the next sample, step, corner, cutoff and res.
#[inline(always)]
fn kick_sizes<S: Simd>(simd: S, rate: Rate, lanes: &[[f32; LANES]; 5]) -> [[f32; LANES]; 4] {
    let row = |index: usize| Floats::simd_from(simd, lanes[index]);
    let (age, step, rise) = (row(0), row(1), row(2) * row(0));
    let mut sizes = [[0.0; LANES]; 4];
    for (index, pole) in poles(rate, row(3), row(4)).into_iter().enumerate() {
        let line = pole.place.mean_exp().scaled(step + rise);
        let aged = pole.place.scaled(age);
        // A step counts exp(z) = 1 + z × mean, and a ramp its rise times the mean.
        let weight = Complex { re: aged.re * step + rise, im: aged.im * step };
        let exact = aged.mean_exp().times(weight);
        sizes[index] = (line.re - exact.re - step).to_array();
        sizes[index + 2] = (line.im - exact.im).to_array();
    }
    sizes
}
