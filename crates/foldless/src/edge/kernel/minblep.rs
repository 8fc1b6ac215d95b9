//! MinBlep (Brandt 2001): the ideal wave through a long, minimum-phase low-pass.
//! It is flat to the top of the audible band and rings after each step. `build/filter.rs` designs it.

use super::moments::Moments;
use super::{Edge, Edges, Kernel};
use crate::chunk::{CHUNK, Chunk, Rate};
use crate::edge::motion::Curve;
use crate::simd::*;
use crate::table;
use crate::track::History;

include!("minblep_layout.rs");

/// The residuals of a step and of a corner, for one edge at a time.
static SLICED: Aligned<[[f32; SLICED_TABLE]; 2]> = Aligned(table!("minblep_sliced"));
/// What each of the moments adds, for all the edges of an interval at once.
static WHOLE: Aligned<[f32; WHOLE_TABLE]> = Aligned(table!("minblep_whole"));

/// A weight for each row of `WHOLE`.
type Weights<S> = Moments<S, POWERS, 3>;

/// A chunk and what its edges add to the samples after it.
type Canvas = [f32; CHUNK + TAPS];

#[derive(Clone, Debug, Default)]
#[repr(C)]
pub(crate) struct MinBlep {
    wave: History<f32>,
    /// What earlier edges add to the coming samples.
    tail: [[f32; LANES]; TAPS / LANES],
}

impl Kernel for MinBlep {
    type Timing = Curve;

    const MEMORY: u8 = 56;
    const PEAK: f32 = 2.7;

    fn hold(&mut self, value: f32) {
        self.wave = [value; LANES];
    }

    #[inline(always)]
    fn render<S: Simd, E: Edges<S>, const FULL: bool>(
        &mut self,
        simd: S,
        _: (Rate, usize),
        chunk: &mut Chunk<FULL>,
        mut wave: impl FnMut(usize) -> Floats<S>,
        mut edges: E,
    ) {
        let mut canvas: Aligned<Canvas> = Aligned([0.0; CHUNK + TAPS]);
        let canvas = &mut canvas.0;
        canvas[..TAPS].copy_from_slice(self.tail.as_flattened());
        // The wave comes first: it keeps the processor busy while it learns whether there are edges.
        let mut newer = Floats::simd_from(simd, self.wave);
        let mut older = newer;
        for at in vectors(chunk.len()) {
            (older, newer) = (newer, wave(at));
            let mut samples = older.slide::<{ LANES - DELAY }>(newer);
            if at + LANES > chunk.len() {
                samples = only(lane_numbers(simd).simd_lt((chunk.len() - at) as i32), samples);
            }
            if at < TAPS {
                samples += load::<S, Floats<S>>(simd, canvas, at);
            }
            store(samples, canvas, at);
        }
        self.wave = ending(older, newer, chunk.len());

        if E::SINGLY {
            while let Some(edge) = edges.next_edge() {
                let size = if E::HAS_CORNERS { edge.corner } else { edge.step };
                add_edge(simd, canvas, edge, &SLICED.0[usize::from(E::HAS_CORNERS)], size);
            }
        } else {
            while let Some(at) = edges.next_vector() {
                edges.take_vector(
                    simd,
                    #[inline(always)]
                    |lanes, sum| add_sum::<S, E>(simd, canvas, at, lanes, sum),
                );
            }
        }

        for at in vectors(chunk.len()) {
            chunk.write(at, Self::clipped::<S, E>(load(simd, canvas, at)));
        }
        self.tail.as_flattened_mut().copy_from_slice(&canvas[chunk.len()..][..TAPS]);
    }
}

// Tables are read shifted, so that the canvas is always written in the same aligned vectors: a load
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
    let age = edge.age * SLICES as f32;
    let slice = (age as u32).min(SLICES as u32 - 1);
    let within = Floats::splat(simd, age - slice as f32);
    let (shift, first) = (edge.sample % LANES, edge.sample % CHUNK / LANES * LANES);
    let rows = &table[slice as usize * TERMS * ROW + MARGIN - shift..][..TERMS * ROW];
    let canvas = &mut canvas[first..first + ROW];
    for at in vectors(ROW) {
        let mut residual: Floats<S> = load(simd, rows, (TERMS - 1) * ROW + at);
        for power in (0..TERMS - 1).rev() {
            residual = residual.mul_add(within, load::<S, Floats<S>>(simd, rows, power * ROW + at));
        }
        store(residual.mul_add(size, load::<S, Floats<S>>(simd, canvas, at)), canvas, at);
    }
}

#[inline(always)]
fn add_sum<S: Simd, E: Edges<S>>(
    simd: S,
    canvas: &mut Canvas,
    first: usize,
    lanes: u64,
    sum: &Weights<S>,
) {
    let canvas = &mut canvas[first % CHUNK..][..ROW];
    let Moments { powers, derivatives } = sum;
    let mut totals = [Floats::splat(simd, 0.0); ROW / LANES];
    for lane in set_bits(lanes) {
        let lane = lane % LANES;
        let rows = &WHOLE.0[MARGIN - lane..][..WHOLE_TABLE - MARGIN];
        // The smallest terms come first, to lose the least in rounding.
        for row in (0..POWERS + if E::HAS_CORNERS { 3 } else { 0 }).rev() {
            let weight = if row < POWERS { &powers[row] } else { &derivatives[row - POWERS] };
            let weight = weight.as_slice()[lane];
            for at in vectors(ROW) {
                let taps: Floats<S> = load(simd, rows, row * ROW + at);
                totals[at / LANES] = taps.mul_add(weight, totals[at / LANES]);
            }
        }
    }
    for at in vectors(ROW) {
        store(totals[at / LANES] + load::<S, Floats<S>>(simd, canvas, at), canvas, at);
    }
}
