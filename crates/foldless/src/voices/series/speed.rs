//! How fast a wave's edges pass, which decides how many partials fit under Nyquist.

use crate::inputs::rate::Rate;
use crate::inputs::trace::Trace;
use crate::phase::position::UNIT;
use crate::simd::vectors::*;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Speedometer {
    /// The last speed that was not 0. A wave that stops keeps its partials, and so its value.
    moving: f32,
}

impl Speedometer {
    /// The speed in cycles a sample, for the vector at the start of `samples`.
    #[inline(always)]
    pub fn read<S: Simd>(
        &mut self,
        rate: Rate,
        freq: Floats<S>,
        offset: Trace,
        width: Trace,
        samples: Range<usize>,
    ) -> Floats<S> {
        let simd = freq.token();
        let mut velocity = velocity(rate, freq);
        if !offset.is_still() {
            velocity += sustained(simd, offset, samples.start);
        }
        let mut speed = velocity.abs();
        if !width.is_still() {
            speed = speed.max((velocity - sustained(simd, width, samples.start)).abs());
        }
        if speed.simd_eq(0.0).any_true() {
            speed = Floats::simd_from(simd, self.fill_stops(speed.to_array()));
        }
        self.moving = speed[(samples.len() - 1).min(LANES - 1)];
        speed
    }

    /// The speed at a constant freq, with still phase and width inputs.
    #[inline(always)]
    pub fn read_steady<S: Simd>(&mut self, simd: S, rate: Rate, freq: f32) -> Floats<S> {
        let speed = velocity(rate, Floats::splat(simd, freq)).abs()[0];
        if speed != 0.0 {
            self.moving = speed;
        }
        Floats::splat(simd, self.moving)
    }

    #[cold]
    fn fill_stops(&self, speeds: [f32; LANES]) -> [f32; LANES] {
        let mut moving = self.moving;
        speeds.map(|speed| {
            moving = if speed == 0.0 { moving } else { speed };
            moving
        })
    }
}

/// The freq input in cycles a sample.
#[inline(always)]
fn velocity<S: Simd>(rate: Rate, freq: Floats<S>) -> Floats<S> {
    // Rounds what is too slow to move the accumulator to 0, before it can become denormal.
    (only(freq.abs().simd_ge(1e-15), freq) * rate.period as f32).max(-1.0).min(1.0)
}

/// The velocity that a track has kept up for two samples. A lone jump, such as a new float in Pd,
/// has none: taking it for speed would drop most partials for one sample, which is a click.
#[inline(always)]
fn sustained<S: Simd>(simd: S, track: Trace, at: usize) -> Floats<S> {
    let middle = track.vector(simd, at, 1);
    let (older, newer) = (middle - track.vector(simd, at, 2), track.vector(simd, at, 0) - middle);
    let nearest_zero = older.min(newer).max(older.max(newer).min(0));
    nearest_zero.to_float::<Floats<S>>() * UNIT
}
