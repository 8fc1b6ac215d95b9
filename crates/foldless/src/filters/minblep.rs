//! MinBlep (Brandt 2001): the ideal wave through a long, minimum-phase low-pass.
//! It is flat to the top of the audible band and rings after each step. `build/filter.rs` designs it.
//!
//! The output is the naive wave, delayed, plus each edge's *residual*: the filtered edge less the
//! naive one.

use super::filter::Filter;
use crate::edges::edge::{Edge, Naive};
use crate::inputs::ring::Ring;
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::simd::isa::{InstructionSet, vectorize};
use crate::simd::math::ROUNDER;
use crate::simd::number::Number;
use crate::simd::vectors::*;

include!("minblep_layout.rs");

/// The residuals of a step, and of a jump in each of three derivatives.
static RESIDUALS: Aligned<[[f32; TABLE]; 4]> = Aligned(table!("minblep"));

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

/// The same over a chunk and the samples after it.
pub struct Canvas(Aligned<[[f32; LANES]; CHUNK / LANES + TAIL]>);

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
    fn begin<'a, S: Simd>(&mut self, _: S) -> Self::Canvas<'a, S> {
        let mut canvas = Canvas(Aligned([[0.0; LANES]; _]));
        canvas.0.0.as_flattened_mut()[..TAPS].copy_from_slice(self.tail.in_order());
        canvas
    }

    #[inline(always)]
    fn draw_edge<S: Simd>(&self, simd: S, canvas: &mut Canvas, sample: usize, edge: Edge) {
        add_residuals(
            simd,
            &mut canvas.0.0[sample % CHUNK / LANES..][..SPAN],
            sample % LANES,
            edge,
        );
    }

    #[inline(always)]
    fn finish<S: Simd>(
        &mut self,
        simd: S,
        Canvas(Aligned(canvas)): &mut Canvas,
        naive: &Naive,
        out: &mut [[f32; LANES]],
    ) {
        let (zero, count) = (Floats::splat(simd, 0.0), out.len().min(CHUNK / LANES));
        let mut older = zero;
        for (index, out) in out[..count].iter_mut().enumerate() {
            let newer: Floats<S> = load(simd, &naive.0, index * LANES);
            let delayed = older.slide::<{ LANES - DELAY }>(newer);
            *out =
                (delayed + Floats::simd_from(simd, canvas[index])).within(-PEAK, PEAK).to_array();
            older = newer;
        }
        let tail = self.tail.in_order();
        tail.copy_from_slice(canvas[count..count + TAIL].as_flattened());
        store(
            older.slide::<{ LANES - DELAY }>(zero) + Floats::simd_from(simd, canvas[count]),
            tail,
            0,
        );
    }
}

impl MinBlep {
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
        let (len, canvas, mut older) =
            (out.len().min(CHUNK), canvas.as_flattened_mut(), Floats::splat(simd, 0.0));
        for at in vectors(len + LANES) {
            let inside = lane_numbers(simd).simd_lt(len as i32 - at as i32);
            let newer = only(inside, load(simd, &naive.0, at));
            let sum =
                older.slide::<{ LANES - DELAY }>(newer) + load::<S, Floats<S>>(simd, canvas, at);
            store(sum, canvas, at);
            if at < len {
                store_cut(sane_lanes(sum).within(-peak, peak), out, at);
            }
            older = newer;
        }
        self.tail.in_order().copy_from_slice(&canvas[len..len + TAPS]);
    }
}

/// Adds an edge that comes just before sample `lane` of these vectors.
///
/// It is the table that is read at a shift, so that the samples are always written in the same
/// vectors: a load that straddles two recent stores would stall.
#[inline(always)]
fn add_residuals<S: Simd>(simd: S, samples: &mut [[f32; LANES]], lane: usize, edge: Edge) {
    // A cast would branch.
    let rounded = edge.age * (SLICES as f32 - 1e-4) - 0.5 + ROUNDER;
    let slice = rounded.to_bits() as usize % SLICES;
    let within = Floats::splat(simd, edge.age * SLICES as f32 - (rounded - ROUNDER));
    let [slope, curvature, jerk] = edge.corner;
    for (table, size) in RESIDUALS.0.iter().zip([edge.step, slope, curvature, jerk]) {
        if size == 0.0 {
            continue;
        }
        let rows = &table[slice * TERMS * ROW + MARGIN - lane..][..TERMS * ROW];
        for (index, samples) in samples.iter_mut().take(SPAN).enumerate() {
            let mut residual: Floats<S> = load(simd, rows, (TERMS - 1) * ROW + index * LANES);
            for power in (0..TERMS - 1).rev() {
                residual = residual
                    .mul_add(within, load::<S, Floats<S>>(simd, rows, power * ROW + index * LANES));
            }
            *samples = residual.mul_add(size, Floats::simd_from(simd, *samples)).to_array();
        }
    }
}
