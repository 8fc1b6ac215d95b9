//! How a position moves between two samples, and when it crosses into another cycle.

use crate::phase::{CYCLE, CYCLE_BITS, UNIT};
use crate::simd::Simd;
use crate::track::{History, Track};
use std::ops::{Mul, Sub};

/// A quantity with its first three derivatives by time in samples.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Jet {
    pub value: f32,
    pub slope: f32,
    pub curvature: f32,
    pub jerk: f32,
}

impl Jet {
    #[inline(always)]
    pub fn line(value: f32, slope: f32) -> Self {
        Self { value, slope, curvature: 0.0, jerk: 0.0 }
    }
}

impl Sub for Jet {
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

impl Mul<f32> for Jet {
    type Output = Self;

    #[inline(always)]
    fn mul(self, scale: f32) -> Self {
        Self {
            value: self.value * scale,
            slope: self.slope * scale,
            curvature: self.curvature * scale,
            jerk: self.jerk * scale,
        }
    }
}

/// `value` clipped to `low..=high`, and `low` for a NaN. It takes two instructions, which is a
/// third of what `f32::max` and `f32::min` do, and unlike `f32::clamp` it cannot panic.
#[inline(always)]
pub(super) fn within(value: f32, low: f32, high: f32) -> f32 {
    let raised = if value > low { value } else { low };
    if raised < high { raised } else { high }
}

/// A position at a time in 0..=1 between two samples.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub time: f32,
    pub position: i32,
}

impl Point {
    /// When a straight line from here to `to` is at `target`, which lies between the two.
    #[inline(always)]
    pub fn time_of(self, target: i32, to: Point) -> f32 {
        let distance = |position: i32| position.wrapping_sub(self.position) as f32;
        let share = distance(target) / distance(to.position);
        within(self.time + (to.time - self.time) * share, self.time, to.time)
    }

    /// The cycle boundaries from here to `to`, in order, and whether that is forwards.
    /// Whole positions decide, so edges always agree with the naive wave.
    #[inline(always)]
    pub fn boundaries(self, to: Point) -> (impl Iterator<Item = i32>, bool) {
        let cycle = self.position & -CYCLE;
        let crossed = to.position.wrapping_sub(cycle) >> CYCLE_BITS;
        let nth =
            move |n: i32| cycle.wrapping_add((if crossed > 0 { n + 1 } else { -n }) << CYCLE_BITS);
        ((0..crossed.abs()).map(nth), crossed > 0)
    }
}

/// A model of a position between two samples.
pub(crate) trait Motion: Copy {
    /// Whether it bends between samples, and so its kernel renders jumps in curvature.
    const CURVED: bool;
    /// How many samples the edges lag the inputs, to see what comes after them.
    const LAG: usize;
    /// How many of those samples only the sync input needs.
    const SPARE: usize;

    /// The motion over the interval that ends `LAG - SPARE` samples before the last one given.
    fn through<S: Simd>(simd: S, samples: &History<i32>) -> Self;

    fn still(position: i32) -> Self;

    /// The same as `through`, from the samples of a track that come before sample `end`.
    #[inline(always)]
    fn along<S: Simd>(simd: S, track: &Track, end: usize) -> Self {
        match track.level() {
            Some(level) => Self::still(level),
            None => Self::through(simd, &track.before(end)),
        }
    }

    /// The positions at times 0 and 1.
    fn ends(&self) -> [i32; 2];

    /// In cycles from where it is at time 0.
    fn jet<S: Simd>(&self, simd: S, time: f32) -> Jet;

    /// This motion as seen from `other`.
    fn relative_to<S: Simd>(&self, simd: S, other: &Self) -> Self;

    /// Calls `found(time, forward)` for each cycle boundary crossed, in order of time. The points
    /// lie on this motion but for a constant shift.
    fn crossings<S: Simd>(&self, simd: S, from: Point, to: Point, found: impl FnMut(f32, bool));

    /// When the sync input crosses zero, given its samples up to `LAG - SPARE` after the crossing.
    /// With a spare sample, the time may lie up to half a sample outside 0..=1.
    /// `rough_for` is its own memory from one crossing to the next.
    fn sync_time<S: Simd>(simd: S, samples: &History<f32>, rough_for: &mut u8) -> f32;

    #[inline(always)]
    fn position<S: Simd>(&self, simd: S, time: f32) -> i32 {
        let [start, end] = self.ends();
        if time == 1.0 {
            return end;
        }
        start.wrapping_add((self.jet(simd, time).value * CYCLE as f32) as i32)
    }
}

/// A straight line from one sample to the next. It needs no look-ahead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line(pub [i32; 2]);

impl Line {
    /// Where a line from `before` <= 0 to `after` > 0 crosses zero.
    pub fn zero(before: f32, after: f32) -> f32 {
        let time = f64::from(before) / (f64::from(before) - f64::from(after));
        // Rounded to steps of 2^-23, so that no power of it is denormal.
        (time + 1.0) as f32 - 1.0
    }
}

impl Motion for Line {
    const CURVED: bool = false;
    const LAG: usize = 0;
    const SPARE: usize = 0;

    #[inline(always)]
    fn through<S: Simd>(_: S, &[.., start, end]: &History<i32>) -> Self {
        Self([start, end])
    }

    #[inline(always)]
    fn still(position: i32) -> Self {
        Self([position; 2])
    }

    #[inline(always)]
    fn ends(&self) -> [i32; 2] {
        self.0
    }

    #[inline(always)]
    fn jet<S: Simd>(&self, _: S, time: f32) -> Jet {
        let speed = self.0[1].wrapping_sub(self.0[0]) as f32 * UNIT;
        Jet::line(speed * time, speed)
    }

    #[inline(always)]
    fn relative_to<S: Simd>(&self, _: S, other: &Self) -> Self {
        Self([self.0[0].wrapping_sub(other.0[0]), self.0[1].wrapping_sub(other.0[1])])
    }

    #[inline(always)]
    fn crossings<S: Simd>(&self, _: S, from: Point, to: Point, mut found: impl FnMut(f32, bool)) {
        let (boundaries, forward) = from.boundaries(to);
        for boundary in boundaries {
            found(from.time_of(boundary, to), forward);
        }
    }

    fn sync_time<S: Simd>(_: S, &[.., before, after]: &History<f32>, _: &mut u8) -> f32 {
        Self::zero(before, after)
    }
}
