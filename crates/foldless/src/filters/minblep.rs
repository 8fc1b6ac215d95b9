//! MinBlep (Brandt 2001): the ideal wave through a long, minimum-phase low-pass.
//! It is flat to the top of the audible band and rings after each step. `build/filter.rs` designs it.
//!
//! The output is the naive wave, delayed, plus each edge's *residual*: the filtered edge less the
//! naive one.

use super::filter::Filter;
use crate::edges::edge::{Edge, Naive, delayed};
use crate::inputs::rate::Rate;
use crate::inputs::ring::Ring;
use crate::inputs::signal::{CHUNK, Signal, sane_lanes};
use crate::simd::isa::{InstructionSet, vectorize};
use crate::simd::number::Number;
use crate::simd::vectors::*;
use std::ops::Range;

include!("minblep_layout.rs");

static RESIDUALS: Aligned<[f32; TABLE]> = Aligned(table!("minblep"));
const JERK_OFFSET: f32 = table!("minblep_jerk_offset");

/// The most that the filter can make of a wave within ±1. The smooth pieces are only approximately
/// filtered, so noise on the inputs can overstep it, and is clipped to it.
const PEAK: f32 = 2.7;

/// How many vectors an edge fills, and how many it can touch.
const TAIL: usize = TAPS / LANES;
const SPAN: usize = TAIL + 1;

#[derive(Clone, Debug, Default)]
pub struct MinBlep {
    /// What earlier edges, and the delayed wave, add to the coming samples.
    tail: Ring<f32, TAPS>,
}

/// The same over a chunk and the samples after it. Added straight to the wave, each small term of an edge
/// would be rounded at the wave's size, and a stepped triangle would be 15 dB noisier.
#[derive(Default)]
pub struct Canvas(Aligned<[[f32; LANES]; CHUNK / LANES + TAIL]>);

impl Canvas {
    /// The vectors that an edge just before this sample touches.
    #[inline(always)]
    fn span(&mut self, sample: usize) -> &mut [[f32; LANES]] {
        &mut self.0.0[sample % CHUNK / LANES..][..SPAN]
    }
}

/// Adds a step to two canvases, each of its own size, and works it out only once.
#[inline(always)]
pub fn draw_in_stereo<S: Simd>(
    simd: S,
    canvases: &mut [Canvas; 2],
    sample: usize,
    age: f32,
    sizes: [f32; 2],
) {
    let mut residuals = [[-0.0; LANES]; SPAN];
    add_residuals(simd, &mut residuals, sample, Edge { age, step: 1.0, corner: [0.0; 3] });
    for (canvas, size) in canvases.iter_mut().zip(sizes) {
        for (samples, residual) in canvas.span(sample).iter_mut().zip(residuals) {
            let residual = Floats::simd_from(simd, residual);
            *samples = residual.mul_add(size, Floats::simd_from(simd, *samples)).to_array();
        }
    }
}

impl Filter for MinBlep {
    type Canvas<'a, S: Simd> = Canvas;

    fn hold(&mut self, value: f32) {
        self.tail.in_order()[..DELAY].fill(value);
    }

    fn add_edge(&mut self, isa: InstructionSet, edge: Edge) {
        let tail = self.tail.in_order().as_chunks_mut().0;
        vectorize!(isa, |simd| add_residuals(simd, tail, 0, edge));
    }

    #[inline(always)]
    fn next(&mut self, naive: f32) -> f32 {
        *self.tail.at(DELAY) += naive;
        self.tail.push(0.0).within(-PEAK, PEAK)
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
        self.prime(canvas);
    }

    #[inline(always)]
    fn draw_edge<S: Simd>(&self, simd: S, canvas: &mut Canvas, sample: usize, edge: Edge) {
        add_residuals(simd, canvas.span(sample), sample, edge);
    }

    #[inline(always)]
    fn finish<S: Simd>(
        &mut self,
        simd: S,
        Canvas(Aligned(canvas)): &mut Canvas,
        naive: &Naive,
        out: &mut [[f32; LANES]],
    ) {
        let (count, tail) = (out.len().min(CHUNK / LANES), self.tail.in_order().as_chunks_mut().0);
        for index in 0..count + TAIL {
            let mut sum = Floats::simd_from(simd, canvas[index]);
            if index <= count {
                sum += delayed::<S, DELAY>(simd, naive, index * LANES);
            }
            match index.checked_sub(count) {
                None => out[index] = sum.within(-PEAK, PEAK).to_array(),
                Some(later) => tail[later] = sum.to_array(),
            }
        }
    }
}

impl MinBlep {
    /// Starts a chunk on a blank canvas.
    #[inline(always)]
    pub fn prime(&mut self, canvas: &mut Canvas) {
        canvas.0.0.as_flattened_mut()[..TAPS].copy_from_slice(self.tail.in_order());
    }

    /// Ends a chunk of any length, for a sum of waves that is clipped to `peak`.
    #[inline(always)]
    pub fn finish_sum<S: Simd>(
        &mut self,
        simd: S,
        Canvas(Aligned(canvas)): &mut Canvas,
        naive: &Naive,
        peak: f32,
        out: &mut [f32],
    ) {
        let (len, canvas) = (out.len().min(CHUNK), canvas.as_flattened_mut());
        for at in vectors(len + DELAY) {
            let inside = lane_numbers(simd).simd_lt((len + DELAY - at) as i32);
            let sum = only(inside, delayed::<S, DELAY>(simd, naive, at))
                + load::<S, Floats<S>>(simd, canvas, at);
            store(sum, canvas, at);
            if at < len {
                store_cut(sane_lanes(sum).within(-peak, peak), out, at);
            }
        }
        self.tail.in_order().copy_from_slice(&canvas[len..len + TAPS]);
    }
}

/// Adds an edge that comes just before a sample to the vector that holds that sample, and the next ones.
///
/// It is the table that is read at a shift, so that the samples are always written in the same
/// vectors: a load that straddles two recent stores would stall.
#[inline(always)]
fn add_residuals<S: Simd>(simd: S, samples: &mut [[f32; LANES]], sample: usize, edge: Edge) {
    let (slice, late) = slice_of(edge.age);
    let rows = &RESIDUALS.0[slice * ROWS * ROW + MARGIN - sample % LANES..][..ROWS * ROW];
    let (mut step, [slope, curvature, jerk]) = (edge.step, edge.corner);
    if curvature != 0.0 || jerk != 0.0 {
        // Mostly the step is only the low-pass's lean, and its series can stop short.
        let slight = if step.abs() < 1e-3 { std::mem::take(&mut step) } else { 0.0 };
        add_series(
            simd,
            samples,
            rows,
            late,
            0..ROWS - 1,
            [jerk, curvature, slope, slight - JERK_OFFSET * jerk],
        );
    } else if slope != 0.0 {
        add_series(simd, samples, rows, late, STEP - 1..ROWS - 1, [slope]);
    }
    if step != 0.0 {
        add_series(simd, samples, rows, late, STEP..ROWS, [step]);
    }
}

/// The slice that serves an age, and how long after its middle that is. One just outside the interval is
/// served by the nearest.
#[inline(always)]
fn slice_of(age: f32) -> (usize, f32) {
    // From 1 to 2 the mantissa counts evenly. A cast would branch, and the table's loads wait for this.
    const WIDTH: u32 = (1 << 23) / SLICES as u32;
    let bits = (age + 1.0).within(1.0, 2.0 - f32::EPSILON).to_bits();
    let middle = f32::from_bits((bits & !(WIDTH - 1)) | (WIDTH / 2)) - 1.0;
    ((bits / WIDTH) as usize % SLICES, age - middle)
}

/// Adds some rows of the Taylor series of jumps of these sizes, `late` after the middle of a slice.
/// The first jump is that of the first of the rows.
#[inline(always)]
fn add_series<S: Simd, const JUMPS: usize>(
    simd: S,
    samples: &mut [[f32; LANES]],
    table: &[f32],
    late: f32,
    rows: Range<usize>,
    sizes: [f32; JUMPS],
) {
    let late = FewFloats::splat(simd, late);
    let powers = [late.like(1.0), late, late * 0.5 * late, late * (1.0 / 6.0) * (late * late)];
    let mut weights = [late.like(-0.0); ROWS];
    for (row, size) in rows.clone().zip(sizes) {
        for (weight, power) in weights[row..].iter_mut().zip(powers) {
            *weight = power.mul_add(size, *weight);
        }
    }
    for (index, samples) in samples.iter_mut().take(SPAN).enumerate() {
        let mut sum = Floats::simd_from(simd, *samples);
        for row in rows.clone() {
            sum = load::<S, Floats<S>>(simd, table, row * ROW + index * LANES)
                .mul_add(weights[row].combine(weights[row]), sum);
        }
        *samples = sum.to_array();
    }
}
