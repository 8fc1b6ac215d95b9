//! PolyBlep and Ptr: the ideal wave convolved with a B-spline two or three samples wide.
//! They are cheap and a little dull at the very top, and never overshoot.

use super::Kernel;
use crate::chunk::{Chunk, Rate};
use crate::edge::Edge;
use crate::edge::motion::Line;
use crate::simd::*;
use crate::track::History;

/// Välimäki and Huovilainen 2007. One sample of latency.
pub(crate) type PolyBlep = Spline<2>;
/// Kleimola and Välimäki 2012. One and a half samples of latency.
pub(crate) type Ptr = Spline<3>;

#[derive(Clone, Debug, Default)]
#[repr(C)]
pub(crate) struct Spline<const TAPS: usize> {
    /// What earlier edges add to the next two samples.
    spill: [f32; 2],
    wave: History<f32>,
}

impl<const TAPS: usize> Spline<TAPS> {
    /// The filtered edge less the delayed naive one, at the samples after it.
    #[inline(always)]
    fn residual(edge: Edge) -> [f32; 3] {
        let (step, corner) = (edge.jump.value, edge.jump.slope);
        let (before, after) = (edge.time, 1.0 - edge.time);
        let (before2, after2) = (before * before, after * after);
        // The polynomials are the first and second integrals of the B-spline's pieces.
        let (steps, corners) = if TAPS == 2 {
            (
                [after2 * 0.5, before2 * -0.5, 0.0],
                [after2 * after * (1.0 / 6.0), before2 * before * (1.0 / 6.0), 0.0],
            )
        } else {
            let (first, last) = (after2 * after * (1.0 / 6.0), before2 * before * (1.0 / 6.0));
            let ends = [first * after * 0.25, last * before * 0.25];
            let middle = 1.0 / 12.0 - 0.5 * before * after - ends[0] - ends[1];
            ([first, after - 0.5 - first + last, -last], [ends[0], middle, ends[1]])
        };
        if corner == 0.0 {
            return steps.map(|residual| step * residual);
        }
        std::array::from_fn(|tap| step * steps[tap] + corner * corners[tap])
    }

    #[inline(always)]
    fn add(&mut self, out: &mut [f32], sample: usize, amount: f32) {
        match out.get_mut(sample) {
            Some(sample) => *sample += amount,
            None => self.spill[(sample - out.len()) % 2] += amount,
        }
    }
}

impl<const TAPS: usize> Kernel for Spline<TAPS> {
    type Motion = Line;

    const MEMORY: u16 = 16;
    const SHORTEST_RAMP: f32 = 1.0 / 64.0;
    const PEAK: f32 = 1.0;

    fn hold(&mut self, value: f32) {
        self.wave = [value; LANES];
    }

    #[inline(always)]
    fn render<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        _: (Rate, usize),
        chunk: &mut Chunk<FULL>,
        mut wave: impl FnMut(usize) -> Floats<S>,
        mut edges: impl FnMut() -> Option<Edge>,
    ) {
        let mut newer = Floats::simd_from(simd, self.wave);
        let mut older = newer;
        for at in vectors(chunk.len()) {
            (older, newer) = (newer, wave(at));
            let mut delayed = older.slide::<{ LANES - 1 }>(newer);
            if TAPS == 3 {
                delayed = (delayed + older.slide::<{ LANES - 2 }>(newer)) * 0.5;
            }
            chunk.write(at, delayed);
        }
        self.wave = ending(older, newer, chunk.len());

        if self.spill.map(f32::to_bits) != [0; 2] {
            for (sample, amount) in std::mem::take(&mut self.spill).into_iter().enumerate() {
                self.add(chunk.out(), sample, amount);
            }
        }
        while let Some(edge) = edges() {
            for (tap, amount) in Self::residual(edge).into_iter().take(TAPS).enumerate() {
                self.add(chunk.out(), edge.sample + tap, amount);
            }
        }
    }
}
