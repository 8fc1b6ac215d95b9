//! The angles that the closed forms are written in, and two ways to get them.

use super::memo::{Vectors, visit_fields};
use super::partials::Partials;
use crate::phase::accumulator::FINE_BITS;
use crate::phase::position::CYCLE_BITS;
use crate::simd::math::{cos_pi_small, sin_cos_pi, sin_pi_small};
use crate::simd::vectors::*;

const WHOLE_TURN: f32 = (1u64 << 32) as f32;

/// A position in 2^32 units a cycle: signed, from the nearest start of a cycle.
#[inline(always)]
pub fn turn<S: Simd>(position: Ints<S>) -> Ints<S> {
    position << (32 - CYCLE_BITS)
}

/// The same in cycles, -0.5..0.5. It is never quite 0, where every closed form is 0/0.
#[inline(always)]
pub fn cycles<S: Simd>(turn: Ints<S>) -> Floats<S> {
    turn.to_float::<Floats<S>>().mul_add(1.0 / WHOLE_TURN, 1e-16)
}

/// For a phase of θ radians: the sine and cosine of θ/2 and of mθ.
/// A cycle later all four have changed sign, so only their products in pairs are periodic.
#[derive(Clone, Copy)]
pub struct Angles<S: Simd> {
    pub half_sin: Floats<S>,
    pub half_cos: Floats<S>,
    pub top_sin: Floats<S>,
    pub top_cos: Floats<S>,
}

impl<S: Simd> Vectors<S> for Angles<S> {
    visit_fields!(half_sin, half_cos, top_sin, top_cos);
}

impl<S: Simd> Angles<S> {
    /// From θ/2 and mθ, both over π.
    #[inline(always)]
    pub fn new(half: Floats<S>, top: Floats<S>) -> Self {
        let (top_sin, top_cos) = sin_cos_pi(top);
        Self { half_sin: sin_pi_small(half), half_cos: cos_pi_small(half), top_sin, top_cos }
    }

    #[inline(always)]
    pub fn at(partials: &Partials<S>, turn: Ints<S>) -> Self {
        // The integer product wraps exactly, however many partials there are.
        let top_turn: Floats<S> =
            (partials.top.to_int::<Ints<S>>() * turn + (turn >> 1)).to_float();
        Self::new(cycles(turn), top_turn * (2.0 / WHOLE_TURN))
    }

    #[inline(always)]
    fn plus(&self, step: &Self) -> Self {
        Self {
            half_sin: self.half_sin.mul_add(step.half_cos, self.half_cos * step.half_sin),
            half_cos: self.half_cos.mul_sub(step.half_cos, self.half_sin * step.half_sin),
            top_sin: self.top_sin.mul_add(step.top_cos, self.top_cos * step.top_sin),
            top_cos: self.top_cos.mul_sub(step.top_cos, self.top_sin * step.top_sin),
        }
    }

    /// cos Nθ.
    #[inline(always)]
    pub fn last_cos(&self) -> Floats<S> {
        self.top_cos.mul_add(self.half_cos, self.top_sin * self.half_sin)
    }
}

/// Follows one edge of a wave through a chunk, a vector at a time.
pub trait Follower<S: Simd>: Copy {
    fn angles(&mut self, partials: &Partials<S>, position: Ints<S>) -> Angles<S>;
}

/// Works out each vector's angles from its positions.
#[derive(Clone, Copy)]
pub struct Afresh;

impl<S: Simd> Follower<S> for Afresh {
    #[inline(always)]
    fn angles(&mut self, partials: &Partials<S>, position: Ints<S>) -> Angles<S> {
        Angles::at(partials, turn(position))
    }
}

/// At a constant frequency, turns the last vector's angles on: a fifth of the work. It starts
/// afresh in each chunk, so its rounding errors stay near 1e-6.
#[derive(Clone, Copy)]
pub struct Rotating<S: Simd> {
    stride: Angles<S>,
    last: Option<Angles<S>>,
}

impl<S: Simd> Rotating<S> {
    /// The angles' step from one vector to the next, given the accumulator's step a sample.
    #[inline(always)]
    pub fn stride(partials: &Partials<S>, increment: i64) -> Angles<S> {
        let surplus_bits = CYCLE_BITS + FINE_BITS - 32;
        let turn = (increment * LANES as i64 + (1 << (surplus_bits - 1))) >> surplus_bits;
        Angles::at(partials, Ints::splat(partials.top.token(), turn as i32))
    }

    #[inline(always)]
    pub fn new(stride: Angles<S>) -> Self {
        Self { stride, last: None }
    }
}

impl<S: Simd> Follower<S> for Rotating<S> {
    #[inline(always)]
    fn angles(&mut self, partials: &Partials<S>, position: Ints<S>) -> Angles<S> {
        *self.last.insert(match &self.last {
            Some(last) => last.plus(&self.stride),
            None => Angles::at(partials, turn(position)),
        })
    }
}
