//! PolyBlep and Ptr: the ideal wave convolved with a B-spline two or three samples wide.
//! They are cheap and a little dull at the very top, and never overshoot.

use super::{Edges, Kernel, Sum};
use crate::chunk::{Chunk, Rate};
use crate::edge::jet::Jet;
use crate::edge::motion::Line;
use crate::simd::*;
use crate::table;
use crate::track::History;
use std::ops::{Add, Mul, Sub};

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

/// One edge, or one in each lane.
trait Number:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Mul<f32, Output = Self>
    + Add<f32, Output = Self>
{
}

impl Number for f32 {}
impl<S: Simd> Number for Floats<S> {}

/// A filtered step and a filtered corner less the delayed naive ones, at the samples after them.
/// The polynomials are the first and second integrals of the B-spline's pieces.
#[inline(always)]
fn residuals<N: Number, const TAPS: usize>(age: N) -> [[N; 3]; 2] {
    let (before, after) = (age * -1.0 + 1.0, age);
    let (before2, after2) = (before * before, after * after);
    let (first, last) = (after2 * after * (1.0 / 6.0), before2 * before * (1.0 / 6.0));
    if TAPS == 2 {
        // The third tap is not read.
        return [[after2 * 0.5, before2 * -0.5, age], [first, last, age]];
    }
    let ends = [first * after * 0.25, last * before * 0.25];
    let middle = before * after * -0.5 + 1.0 / 12.0 - ends[0] - ends[1];
    [[first, after + -0.5 - first + last, last * -1.0], [ends[0], middle, ends[1]]]
}

/// What an interval's edges add to the samples after it.
pub(crate) struct Taps<S: Simd, const TAPS: usize>([Floats<S>; TAPS]);

impl<S: Simd, const TAPS: usize> Taps<S, TAPS> {
    #[inline(always)]
    fn add(&mut self, residual: &[Floats<S>; 3], size: Floats<S>) {
        for (tap, residual) in self.0.iter_mut().zip(residual) {
            *tap = residual.mul_add(size, *tap);
        }
    }
}

impl<S: Simd, const TAPS: usize> Sum<S> for Taps<S, TAPS> {
    #[inline(always)]
    fn empty(simd: S) -> Self {
        Self([Floats::splat(simd, -0.0); TAPS])
    }

    #[inline(always)]
    fn step(&mut self, time: Floats<S>, size: Floats<S>) {
        let [steps, _] = residuals::<_, TAPS>(-time + 0.5);
        self.add(&steps, size);
    }

    #[inline(always)]
    fn jump(&mut self, time: Floats<S>, jump: Jet<S>) {
        self.step(time, jump.value);
        let [_, corners] = residuals::<_, TAPS>(-time + 0.5);
        self.add(&corners, jump.slope);
    }

    #[inline(always)]
    fn ramp(&mut self, time: Floats<S>, length: Floats<S>, rise: Floats<S>) {
        // It is an integral of steps, which two Gauss points give exactly.
        const GAUSS: [[f32; 2]; 2] = table!("legendre_2");
        for [node, weight] in GAUSS {
            self.step(length.mul_add(node, time), rise * weight);
        }
    }
}

impl<const TAPS: usize> Spline<TAPS> {
    #[inline(always)]
    fn add<const N: usize>(&mut self, out: &mut [f32], first: usize, amounts: [f32; N]) {
        if let Some(samples) = out.get_mut(first..first + N) {
            return samples.iter_mut().zip(amounts).for_each(|(sample, amount)| *sample += amount);
        }
        for (sample, amount) in (first..).zip(amounts) {
            match out.get_mut(sample) {
                Some(sample) => *sample += amount,
                None => self.spill[(sample - out.len()) % 2] += amount,
            }
        }
    }
}

impl<const TAPS: usize> Kernel for Spline<TAPS> {
    type Timing = Line;
    type Sum<S: Simd> = Taps<S, TAPS>;

    const MEMORY: u8 = 16;
    const PEAK: f32 = 1.0;

    fn hold(&mut self, value: f32) {
        self.wave = [value; LANES];
    }

    #[inline(always)]
    fn render<S: Simd, E: Edges<S, Self::Sum<S>>, const FULL: bool>(
        &mut self,
        simd: S,
        _: (Rate, usize),
        chunk: &mut Chunk<FULL>,
        mut wave: impl FnMut(usize) -> Floats<S>,
        mut edges: E,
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

        let spills = self.spill.map(f32::to_bits) != [0; 2];
        let has_edges = spills || edges.next_vector().is_some();
        if spills {
            let spill = std::mem::take(&mut self.spill);
            self.add(chunk.out(), 0, spill);
        }
        if E::SINGLY {
            while let Some(edge) = edges.next_edge() {
                let [steps, corners] = residuals::<f32, TAPS>(edge.age);
                let (shape, size) =
                    if E::HAS_CORNERS { (corners, edge.corner) } else { (steps, edge.step) };
                self.add::<TAPS>(
                    chunk.out(),
                    edge.sample,
                    std::array::from_fn(|tap| shape[tap] * size),
                );
            }
        } else {
            while let Some(at) = edges.next_vector() {
                edges.take_vector(
                    simd,
                    #[inline(always)]
                    |lane, taps, source| {
                        let amounts = taps.0.each_ref().map(|tap| tap.as_slice()[source]);
                        self.add(chunk.out(), at + lane, amounts);
                    },
                );
            }
        }
        if has_edges {
            Self::clip::<S, E, FULL>(simd, chunk);
        }
    }
}
