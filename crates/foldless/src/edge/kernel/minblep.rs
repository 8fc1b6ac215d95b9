//! MinBlep (Brandt 2001): the ideal wave through a long, minimum-phase low-pass.
//! It is flat to the top of the audible band and rings after each step. `build/filter.rs` designs it.

use super::Kernel;
use crate::chunk::{CHUNK, Chunk, Rate};
use crate::edge::Edge;
use crate::edge::curve::Curve;
use crate::simd::*;
use crate::table;
use crate::track::History;

include!("minblep_layout.rs");

/// The residuals of a jump in value and in each of three derivatives.
static TABLES: Aligned<[[f32; TABLE]; 4]> = Aligned(table!("minblep"));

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
    type Motion = Curve;

    const MEMORY: u16 = 56;
    const SHORTEST_RAMP: f32 = 0.2;
    const PEAK: f32 = 2.7;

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
        let mut canvas: Aligned<Canvas> = Aligned([0.0; CHUNK + TAPS]);
        let canvas = &mut canvas.0;
        canvas[..TAPS].copy_from_slice(self.tail.as_flattened());
        while let Some(edge) = edges() {
            let jump = edge.jump;
            for (table, size) in
                TABLES.0.iter().zip([jump.value, jump.slope, jump.curvature, jump.jerk])
            {
                if size != 0.0 {
                    add(simd, canvas, edge, table, size);
                }
            }
        }

        let mut newer = Floats::simd_from(simd, self.wave);
        let mut older = newer;
        for at in vectors(chunk.len()) {
            (older, newer) = (newer, wave(at));
            let residuals: Floats<S> = load(simd, canvas, at);
            chunk.write(at, older.slide::<{ LANES - DELAY }>(newer) + residuals);
        }
        self.wave = ending(older, newer, chunk.len());
        self.tail.as_flattened_mut().copy_from_slice(&canvas[chunk.len()..][..TAPS]);
    }
}

#[inline(always)]
fn add<S: Simd>(simd: S, canvas: &mut Canvas, edge: Edge, table: &[f32; TABLE], size: f32) {
    const { assert!(MARGIN == LANES) };
    let age = (1.0 - edge.time) * SLICES as f32;
    let slice = (age as u32).min(SLICES as u32 - 1);
    let within = Floats::splat(simd, age - slice as f32);
    // The table is read shifted so that the canvas is always written in the same aligned vectors:
    // a load that straddles two recent stores would stall.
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
