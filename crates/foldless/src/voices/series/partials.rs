//! Which partials a wave has.

use super::memo::{Vectors, visit_fields};
use crate::simd::vectors::*;

/// Below this speed the count stops growing, at 2^22, so that it and a half is exact in `f32`.
pub const SLOWEST: f32 = 1.0 / (1 << 23) as f32;

/// Partials 1 to N, of which the last may be fading.
#[derive(Clone, Copy)]
pub struct Partials<S: Simd> {
    /// N, at least 1.
    pub top: Floats<S>,
    /// m = N + 1/2.
    pub order: Floats<S>,
    /// How much of partial N is faded out, 0..=1.
    pub faded: Floats<S>,
}

impl<S: Simd> Vectors<S> for Partials<S> {
    visit_fields!(top, order, faded);
}

impl<S: Simd> Partials<S> {
    /// Those under Nyquist, and no more than `limit`.
    #[inline(always)]
    pub fn new(speed: Floats<S>, limit: Option<Floats<S>>) -> Self {
        let speed = speed.max(SLOWEST);
        let room = Floats::splat(speed.token(), 0.5) / speed;
        let most = match limit {
            Some(limit) => room.min(limit.ceil()),
            None => room,
        };
        let top: Floats<S> = most.max(1.0).to_int::<Ints<S>>().to_float();
        // A partial fades on its way to Nyquist, so that none ever switches on or off: over the
        // spacing of the partials, or the top tenth of the band if that is less.
        let fade = ((room - top) * (speed * 20.0).max(1.0)).max(0.0).min(1.0);
        let mut gain = fade * fade * fade.mul_add(-2.0, 3.0);
        if let Some(limit) = limit {
            gain *= (limit - (top - 1.0)).max(0.0).min(1.0);
        }
        Self { top, order: top + 0.5, faded: -gain + 1.0 }
    }
}
