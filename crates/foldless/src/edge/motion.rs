//! How a position moves between two samples: one such *interval* in each lane.
//!
//! Time runs from -0.5 at the first sample to 0.5 at the second.

use super::jet::Jet;
use super::polynomial::{Polynomial, QUINTIC, Stencil, roughness};
use crate::phase::{CYCLE, UNIT};
use crate::simd::*;
use crate::track::Around;

/// How exactly a kernel needs its edges timed.
pub(crate) trait Timing {
    /// Whether motion bends between samples, and so the kernel renders jumps in curvature.
    const CURVED: bool;
    /// How many samples the edges lag the inputs, to see what comes after them.
    const LAG: usize;
    /// How many of those samples only the sync input needs.
    const SPARE: usize;
}

/// On a straight line from one sample to the next. It needs no look-ahead.
pub(crate) struct Line;

impl Timing for Line {
    const CURVED: bool = false;
    const LAG: usize = 0;
    const SPARE: usize = 0;
}

/// On a polynomial through eight samples. Under modulation it is an edge's *time* that limits how
/// clean the wave is: a straight line misplaces it enough to alias at about -55 dB.
pub(crate) struct Curve;

impl Timing for Curve {
    const CURVED: bool = true;
    const LAG: usize = 4;
    const SPARE: usize = 1;
}

/// A constant frequency is off its line by less than this, from the rounding of its positions.
const STRAIGHT: i32 = 16;

#[derive(Clone, Copy)]
pub(super) struct Motion<S: Simd> {
    /// The position at the first sample.
    pub start: Ints<S>,
    /// From there to the second.
    pub step: Ints<S>,
    /// Cycles travelled since the first sample.
    pub travel: Polynomial<S, 6>,
    /// The lanes where that is more than a line...
    pub bent: Mask<S>,
    /// ...and whether there are any.
    pub bends: bool,
}

impl<S: Simd> Motion<S> {
    #[inline(always)]
    fn line(start: Ints<S>, step: Ints<S>) -> Self {
        let mut travel = Polynomial::zero(start.token());
        let speed = step.to_float::<Floats<S>>() * UNIT;
        (travel.0[0], travel.0[1]) = (speed * 0.5, speed);
        Self { start, step, travel, bent: Mask::splat(start.token(), false), bends: false }
    }

    #[inline(always)]
    pub fn still(simd: S, level: i32) -> Self {
        Self::line(Ints::splat(simd, level), Ints::splat(simd, 0))
    }

    /// Between the middle two of these samples.
    #[inline(always)]
    pub fn through<T: Timing>(samples: &Around<S>) -> Self {
        Self::fitted::<T>(samples, Mask::splat(samples[3].token(), false))
    }

    /// The same for a width. Between two samples at a limit it is clipped, so it stays there.
    #[inline(always)]
    pub fn of_width<T: Timing>(samples: &Around<S>) -> Self {
        let (start, end) = (samples[3], samples[4]);
        Self::fitted::<T>(samples, (start ^ end | start & (CYCLE - 1)).simd_eq(0))
    }

    /// The `flat` lanes keep to the line, whatever the samples around them do.
    #[inline(always)]
    fn fitted<T: Timing>(samples: &Around<S>, flat: Mask<S>) -> Self {
        let (start, end) = (samples[3], samples[4]);
        let (simd, step) = (start.token(), end - start);
        let line = Self::line(start, step);
        if !T::CURVED {
            return line;
        }
        let speed = line.travel.0[1];

        // Only what is off the line is fitted, which keeps the precision of the positions.
        let (mut pairs, mut off_line) = ([[speed; 2]; 3], Ints::splat(simd, 0));
        let mut reach = off_line;
        for (out, pair) in pairs.iter_mut().enumerate() {
            reach += step;
            let earlier = samples[2 - out] - (start - reach);
            let later = samples[5 + out] - (end + reach);
            off_line |= earlier.abs() | later.abs();
            let (earlier, later): (Floats<S>, Floats<S>) = (earlier.to_float(), later.to_float());
            *pair = [later + earlier, later - earlier];
        }
        let straight = (off_line & -STRAIGHT).simd_eq(0) | flat;
        if straight.all_true() {
            return line;
        }
        let bend = Polynomial::fit(&const { scaled(QUINTIC, UNIT) }, &pairs);
        // Across a jump or a sudden start the polynomial rings, and would invent edges.
        let Polynomial([_, slope, square, cube, ..]) = bend;
        let size = square.abs().mul_add(2.0, cube.abs().mul_add(6.0, (slope + speed).abs() * 0.25));
        let bent = (roughness(&pairs) * UNIT).simd_le(size) & !straight;
        // As a branch, which is predicted, this spares what follows the wait for that test.
        let mut travel = bend;
        if !bent.all_true() {
            travel = bend.zip(
                &bend,
                #[inline(always)]
                |bend, _| only(bent, bend),
            );
        }
        travel.0[0] += speed * 0.5;
        travel.0[1] += speed;
        Self { travel, bent, bends: bent.any_true(), ..line }
    }

    /// In cycles from where it starts.
    #[inline(always)]
    pub fn jet(&self, time: Floats<S>) -> Jet<S> {
        let Polynomial([middle, speed, ..]) = self.travel;
        if self.bends {
            self.travel.jet(time)
        } else {
            Jet::line(speed.mul_add(time, middle), speed)
        }
    }

    /// How far it has moved by then, as a position: exactly so at both samples.
    #[inline(always)]
    pub fn moved(&self, time: Floats<S>) -> Ints<S> {
        let between: Ints<S> = (self.jet(time).value * CYCLE as f32).to_int();
        time.simd_eq(0.5).select(self.step, between & time.simd_gt(-0.5).to_vector())
    }
}

const fn scaled(mut stencil: Stencil<6>, scale: f32) -> Stencil<6> {
    let mut index = 0;
    while index < 24 {
        stencil[index / 6][index % 6] *= scale;
        index += 1;
    }
    stencil
}
