//! The three ideal waves: their samples, and how they jump where the phase meets a boundary.

use super::jet::Jet;
use crate::phase::{CYCLE, UNIT};
use crate::simd::*;
use std::ops::{Add, Shr};

/// The shorter of the two parts that a width cuts the cycle into.
#[inline(always)]
pub(super) fn shortest_side(width: i32) -> i32 {
    width.min(CYCLE - width)
}

pub(crate) trait Shape {
    const HAS_WIDTH: bool;
    /// Whether it is the triangle, whose edges are corners and not steps.
    const HAS_CORNERS: bool = false;
    /// Its step where the phase passes 0 forwards. At the width it steps the other way.
    const STEP: f32;

    /// The naive wave.
    fn wave<S: Simd>(phase: Ints<S>, width: Ints<S>) -> Floats<S>;
}

/// `2p - 1`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Saw;

impl Shape for Saw {
    const HAS_WIDTH: bool = false;
    const STEP: f32 = -2.0;

    #[inline(always)]
    fn wave<S: Simd>(phase: Ints<S>, _width: Ints<S>) -> Floats<S> {
        (phase & (CYCLE - 1)).to_float::<Floats<S>>().mul_add(2.0 * UNIT, -1.0)
    }
}

/// +1 up to the width, then -1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Square;

impl Shape for Square {
    const HAS_WIDTH: bool = true;
    const STEP: f32 = 2.0;

    #[inline(always)]
    fn wave<S: Simd>(phase: Ints<S>, width: Ints<S>) -> Floats<S> {
        let sign = ((phase & (CYCLE - 1)) - width) & i32::MIN;
        (sign ^ (-1.0f32).to_bits() as i32).bitcast()
    }
}

/// How the phase and the width are moving at one time.
pub(super) struct Jets<S: Simd> {
    /// Its value is not used.
    pub phase: Jet<S>,
    /// In cycles.
    pub width: Jet<S>,
    pub width_moves: bool,
}

/// From -1 up to +1 at the width, then back down.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tri;

impl Tri {
    /// Whether a constant speed and width give a slope of 3 a sample at most. That leaves it room to
    /// exceed its mean over an interval, and still be gentle as `sides` defines it.
    #[inline(always)]
    pub fn is_gentle(speed: i32, width: i32) -> bool {
        speed <= Self::gentle_reach(shortest_side(width))
    }

    /// That speed, for a side of this length.
    #[inline(always)]
    pub(super) fn gentle_reach<N: Copy + Add<Output = N> + Shr<u32, Output = N>>(side: N) -> N {
        side + (side >> 1)
    }

    /// The jump in slope at the trough, for a constant speed and width in units of position.
    #[inline(always)]
    pub fn corner(speed: i32, width: i32) -> f32 {
        2.0 * CYCLE as f32 / (width as f32 * (CYCLE - width) as f32) * speed as f32
    }

    /// The sides before and after a crossing, where the wave is `value`.
    #[inline(always)]
    pub(super) fn sides<S: Simd>(
        rises: Mask<S>,
        value: Floats<S>,
        motion: &Jets<S>,
    ) -> [Jet<S>; 2] {
        let (two, width) = (Floats::splat(value.token(), 2.0), motion.width.value);
        let (rising, falling) = (width.max(UNIT), (width - 1.0).min(-UNIT));
        [
            Self::side(two / rises.select(falling, rising), value, motion),
            Self::side(two / rises.select(rising, falling), value, motion),
        ]
    }

    /// A side that rises by `scale` a cycle, where its value is `value`.
    #[inline(always)]
    fn side<S: Simd>(scale: Floats<S>, value: Floats<S>, motion: &Jets<S>) -> Jet<S> {
        // The wave is 2 * height - 1, and the height is the way from the trough over the side's length.
        let Jets { phase, width, width_moves } = *motion;
        if !width_moves {
            return Jet { value, ..phase * scale };
        }
        let depth = value.mul_add(-0.5, -0.5);
        let slope = depth.mul_add(width.slope, phase.slope) * scale;
        let curvature =
            (-slope).mul_add(width.slope, depth.mul_add(width.curvature, phase.curvature)) * scale;
        let cross = slope.mul_add(width.curvature, curvature * width.slope);
        let jerk = cross.mul_add(-1.5, depth.mul_add(width.jerk, phase.jerk)) * scale;
        Jet { value, slope, curvature, jerk }
    }

    /// The wave at a position, given the motion of the phase and the width there.
    #[inline(always)]
    pub(super) fn jet<S: Simd>(phase: Ints<S>, width: Ints<S>, motion: &Jets<S>) -> Jet<S> {
        let way = ((phase - width) & (CYCLE - 1)) + (width - CYCLE);
        let length: Floats<S> = (width - (way >> 31 & CYCLE)).to_float();
        let scale = Floats::splat(phase.token(), 2.0) / length;
        Self::side(scale * CYCLE as f32, way.to_float::<Floats<S>>().mul_add(scale, -1.0), motion)
    }
}

impl Shape for Tri {
    const HAS_WIDTH: bool = true;
    const HAS_CORNERS: bool = true;
    const STEP: f32 = 0.0;

    #[inline(always)]
    fn wave<S: Simd>(phase: Ints<S>, width: Ints<S>) -> Floats<S> {
        // Measured from the nearer trough, so that the narrowest side keeps its precision.
        let (two, fall) = (Floats::splat(phase.token(), 2.0), width - CYCLE);
        let way: Floats<S> = (((phase - width) & (CYCLE - 1)) + fall).to_float();
        let rising = way.mul_add(two / width.max(1).to_float::<Floats<S>>(), -1.0);
        rising.max(way.mul_add(two / fall.min(-1).to_float::<Floats<S>>(), -1.0))
    }
}
