//! A quantity with its first three derivatives by time in samples, in each lane.

use crate::simd::*;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy)]
pub(crate) struct Jet<S: Simd> {
    pub value: Floats<S>,
    pub slope: Floats<S>,
    pub curvature: Floats<S>,
    pub jerk: Floats<S>,
}

impl<S: Simd> Jet<S> {
    #[inline(always)]
    pub fn line(value: Floats<S>, slope: Floats<S>) -> Self {
        let zero = Floats::splat(value.token(), 0.0);
        Self { value, slope, curvature: zero, jerk: zero }
    }

    /// Changes each derivative, and keeps the value.
    #[inline(always)]
    fn map_derivatives(self, change: impl Fn(Floats<S>) -> Floats<S>) -> Self {
        Self {
            value: self.value,
            slope: change(self.slope),
            curvature: change(self.curvature),
            jerk: change(self.jerk),
        }
    }

    /// With each derivative clipped to `±limit`.
    #[inline(always)]
    pub fn limited(self, limit: Floats<S>) -> Self {
        self.map_derivatives(
            #[inline(always)]
            |derivative| derivative.max(-limit).min(limit),
        )
    }

    /// Its derivatives in these lanes, and else nothing.
    #[inline(always)]
    pub fn derivatives_in(self, lanes: Mask<S>) -> Self {
        Self { value: Floats::splat(self.value.token(), 0.0), ..self }.map_derivatives(
            #[inline(always)]
            |derivative| only(lanes, derivative),
        )
    }
}

impl<S: Simd> Add for Jet<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slope: self.slope + other.slope,
            curvature: self.curvature + other.curvature,
            jerk: self.jerk + other.jerk,
        }
    }
}

impl<S: Simd> Sub for Jet<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            value: self.value - other.value,
            slope: self.slope - other.slope,
            curvature: self.curvature - other.curvature,
            jerk: self.jerk - other.jerk,
        }
    }
}

impl<S: Simd> Mul<Floats<S>> for Jet<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, scale: Floats<S>) -> Self {
        Self { value: self.value * scale, ..self }.map_derivatives(
            #[inline(always)]
            |derivative| derivative * scale,
        )
    }
}

impl<S: Simd> From<[Floats<S>; 4]> for Jet<S> {
    #[inline(always)]
    fn from([value, slope, curvature, jerk]: [Floats<S>; 4]) -> Self {
        Self { value, slope, curvature, jerk }
    }
}
