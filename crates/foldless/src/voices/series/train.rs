//! The two closed-form impulse trains: 1 + 2 Σ a^k cos kθ over partials 1 to N.

use super::angles::Angles;
use super::memo::{Vectors, visit_fields};
use super::partials::{Partials, SLOWEST};
use crate::simd::math::{angle, exp_m1, ln};
use crate::simd::vectors::*;
use std::f32::consts::FRAC_PI_2;

/// A way for partials to fall off.
pub trait Train {
    const HAS_TONE: bool;

    type Decay<S: Simd>: Vectors<S>;

    /// The work on the tone input that does not depend on the speed.
    #[inline(always)]
    fn tone<S: Simd>(input: Floats<S>) -> Floats<S> {
        input
    }

    fn decay<S: Simd>(partials: &Partials<S>, speed: Floats<S>, tone: Floats<S>) -> Self::Decay<S>;

    /// -ln(a) / 2, a^N and a^m, unless a is 1.
    fn powers<S: Simd>(decay: &Self::Decay<S>) -> Option<[Floats<S>; 3]>;

    /// The train itself.
    fn height<S: Simd>(decay: &Self::Decay<S>, angles: &Angles<S>) -> Floats<S>;

    /// Half the integral of the train from 0 to |θ|, if its partials never ended.
    fn endless_integral<S: Simd>(decay: &Self::Decay<S>, angles: &Angles<S>) -> Floats<S>;
}

/// Equal partials (Stilson and Smith 1996): as bright as the band allows.
#[derive(Clone, Debug, Default)]
pub struct Blit;

impl Train for Blit {
    const HAS_TONE: bool = false;

    type Decay<S: Simd> = ();

    #[inline(always)]
    fn decay<S: Simd>(_: &Partials<S>, _: Floats<S>, _: Floats<S>) {}

    #[inline(always)]
    fn powers<S: Simd>(_: &()) -> Option<[Floats<S>; 3]> {
        None
    }

    #[inline(always)]
    fn height<S: Simd>(_: &(), angles: &Angles<S>) -> Floats<S> {
        angles.top_sin / angles.half_sin
    }

    #[inline(always)]
    fn endless_integral<S: Simd>(_: &(), angles: &Angles<S>) -> Floats<S> {
        Floats::splat(angles.half_sin.token(), FRAC_PI_2)
    }
}

/// exp(-2 × this) is 0 for all purposes.
const SILENT: f32 = 10.0;

/// A geometric series (Moorer 1976): partial k has gain a^k, with a = bright^(2/P).
#[derive(Clone, Debug, Default)]
pub struct Dsf;

#[derive(Clone, Copy)]
pub struct Geometric<S: Simd> {
    powers: [Floats<S>; 3],
    /// 1 - a, kept apart from a because it is tiny at low pitch.
    loss: Floats<S>,
    /// 2 a^(N+1).
    beyond: Floats<S>,
}

impl<S: Simd> Vectors<S> for Geometric<S> {
    visit_fields!(powers, loss, beyond);
}

impl Train for Dsf {
    const HAS_TONE: bool = true;

    type Decay<S: Simd> = Geometric<S>;

    /// -ln(bright), or for 0 enough to silence any speed.
    #[inline(always)]
    fn tone<S: Simd>(bright: Floats<S>) -> Floats<S> {
        let darkness = -ln(bright.max(f32::MIN_POSITIVE).min(1.0));
        bright.simd_gt(0.0).select(darkness, Floats::splat(bright.token(), SILENT / SLOWEST))
    }

    #[inline(always)]
    fn decay<S: Simd>(
        partials: &Partials<S>,
        speed: Floats<S>,
        darkness: Floats<S>,
    ) -> Geometric<S> {
        let rate = (darkness * speed.max(SLOWEST)).min(SILENT);
        let root_loss = -exp_m1(-rate);
        let last = exp_m1((rate * partials.top).min(SILENT) * -2.0) + 1.0;
        let middle = last - last * root_loss;
        Geometric {
            powers: [rate, last, middle],
            loss: root_loss * (-root_loss + 2.0),
            beyond: (middle - middle * root_loss) * 2.0,
        }
    }

    #[inline(always)]
    fn powers<S: Simd>(decay: &Geometric<S>) -> Option<[Floats<S>; 3]> {
        Some(decay.powers)
    }

    #[inline(always)]
    fn height<S: Simd>(decay: &Geometric<S>, angles: &Angles<S>) -> Floats<S> {
        // Moorer's sum, in half angles and 1 - a: as a nears 1 it turns smoothly into Blit's.
        let (loss, sum) = (decay.loss, -decay.loss + 2.0);
        let ripple =
            sum * angles.half_sin * angles.top_sin - loss * angles.half_cos * angles.top_cos;
        let spread =
            (angles.half_sin * angles.half_sin).mul_add(loss.mul_add(-4.0, 4.0), loss * loss);
        decay.beyond.mul_add(ripple, loss * sum) / spread
    }

    #[inline(always)]
    fn endless_integral<S: Simd>(decay: &Geometric<S>, angles: &Angles<S>) -> Floats<S> {
        let rise = (-decay.loss + 2.0) * angles.half_sin.abs();
        angle(decay.loss * angles.half_cos.abs(), rise.max(1e-20))
    }
}
