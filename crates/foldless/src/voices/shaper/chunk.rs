//! A chunk of a shaper: what `plain` defines, with eight samples in a vector.

use super::cell::{self, CELLS};
use super::curves::Curve;
use super::voice::{DOWN, LIMITS_KEPT, Shaper, TAPS, UP, tamed};
use crate::filters::fir;
use crate::inputs::chunk::Chunk;
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::simd::vectors::*;

/// A chunk of one stream, after a vector whose last lane is the sample before it.
type Stream = Aligned<[f32; LANES + CHUNK]>;
const BEFORE: usize = LANES - 1;

impl<C: Curve> Shaper<C> {
    #[inline(always)]
    pub fn render_chunk<S: Simd>(&mut self, simd: S, chunk: &Chunk, out: &mut [f32]) {
        let len = out.len().min(CHUNK);
        let (mut unshaped, mut limits) =
            ([Aligned([0.0; _]); CELLS], [[0.0; LIMITS_KEPT + CHUNK]; 2]);
        self.bring_up(simd, chunk, len, &mut unshaped);
        for (index, (past, line)) in
            self.limits.iter_mut().zip(&mut limits).enumerate().filter(|_| C::HAS_LIMITS)
        {
            take_in(simd, chunk, 1 + index, len, &mut line[LIMITS_KEPT..]);
            past.prepend(line, len);
        }

        // A sample's cells add to seven values: four that they finish, and three of the next sample.
        let mut sums = [Aligned([0.0; LANES + CHUNK]); CELLS + 3];
        for stream in 0..CELLS {
            for at in vectors(len) {
                let mut values = [Floats::splat(simd, 0.0); 4];
                for (index, value) in (stream + 1..).zip(&mut values) {
                    *value = load(simd, &unshaped[index % CELLS].0, BEFORE + index / CELLS + at);
                }
                let limits =
                    cell::limits(three(simd, &limits[0], at), three(simd, &limits[1], at), stream);
                for (sum, add) in sums[stream..].iter_mut().zip(cell::shape::<C, _>(values, limits))
                {
                    store(
                        add + load::<S, Floats<S>>(simd, &sum.0, LANES + at),
                        &mut sum.0,
                        LANES + at,
                    );
                }
            }
        }
        self.bring_down(simd, &mut sums, out);
    }

    #[inline(always)]
    fn bring_up<S: Simd>(
        &mut self,
        simd: S,
        chunk: &Chunk,
        len: usize,
        streams: &mut [Stream; CELLS],
    ) {
        let mut input = Aligned([0.0; TAPS + CHUNK]);
        take_in(simd, chunk, 0, len, &mut input.0[TAPS..]);
        self.input.prepend(&mut input.0, len);
        for (index, stream) in streams.iter_mut().enumerate() {
            fir::write(
                simd,
                &UP[index..=index],
                &[&input.0[1..]],
                len,
                fir::chunk_of(&mut stream.0),
            );
        }
        for (last, stream) in self.unshaped.iter_mut().zip(&mut streams[1..]) {
            stream.0[BEFORE] = std::mem::replace(last, stream.0[BEFORE + len]);
        }
    }

    #[inline(always)]
    fn bring_down<S: Simd>(&mut self, simd: S, sums: &mut [Stream; CELLS + 3], out: &mut [f32]) {
        let (len, mut shaped) = (out.len().min(CHUNK), [Aligned([0.0; TAPS + CHUNK]); CELLS]);
        for (last, sum) in self.unfinished.iter_mut().zip(&mut sums[CELLS..]) {
            sum.0[BEFORE] = std::mem::replace(last, sum.0[BEFORE + len]);
        }
        for (index, (stream, past)) in shaped.iter_mut().zip(&mut self.shaped).enumerate() {
            for at in vectors(len) {
                let mut sum: Floats<S> = load(simd, &sums[index].0, LANES + at);
                if let Some(earlier) = sums.get(CELLS + index) {
                    sum += load::<S, Floats<S>>(simd, &earlier.0, BEFORE + at);
                }
                store(sum, &mut stream.0, TAPS + at);
            }
            past.prepend(&mut stream.0, len);
        }
        let mut down = Aligned([0.0; CHUNK]);
        fir::write(simd, &DOWN, &shaped.each_ref().map(|stream| &stream.0[1..]), len, &mut down.0);
        for at in vectors(len) {
            store_cut(sane_lanes(load(simd, &down.0, at)), out, at);
        }
    }
}

#[inline(always)]
fn take_in<S: Simd>(simd: S, chunk: &Chunk, index: usize, len: usize, to: &mut [f32]) {
    let signal = chunk.signal(index, len);
    for at in vectors(len) {
        store(tamed(signal.vector(simd, at)), to, at);
    }
}

/// A limit around the samples whose signal is being shaped.
#[inline(always)]
fn three<S: Simd>(simd: S, line: &[f32; LIMITS_KEPT + CHUNK], at: usize) -> [Floats<S>; 3] {
    [load(simd, line, at + 1), load(simd, line, at + 2), load(simd, line, at + 3)]
}
