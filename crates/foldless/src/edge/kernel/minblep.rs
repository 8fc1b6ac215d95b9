//! MinBlep (Brandt 2001): the ideal wave through a long, minimum-phase low-pass.
//! It is flat to the top of the audible band and rings after each step. `build/filter.rs` designs it.

use super::canvas::{Canvas, Vectors};
use super::moments::Moments;
use super::{Edge, Edges, Kernel};
use crate::chunk::{Chunk, Rate};
use crate::edge::motion::Curve;
use crate::math::ROUNDER;
use crate::simd::*;
use crate::table;

include!("minblep_layout.rs");

/// The residuals of a step and of a corner, for one edge at a time.
static SLICED: Aligned<[[f32; SLICED_TABLE]; 2]> = Aligned(table!("minblep_sliced"));
/// What each of the moments adds, for all the edges of an interval at once.
static WHOLE: Lines = Lines(table!("minblep_whole"));

/// Each vector of each row in a cache line of its own, after the vector before it. It can then be
/// read at any shift without straddling two lines, which would take twice as long.
#[repr(align(64))]
struct Lines([[[f32; MARGIN + LANES]; WHOLE_ROWS]; TAIL]);

/// A weight for each row of `WHOLE`.
type Weights<S> = Moments<S, POWERS, 3>;

/// How many vectors an edge reaches past the chunk.
const TAIL: usize = TAPS / LANES;

#[derive(Clone, Debug, Default)]
pub(crate) struct MinBlep {
    /// What earlier edges, and the end of the delayed wave, add to the coming samples.
    /// Only `TAIL` vectors are used: a chunk's length spares `Canvas` its checks.
    tail: Vectors,
}

impl Kernel for MinBlep {
    type Timing = Curve;
    type Sum<S: Simd> = Weights<S>;

    const DELAY: usize = DELAY;
    const MEMORY: u8 = 56;
    const PEAK: f32 = 2.7;

    fn hold(&mut self, value: f32) {
        self.tail[0][..DELAY].fill(value);
    }

    #[inline(always)]
    fn render<S: Simd, E: Edges<S, Self::Sum<S>>, const FULL: bool>(
        &mut self,
        simd: S,
        _: (Rate, usize),
        chunk: &mut Chunk<FULL>,
        wave: impl FnMut(usize) -> Floats<S>,
        edges: E,
    ) {
        let (len, tail) = (chunk.len(), &mut self.tail);
        match chunk.out().as_chunks_mut().0.first_chunk_mut() {
            Some(chunk) if FULL => draw(simd, &mut Canvas { chunk, tail }, len, wave, edges),
            _ => {
                let mut both = [Vectors::default(); 2];
                draw(simd, &mut Canvas { chunk: &mut both[0], tail }, len, wave, edges);
                both[1] = *tail;
                let (own, later) = both.as_flattened().as_flattened().split_at(len);
                chunk.out().copy_from_slice(own);
                tail.as_flattened_mut()[..TAPS].copy_from_slice(&later[..TAPS]);
            }
        }
        Self::clip::<S, E, FULL>(simd, chunk);
    }
}

/// Moves the tail up into the chunk, and adds `len` samples of the wave, and the edges.
#[inline(always)]
fn draw<S: Simd, E: Edges<S, Weights<S>>>(
    simd: S,
    canvas: &mut Canvas,
    len: usize,
    mut wave: impl FnMut(usize) -> Floats<S>,
    mut edges: E,
) {
    let (mut earlier, end) = ([[0.0; LANES]; TAIL], len + DELAY);
    for (earlier, tail) in earlier.iter_mut().zip(canvas.tail.iter_mut()) {
        *earlier = std::mem::take(tail);
    }
    if end < TAPS {
        canvas.chunk[..TAIL].copy_from_slice(&earlier);
    }
    // The wave comes first: it keeps the processor busy while it learns whether there are edges.
    for at in vectors(end) {
        let mut samples = wave(at);
        if at == 0 || at + LANES > end {
            let numbers = lane_numbers(simd) + at as i32;
            samples = only(numbers.simd_ge(DELAY as i32) & numbers.simd_lt(end as i32), samples);
        }
        if let Some(&earlier) = earlier.get(at / LANES) {
            samples += Floats::simd_from(simd, earlier);
        }
        *canvas.vector(0, at / LANES) = samples.to_array();
    }

    if E::SINGLY {
        while let Some(edge) = edges.next_edge() {
            let size = if E::HAS_CORNERS { edge.corner } else { edge.step };
            add_edge(simd, canvas, edge, &SLICED.0[usize::from(E::HAS_CORNERS)], size);
        }
    } else {
        while let Some(at) = edges.next_vector() {
            let mut totals = [Floats::splat(simd, -0.0); TAIL + 1];
            edges.take_vector(
                simd,
                #[inline(always)]
                |lane, sum, source| add_sum::<S, E>(&mut totals, lane, sum, source),
            );
            canvas.add(at, totals, 1.0);
        }
    }
}

// Tables are read rotated, so that the canvas is always written in the same aligned vectors: a load
// that straddles two recent stores would stall.
const _: () = assert!(MARGIN == LANES);

#[inline(always)]
fn add_edge<S: Simd>(
    simd: S,
    canvas: &mut Canvas,
    edge: Edge,
    table: &[f32; SLICED_TABLE],
    size: f32,
) {
    // A cast would branch.
    let rounded = edge.age * (SLICES as f32 - 1e-4) - 0.5 + ROUNDER;
    let slice = rounded.to_bits() as usize % SLICES;
    let within = Floats::splat(simd, edge.age * SLICES as f32 - (rounded - ROUNDER));
    let lane = edge.sample % LANES;
    let rows = &table[slice * TERMS * ROW + MARGIN - lane..][..TERMS * ROW - MARGIN];
    let mut residuals = [within; TAIL];
    for (at, residual) in vectors(TAPS).zip(&mut residuals) {
        *residual = load(simd, rows, (TERMS - 1) * ROW + at);
        for power in (0..TERMS - 1).rev() {
            *residual =
                residual.mul_add(within, load::<S, Floats<S>>(simd, rows, power * ROW + at));
        }
    }
    canvas.add(edge.sample, unrotated(residuals, lane), size);
}

/// Moves the taps that were read from the margin, in the lanes before `lane`, to the end.
#[inline(always)]
fn unrotated<S: Simd>(taps: [Floats<S>; TAIL], lane: usize) -> [Floats<S>; TAIL + 1] {
    let early = lane_numbers(taps[0].token()).simd_lt(lane as i32);
    let mut vectors = [only(early, taps[0]); TAIL + 1];
    vectors[..TAIL].copy_from_slice(&taps);
    vectors[0] = only(!early, taps[0]);
    vectors
}

/// Adds the edges in lane `source` of `sum`, which come just before sample `lane` of `totals`.
#[inline(always)]
fn add_sum<S: Simd, E: Edges<S, Weights<S>>>(
    totals: &mut [Floats<S>; TAIL + 1],
    lane: usize,
    sum: &Weights<S>,
    source: usize,
) {
    let (simd, Moments { powers, derivatives }) = (totals[0].token(), sum);
    let mut residuals = [Floats::splat(simd, -0.0); TAIL];
    // The smallest terms come first, to lose the least in rounding.
    for row in (0..if E::HAS_CORNERS { WHOLE_ROWS } else { POWERS }).rev() {
        let moments = if row < POWERS { &powers[row] } else { &derivatives[row - POWERS] };
        let weight = Floats::splat(simd, moments.as_slice()[source]);
        for (residual, lines) in residuals.iter_mut().zip(&WHOLE.0) {
            let taps: Floats<S> = load(simd, &lines[row], MARGIN - lane);
            *residual = weight.mul_add(taps, *residual);
        }
    }
    for (total, residual) in totals.iter_mut().zip(unrotated(residuals, lane)) {
        *total += residual;
    }
}
