//! The waves made from an impulse train.

use super::angles::{Afresh, Angles, Follower, turn};
use super::integral::Integral;
use super::partials::{Partials, SLOWEST};
use super::train::{Blit, Train};
use super::wave::{Spectrum, Wave};
use crate::edges::{triangle, waves::Wave as _};
use crate::phase::position::{CYCLE, UNIT};
use crate::simd::vectors::*;
use std::f32::consts::{PI, TAU};
use std::marker::PhantomData;

/// The train itself, with unit area a cycle: a thin buzz.
#[derive(Clone, Debug, Default)]
pub struct Impulse;

/// Its partials, and half the height of each.
impl<S: Simd> Spectrum<S> for (Partials<S>, Floats<S>) {
    #[inline(always)]
    fn partials(&self) -> &Partials<S> {
        &self.0
    }
}

impl Wave for Impulse {
    const HAS_WIDTH: bool = false;
    const HAS_TONE: bool = true;
    const FOLLOWS: bool = false;

    type Train = Blit;
    type Spectrum<S: Simd> = (Partials<S>, Floats<S>);

    /// The same partial is fading throughout.
    #[inline(always)]
    fn drifts_evenly(from: f32, to: f32) -> bool {
        from.ceil() == to.ceil()
    }

    #[inline(always)]
    fn spectrum<S: Simd>(speed: Floats<S>, harmonics: Floats<S>) -> Self::Spectrum<S> {
        (Partials::new(speed, Some(harmonics)), speed)
    }

    #[inline(always)]
    fn sample<S: Simd>(
        (partials, speed): &Self::Spectrum<S>,
        phase: Ints<S>,
        _: Ints<S>,
        _: &mut [impl Follower<S>; 2],
    ) -> Floats<S> {
        // A quarter of a unit off the impulse, the quotient is its own limit.
        let angles = Angles::at(partials, turn(phase) | 2);
        (Blit::height(&(), &angles) - partials.faded * angles.last_cos() * 2.0) * *speed
    }
}

/// The train less its mean, over the number of its partials: a peak of 1 at any pitch.
#[derive(Clone, Debug, Default)]
pub struct Buzz;

impl Wave for Buzz {
    const HAS_WIDTH: bool = false;
    const HAS_TONE: bool = true;
    const FOLLOWS: bool = false;

    type Train = Blit;
    type Spectrum<S: Simd> = (Partials<S>, Floats<S>);

    #[inline(always)]
    fn drifts_evenly(_: f32, _: f32) -> bool {
        false
    }

    #[inline(always)]
    fn spectrum<S: Simd>(speed: Floats<S>, harmonics: Floats<S>) -> Self::Spectrum<S> {
        let harmonics = harmonics.max(1.0);
        let height = speed.max(SLOWEST).max(Floats::splat(speed.token(), 0.5) / harmonics).min(0.5);
        (Partials::new(speed, Some(harmonics)), height)
    }

    #[inline(always)]
    fn sample<S: Simd>(
        spectrum @ (_, height): &Self::Spectrum<S>,
        phase: Ints<S>,
        width: Ints<S>,
        followers: &mut [impl Follower<S>; 2],
    ) -> Floats<S> {
        (Impulse::sample(spectrum, phase, width, followers) - *height).max(-1.0).min(1.0)
    }
}

/// The integral of a train, less its mean.
#[derive(Clone, Debug, Default)]
pub struct Saw<T>(PhantomData<T>);

impl<T: Train> Wave for Saw<T> {
    const HAS_WIDTH: bool = false;

    type Train = T;
    type Spectrum<S: Simd> = Integral<S, T, 4>;

    #[inline(always)]
    fn spectrum<S: Simd>(speed: Floats<S>, tone: Floats<S>) -> Self::Spectrum<S> {
        Integral::new(speed, tone)
    }

    #[inline(always)]
    fn sample<S: Simd>(
        integral: &Self::Spectrum<S>,
        phase: Ints<S>,
        _: Ints<S>,
        [wrap, _]: &mut [impl Follower<S>; 2],
    ) -> Floats<S> {
        integral.saw(phase, wrap)
    }
}

/// The integral of two opposite trains a width apart.
#[derive(Clone, Debug, Default)]
pub struct Square<T>(PhantomData<T>);

impl<T: Train> Wave for Square<T> {
    const HAS_WIDTH: bool = true;

    type Train = T;
    type Spectrum<S: Simd> = Integral<S, T, 4>;

    #[inline(always)]
    fn spectrum<S: Simd>(speed: Floats<S>, tone: Floats<S>) -> Self::Spectrum<S> {
        Saw::<T>::spectrum(speed, tone)
    }

    #[inline(always)]
    fn sample<S: Simd>(
        integral: &Self::Spectrum<S>,
        phase: Ints<S>,
        width: Ints<S>,
        [wrap, fall]: &mut [impl Follower<S>; 2],
    ) -> Floats<S> {
        let mean = width.to_float::<Floats<S>>().mul_add(2.0 * UNIT, -1.0);
        integral.saw(phase - width, fall) - integral.saw(phase, wrap) + mean
    }
}

/// The integral of the square.
#[derive(Clone, Debug, Default)]
pub struct Tri;

impl Wave for Tri {
    const HAS_WIDTH: bool = true;
    const FOLLOWS: bool = false;

    type Train = Blit;
    type Spectrum<S: Simd> = Integral<S, Blit, 5>;

    #[inline(always)]
    fn spectrum<S: Simd>(speed: Floats<S>, tone: Floats<S>) -> Self::Spectrum<S> {
        Integral::new(speed, tone)
    }

    #[inline(always)]
    fn sample<S: Simd>(
        integral: &Self::Spectrum<S>,
        phase: Ints<S>,
        width: Ints<S>,
        _: &mut [impl Follower<S>; 2],
    ) -> Floats<S> {
        // The shorter side, from the trough: negative when it is the falling one.
        let side = width.simd_gt(CYCLE / 2).select(width - CYCLE, width);
        let short = side.abs().to_float::<Floats<S>>() * UNIT;
        let long = -short + 1.0;
        // Dividing by a side under a radian of the top partial would magnify rounding errors.
        let narrow = (short * integral.partials().order).simd_lt(1.0 / TAU);
        let mut wave = Floats::splat(phase.token(), 0.0);
        if !narrow.all_true() {
            let missing =
                integral.parabola_remainder(phase) - integral.parabola_remainder(phase - width);
            wave = triangle::Tri::values(phase, width)
                + missing / (short.max(UNIT) * long * (PI * PI));
        }
        if narrow.any_true() {
            // The triangle is also the saw's mean over that side: two Gauss points do for it.
            let mut sum = Floats::splat(phase.token(), 0.0);
            for node in [0.211_324_87, 0.788_675_1] {
                let back: Ints<S> = (side.to_float::<Floats<S>>() * node).to_int();
                sum += integral.saw(phase - back, &mut Afresh);
            }
            let sign = (width - CYCLE / 2).to_float::<Floats<S>>();
            wave = narrow.select(sum / (long + long).copysign(sign), wave);
        }
        wave
    }
}
