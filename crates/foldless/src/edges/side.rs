//! The rising or the falling side of a triangle: its value, and how that changes.

use super::pieces::{Moment, Piece};
use super::waves::Motion;
use crate::inputs::curve::{lean, roughness};
use crate::phase::position::{CYCLE, Point, clipped};
use crate::simd::number::Number;
use crate::simd::vectors::*;

/// Corners serve up to this jerk, and this size of the derivatives after it.
const MOST_JERK: f32 = 0.02;
const MOST_ROUGHNESS: f32 = 4e-3;

/// How much the width's roughness counts, beside the phase's. In full, the error of a sine that is read
/// from a short table, as Pd's is, would pass the limit.
pub const WIDTH_WEIGHT: f32 = 0.25;

#[inline(always)]
pub fn length(width: i32, rising: bool) -> i32 {
    if rising { clipped(width) } else { CYCLE - clipped(width) }
}

#[inline(always)]
pub fn value(point: Point, rising: bool) -> f32 {
    // Measured from the trough, so that the narrowest side keeps its precision.
    let way = if rising { point.phase } else { CYCLE.wrapping_sub(point.phase) };
    (way as f32 * (2.0 / length(point.width, rising).max(1) as f32) - 1.0).within(-3.0, 3.0)
}

/// The first three derivatives of a side that rises by `scale` a unit of position, from those of the
/// motion along it and of the width.
#[inline(always)]
pub fn derivatives<N: Number>(
    scale: N,
    [speed, acceleration, jerk]: [N; 3],
    width: [N; 3],
) -> [N; 3] {
    let slope = speed * scale;
    let curvature = (acceleration - slope * width[0]) * scale;
    [slope, curvature, (jerk - (slope * width[1] + curvature * width[0]) * 1.5) * scale]
}

/// Where corners serve, given the size of the jerk and of the derivatives after it.
#[inline(always)]
pub fn is_smooth<S: Simd>(jerk: FewFloats<S>, roughness: FewFloats<S>) -> FewMask<S> {
    jerk.simd_le(MOST_JERK) & roughness.simd_le(MOST_ROUGHNESS)
}

/// One side at one moment.
pub struct Side {
    value: f32,
    /// How far that is above the side that the inputs' own samples make.
    lean: f32,
    /// Its rise a unit of position.
    scale: f32,
    derivatives: [f32; 3],
}

impl Side {
    #[inline(always)]
    pub fn new(motion: &Motion, piece: &Piece, Moment { time, point }: Moment) -> Self {
        let length = length(point.width, piece.before_width).max(1) as f32;
        let (value, scale) = (
            value(point, piece.before_width),
            if piece.before_width { 2.0 } else { -2.0 } / length,
        );
        let phase = motion.phase.derivatives(time);
        let [phase_lean, width_lean] =
            [motion.phase, motion.width].map(|curve| lean(&curve.bend, time));
        let moves = !motion.width.bent || (0..CYCLE).contains(&point.width);
        let width = if moves { motion.width.derivatives(time) } else { [0.0; 3] };

        // The wave is 2 * height - 1, and the height is the way from the trough over the side's length.
        let depth = -0.5 * (value + 1.0);
        let motion = std::array::from_fn(|order| phase[order] + depth * width[order]);
        let lean = (phase_lean + if moves { depth * width_lean } else { 0.0 }) * scale;
        Self { value, lean, scale, derivatives: derivatives(scale, motion, width) }
    }

    /// The value that the filter has for it. Unless it is stepped, that comes from the samples.
    #[inline(always)]
    pub fn level(&self, stepped: bool) -> f32 {
        if stepped { self.value } else { self.value - self.lean.within(-1.0, 1.0) }
    }

    /// Those that the filter is to know of. A stepped side has none.
    #[inline(always)]
    pub fn derivatives(&self, stepped: bool, limit: f32) -> [f32; 3] {
        if stepped { [0.0; 3] } else { self.derivatives.map(|size| size.within(-limit, limit)) }
    }

    #[inline(always)]
    pub fn is_rough(&self, motion: &Motion) -> bool {
        let roughness =
            roughness(&motion.phase.bend) + roughness(&motion.width.bend) * WIDTH_WEIGHT;
        self.derivatives[2].abs() > MOST_JERK || roughness * self.scale.abs() > MOST_ROUGHNESS
    }
}
