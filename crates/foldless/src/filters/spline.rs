//! PolyBlep and Ptr: the ideal wave convolved with a B-spline two or three samples wide.
//! They are cheap and a little dull at the very top, and never overshoot.

use super::filter::Filter;
use crate::edges::edge::{Edge, Naive, delayed};
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::simd::isa::InstructionSet;
use crate::simd::number::Number;
use crate::simd::vectors::*;

/// Välimäki and Huovilainen 2007. One sample of latency.
pub type PolyBlep = Spline<2>;
/// Kleimola and Välimäki 2012. One and a half samples of latency.
pub type Ptr = Spline<3>;

#[derive(Clone, Debug, Default)]
pub struct Spline<const TAPS: usize> {
    /// What earlier edges, and the delayed wave, add to the next three samples. It is a whole
    /// vector so that a chunk can load it without waiting.
    tail: [f32; LANES],
}

/// The same over a chunk and the samples after it.
#[derive(Default)]
pub struct Canvas(Aligned<[[f32; LANES]; CHUNK / LANES + 1]>);

impl<const TAPS: usize> Spline<TAPS> {
    /// What a sample of the naive wave adds to the next two.
    const DELAY: [f32; 2] = if TAPS == 2 { [1.0, 0.0] } else { [0.5, 0.5] };

    /// The filtered edge less the delayed naive one, at the samples after it. The polynomials are
    /// the first and second integrals of the B-spline's pieces.
    #[inline(always)]
    fn residual(Edge { age, step, corner: [slope, ..] }: Edge) -> [f32; 3] {
        let (before, after) = (1.0 - age, age);
        let (before2, after2) = (before * before, after * after);
        let (first, last) = (after2 * after * (1.0 / 6.0), before2 * before * (1.0 / 6.0));
        let [steps, corners] = if TAPS == 2 {
            [[after2 * 0.5, before2 * -0.5, 0.0], [first, last, 0.0]]
        } else {
            let ends = [first * after * 0.25, last * before * 0.25];
            let middle = 1.0 / 12.0 - 0.5 * before * after - ends[0] - ends[1];
            [[first, after - 0.5 - first + last, -last], [ends[0], middle, ends[1]]]
        };
        if slope == 0.0 {
            return steps.map(|tap| tap * step);
        }
        std::array::from_fn(|tap| steps[tap] * step + corners[tap] * slope)
    }

    /// The vector of the naive wave that is heard from a sample on.
    #[inline(always)]
    fn heard<S: Simd>(simd: S, naive: &Naive, at: usize) -> Floats<S> {
        let once = delayed::<S, 1>(simd, naive, at);
        if TAPS == 2 { once } else { (once + delayed::<S, 2>(simd, naive, at)) * 0.5 }
    }
}

impl<const TAPS: usize> Filter for Spline<TAPS> {
    type Canvas<'a, S: Simd> = Canvas;

    fn hold(&mut self, value: f32) {
        self.tail[..2].copy_from_slice(&[value, value * Self::DELAY[1]]);
    }

    #[inline(always)]
    fn add_edge(&mut self, _: InstructionSet, edge: Edge) {
        self.tail.iter_mut().zip(Self::residual(edge)).for_each(|(sum, amount)| *sum += amount);
    }

    #[inline(always)]
    fn next(&mut self, naive: f32) -> f32 {
        let [now, next, later, ..] = self.tail;
        self.tail[..3].copy_from_slice(&[
            next + naive * Self::DELAY[0],
            later + naive * Self::DELAY[1],
            0.0,
        ]);
        // A sudden change of speed is not filtered, and could overshoot.
        now.within(-1.0, 1.0)
    }

    #[inline(always)]
    fn begin<'a, S: Simd>(
        &mut self,
        _: S,
        canvas: &mut Self::Canvas<'a, S>,
        _: Rate,
        _: [Signal<'a>; 2],
        _: usize,
    ) {
        canvas.0.0[0] = self.tail;
    }

    #[inline(always)]
    fn draw_edge<S: Simd>(&self, _: S, canvas: &mut Canvas, sample: usize, edge: Edge) {
        let samples = &mut canvas.0.0.as_flattened_mut()[sample % CHUNK..][..TAPS];
        samples.iter_mut().zip(Self::residual(edge)).for_each(|(sum, amount)| *sum += amount);
    }

    #[inline(always)]
    fn finish<S: Simd>(
        &mut self,
        simd: S,
        Canvas(Aligned(canvas)): &mut Canvas,
        naive: &Naive,
        out: &mut [[f32; LANES]],
    ) {
        let count = out.len().min(CHUNK / LANES);
        for (index, out) in out[..count].iter_mut().enumerate() {
            let sum =
                Self::heard(simd, naive, index * LANES) + Floats::simd_from(simd, canvas[index]);
            *out = sum.within(-1.0, 1.0).to_array();
        }
        self.tail = (Self::heard(simd, naive, count * LANES)
            + Floats::simd_from(simd, canvas[count]))
        .to_array();
    }
}
