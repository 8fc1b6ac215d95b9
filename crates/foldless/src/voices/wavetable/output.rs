//! The last stage of either path: a filter with MinBlep's response in the band.

use crate::filters::fir;
use crate::inputs::history::History;
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::LOUDEST;

pub const TAPS: usize = 24;

pub static DIRECT: [[f32; TAPS]; 1] = table!("direct_filter");
pub static DECIMATOR: [[f32; TAPS]; 2] = table!("decimator");

/// A chunk of samples, with room for those before it.
#[repr(align(32))]
pub struct Stream([f32; TAPS + CHUNK]);

impl Stream {
    pub const SILENT: Self = Self([0.0; _]);

    #[inline(always)]
    pub fn chunk(&mut self) -> &mut [f32; CHUNK] {
        fir::chunk_of(&mut self.0)
    }

    /// Scales it by a smooth step along a ramp.
    #[inline(always)]
    pub fn fade<S: Simd>(&mut self, simd: S, start: f32, step: f32) {
        for at in vectors(CHUNK) {
            let share = ramp(simd, start, step, at).within(0.0, 1.0).smooth_step();
            store(share * load::<S, Floats<S>>(simd, self.chunk(), at), self.chunk(), at);
        }
    }
}

#[derive(Clone, Debug)]
pub struct Output<const STREAMS: usize>([History<f32, TAPS>; STREAMS]);

impl<const STREAMS: usize> Default for Output<STREAMS> {
    fn default() -> Self {
        Self(std::array::from_fn(|_| History::default()))
    }
}

impl<const STREAMS: usize> Output<STREAMS> {
    /// `afresh`, it forgets the past, and takes the first sample to have always been there.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        weights: &[[f32; TAPS]; STREAMS],
        streams: &mut [Stream; STREAMS],
        (len, afresh): (usize, bool),
        out: &mut [f32; CHUNK],
    ) {
        for stream in streams.iter_mut().map(Stream::chunk) {
            for at in vectors(len.min(CHUNK)) {
                // A table in a host's buffer can be overwritten with anything.
                let tamed =
                    sane_lanes(load(simd, stream, at)).within(-16.0 * LOUDEST, 16.0 * LOUDEST);
                store(tamed, stream, at);
            }
        }
        if afresh {
            self.0.fill(History([streams[0].chunk()[0]; _]));
        }
        for (past, stream) in self.0.iter_mut().zip(&mut *streams) {
            past.prepend(&mut stream.0, len.min(CHUNK));
        }
        fir::run(simd, weights, &streams.each_ref().map(|stream| &stream.0[1..]), len, out);
    }
}
