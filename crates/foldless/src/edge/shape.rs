//! The three ideal waves: their samples, and how they jump where the phase meets a boundary.

use super::motion::{Jet, within};
use crate::phase::{CYCLE, UNIT};
use crate::simd::*;

/// Where a wave has an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Boundary {
    /// The phase passes 0.
    Wrap,
    /// The phase passes the width.
    Width,
}

pub(crate) trait Shape {
    const HAS_WIDTH: bool;

    /// The naive wave.
    fn wave<S: Simd>(phase: Ints<S>, width: Ints<S>) -> Floats<S>;

    /// The wave at a position, given the derivatives of the phase and the width there.
    fn jet(phase: i32, width: i32, phase_motion: Jet, width_motion: Jet) -> Jet;

    /// The jump at a boundary. The value of `phase` is not used; that of `width` is in cycles.
    fn jump(boundary: Boundary, forward: bool, phase: Jet, width: Jet) -> Jet;

    /// The same for a gentle wave at a constant speed and width, both in units of position.
    #[inline(always)]
    fn steady_jump(boundary: Boundary, speed: i32, _width: i32) -> Jet {
        Self::jump(boundary, speed > 0, Jet::default(), Jet::default())
    }

    /// Whether each edge can be rendered alone, when phase and width together move by `reach`.
    #[inline(always)]
    fn is_gentle(_reach: u32, _widths: [i32; 2]) -> bool {
        true
    }
}

#[inline(always)]
fn signed(forward: bool, size: f32) -> f32 {
    if forward { size } else { -size }
}

/// `2p - 1`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Saw;

impl Shape for Saw {
    const HAS_WIDTH: bool = false;

    #[inline(always)]
    fn wave<S: Simd>(phase: Ints<S>, _width: Ints<S>) -> Floats<S> {
        (phase & (CYCLE - 1)).to_float::<Floats<S>>().mul_add(2.0 * UNIT, -1.0)
    }

    #[inline(always)]
    fn jet(phase: i32, _: i32, _: Jet, _: Jet) -> Jet {
        // Only differences of jets at one time are used, and the saw's derivatives never jump.
        Jet::line((phase & (CYCLE - 1)) as f32 * (2.0 * UNIT) - 1.0, 0.0)
    }

    #[inline(always)]
    fn jump(_: Boundary, forward: bool, _: Jet, _: Jet) -> Jet {
        Jet::line(signed(forward, -2.0), 0.0)
    }
}

/// +1 up to the width, then -1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Square;

impl Shape for Square {
    const HAS_WIDTH: bool = true;

    #[inline(always)]
    fn wave<S: Simd>(phase: Ints<S>, width: Ints<S>) -> Floats<S> {
        let sign = ((phase & (CYCLE - 1)) - width) & i32::MIN;
        (sign ^ (-1.0f32).to_bits() as i32).bitcast()
    }

    #[inline(always)]
    fn jet(phase: i32, width: i32, _: Jet, _: Jet) -> Jet {
        Jet::line(signed(phase & (CYCLE - 1) < width, 1.0), 0.0)
    }

    #[inline(always)]
    fn jump(boundary: Boundary, forward: bool, _: Jet, _: Jet) -> Jet {
        Jet::line(signed(forward == (boundary == Boundary::Wrap), 2.0), 0.0)
    }
}

/// From -1 up to +1 at the width, then back down.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tri;

impl Tri {
    /// The steepest slope, a sample, whose corners are rendered one at a time. Beyond it they are
    /// large, close together and opposite, and `steep` takes over.
    pub const GENTLE: f32 = 4.0;

    /// The rising or falling side, where its value is `value`.
    #[inline(always)]
    pub fn side(rising: bool, value: f32, phase: Jet, width: Jet) -> Jet {
        // The wave is 2 * height - 1, and the height is the way from the trough over the side's length.
        let height = 0.5 * value + 0.5;
        let length = if rising { width.value } else { 1.0 - width.value };
        let scale = signed(rising, 1.0) / within(length, UNIT, 1.0);
        let slope = (phase.slope - height * width.slope) * scale;
        let bend = (phase.curvature - height * width.curvature - 2.0 * slope * width.slope) * scale;
        let cross = 3.0 * (slope * width.curvature + bend * width.slope);
        let jerk = (phase.jerk - height * width.jerk - cross) * scale;
        Jet { value, slope: 2.0 * slope, curvature: 2.0 * bend, jerk: 2.0 * jerk }
    }

    /// Whether a position is on the rising side, and the wave's value there.
    #[inline(always)]
    pub fn locate(phase: i32, width: i32) -> (bool, f32) {
        let phase = phase & (CYCLE - 1);
        let rising = phase < width;
        let (way, length) = if rising { (phase, width) } else { (CYCLE - phase, CYCLE - width) };
        (rising, 2.0 * (way as f32 / length as f32) - 1.0)
    }

    /// A jet with its derivatives limited to the gentle range.
    #[inline(always)]
    pub fn limited(jet: Jet) -> Jet {
        let limit = |derivative: f32| within(derivative, -Self::GENTLE, Self::GENTLE);
        Jet {
            slope: limit(jet.slope),
            curvature: limit(jet.curvature),
            jerk: limit(jet.jerk),
            ..jet
        }
    }
}

impl Shape for Tri {
    const HAS_WIDTH: bool = true;

    #[inline(always)]
    fn wave<S: Simd>(phase: Ints<S>, width: Ints<S>) -> Floats<S> {
        // Measured from the nearer trough, so that the narrowest side keeps its precision.
        let phase = phase & (CYCLE - 1);
        let trough = !((phase - width) >> 31) & CYCLE;
        let height =
            (phase - trough).to_float::<Floats<S>>() / (width - trough).to_float::<Floats<S>>();
        height.mul_add(2.0, -1.0)
    }

    #[inline(always)]
    fn jet(phase: i32, width: i32, phase_motion: Jet, width_motion: Jet) -> Jet {
        let (rising, value) = Self::locate(phase, width);
        Self::limited(Self::side(rising, value, phase_motion, width_motion))
    }

    #[inline(always)]
    fn jump(boundary: Boundary, forward: bool, phase: Jet, width: Jet) -> Jet {
        let at_trough = boundary == Boundary::Wrap;
        let side =
            |rising| Self::limited(Self::side(rising, signed(at_trough, -1.0), phase, width));
        (side(true) - side(false)) * signed(forward == at_trough, 1.0)
    }

    #[inline(always)]
    fn steady_jump(boundary: Boundary, speed: i32, width: i32) -> Jet {
        let both_sides = 2.0 * CYCLE as f32 / (width as f32 * (CYCLE - width) as f32);
        Jet::line(0.0, signed(boundary == Boundary::Wrap, both_sides) * speed.abs() as f32)
    }

    #[inline(always)]
    fn is_gentle(reach: u32, [from, to]: [i32; 2]) -> bool {
        let shortest_side = from.min(to).min(CYCLE - from.max(to));
        // With room for the slope to exceed its mean over the interval.
        2.0 * reach as f32 <= 0.75 * Self::GENTLE * shortest_side as f32
    }
}
