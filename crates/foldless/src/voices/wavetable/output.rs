//! The last stage of both paths: filters with MinBlep's response in the band, and the fade between them.

use super::motion::LATE;
use crate::filters::fir;
use crate::inputs::history::History;
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::LOUDEST;

const TAPS: usize = 24;
/// The direct path plays the inputs as they come, so its samples wait here to be as late as the others.
const KEPT: usize = (TAPS + LATE).next_multiple_of(LANES);

static DIRECT: [[f32; TAPS]; 1] = table!("direct_filter");
static DECIMATOR: [[f32; TAPS]; 2] = table!("decimator");

/// A chunk of samples, with room for those before it.
#[repr(align(32))]
pub struct Stream([f32; KEPT + CHUNK]);

impl Stream {
    pub const SILENT: Self = Self([0.0; _]);

    #[inline(always)]
    pub fn chunk(&mut self) -> &mut [f32; CHUNK] {
        fir::chunk_of(&mut self.0)
    }

    /// Takes in its past, or `afresh` takes its first sample to have always been there.
    #[inline(always)]
    fn join(&mut self, past: &mut History<f32, KEPT>, len: usize, afresh: bool) {
        if afresh {
            past.0.fill(self.0[KEPT]);
        }
        self.0[..KEPT].copy_from_slice(&past.0);
        past.0.copy_from_slice(&self.0[len..len + KEPT]);
    }

    /// Scales `len` samples from `first` on by a smooth step along a ramp, and keeps them so.
    #[inline(always)]
    fn fade<S: Simd>(
        &mut self,
        simd: S,
        past: &mut History<f32, KEPT>,
        [first, len]: [usize; 2],
        [start, step]: [f32; 2],
    ) {
        for at in vectors(len) {
            let inside = lane_numbers(simd).simd_lt((len - at) as i32);
            let share = inside.select(
                ramp(simd, start, step, at).within(0.0, 1.0).smooth_step(),
                Floats::splat(simd, 1.0),
            );
            store(share * load::<S, Floats<S>>(simd, &self.0, first + at), &mut self.0, first + at);
        }
        past.0.copy_from_slice(&self.0[len..len + KEPT]);
    }

    /// What a filter needs, to play it this many samples late.
    #[inline(always)]
    fn delayed(&self, delay: usize) -> &[f32] {
        &self.0[KEPT + 1 - TAPS - delay..]
    }
}

#[derive(Clone, Debug, Default)]
pub struct Output {
    direct: History<f32, KEPT>,
    modulated: [History<f32, KEPT>; 2],
}

impl Output {
    /// Plays the direct path alone.
    #[inline(always)]
    pub fn direct<S: Simd>(&mut self, simd: S, stream: &mut Stream, afresh: bool, out: &mut [f32]) {
        stream.join(&mut self.direct, out.len().min(CHUNK), afresh);
        finish(simd, &DIRECT, &[stream.delayed(LATE)], out);
    }

    /// Plays the modulated path, and any direct one, given the ramp of the first one's share.
    #[inline(always)]
    pub fn modulated<S: Simd>(
        &mut self,
        simd: S,
        [middles, ends]: &mut [Stream; 2],
        direct: Option<(&mut Stream, [f32; 2])>,
        afresh: bool,
        out: &mut [f32],
    ) {
        let (len, [past_middles, past_ends]) = (out.len().min(CHUNK), &mut self.modulated);
        middles.join(past_middles, len, afresh);
        ends.join(past_ends, len, afresh);
        let Some((direct, [start, step])) = direct else {
            return finish(simd, &DECIMATOR, &[middles.delayed(0), ends.delayed(0)], out);
        };
        direct.join(&mut self.direct, len, false);
        direct.fade(simd, &mut self.direct, [KEPT - LATE, len], [1.0 - start, -step]);
        middles.fade(simd, past_middles, [KEPT, len], [start - 0.5 * step, step]);
        ends.fade(simd, past_ends, [KEPT, len], [start, step]);
        let weights = [DIRECT[0], DECIMATOR[0], DECIMATOR[1]];
        finish(simd, &weights, &[direct.delayed(LATE), middles.delayed(0), ends.delayed(0)], out);
    }
}

#[inline(always)]
fn finish<S: Simd>(simd: S, weights: &[[f32; TAPS]], streams: &[&[f32]], out: &mut [f32]) {
    fir::run(
        simd,
        weights,
        streams,
        out.len(),
        #[inline(always)]
        move |at, sum| {
            // A table in a host's buffer can be overwritten with anything.
            store_cut(sane_lanes(sum).within(-16.0 * LOUDEST, 16.0 * LOUDEST), out, at);
        },
    );
}
