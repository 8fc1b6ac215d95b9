//! Which partials a wave has, and the angles that the closed forms are written in.

use crate::math::{cos_pi_small, sin_cos_pi, sin_pi_small};
use crate::phase::CYCLE_BITS;
use crate::simd::*;

/// Below this speed the count stops growing, at 2^22, so that it and a half is exact in `f32`.
pub(super) const SLOWEST: f32 = 1.0 / (1 << 23) as f32;

/// Partials 1 to N, of which the last may be fading.
#[derive(Clone, Copy)]
pub(crate) struct Partials<S: Simd> {
    count: Ints<S>,
    /// N, at least 1.
    pub top: Floats<S>,
    /// m = N + 1/2.
    pub order: Floats<S>,
    /// How much of partial N is faded out, 0..=1.
    pub faded: Floats<S>,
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
        let count: Ints<S> = most.max(1.0).to_int();
        let top: Floats<S> = count.to_float();
        // A partial fades on its way to Nyquist, so that none ever switches on or off: over the
        // spacing of the partials, or the top tenth of the band if that is less.
        let fade = ((room - top) * (speed * 20.0).max(1.0)).max(0.0).min(1.0);
        let mut gain = fade * fade * fade.mul_add(-2.0, 3.0);
        if let Some(limit) = limit {
            gain *= (limit - (top - 1.0)).max(0.0).min(1.0);
        }
        Self { count, top, order: top + 0.5, faded: -gain + 1.0 }
    }

    /// The angles at a phase given in 2^32 units a cycle.
    #[inline(always)]
    pub fn angles(&self, turn: Ints<S>) -> Angles<S> {
        // The integer product wraps exactly, however many partials there are.
        let top_turn: Floats<S> = (self.count * turn + (turn >> 1)).to_float();
        Angles::new(cycles(turn), top_turn * (2.0 / WHOLE_TURN))
    }
}

const WHOLE_TURN: f32 = (1u64 << 32) as f32;

/// A position in 2^32 units a cycle: signed, from the nearest start of a cycle.
#[inline(always)]
pub(super) fn turn<S: Simd>(position: Ints<S>) -> Ints<S> {
    position << (32 - CYCLE_BITS)
}

/// The same in cycles, -0.5..0.5. It is never quite 0, where every closed form is 0/0.
#[inline(always)]
pub(super) fn cycles<S: Simd>(turn: Ints<S>) -> Floats<S> {
    turn.to_float::<Floats<S>>().mul_add(1.0 / WHOLE_TURN, 1e-16)
}

/// For a phase of θ radians: the sine and cosine of θ/2 and of mθ.
#[derive(Clone, Copy)]
pub(crate) struct Angles<S: Simd> {
    pub half_sin: Floats<S>,
    pub half_cos: Floats<S>,
    pub top_sin: Floats<S>,
    pub top_cos: Floats<S>,
}

impl<S: Simd> Angles<S> {
    /// From θ/2 and mθ, both over π.
    #[inline(always)]
    pub fn new(half: Floats<S>, top: Floats<S>) -> Self {
        let (top_sin, top_cos) = sin_cos_pi(top);
        Self { half_sin: sin_pi_small(half), half_cos: cos_pi_small(half), top_sin, top_cos }
    }

    /// sin Nθ.
    #[inline(always)]
    pub fn last_sin(&self) -> Floats<S> {
        self.top_sin * self.half_cos - self.top_cos * self.half_sin
    }

    /// cos Nθ.
    #[inline(always)]
    pub fn last_cos(&self) -> Floats<S> {
        self.top_cos.mul_add(self.half_cos, self.top_sin * self.half_sin)
    }
}
