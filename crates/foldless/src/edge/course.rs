//! The phase and the width together over a vector of intervals.
//!
//! The *boundaries*, at each wrap and each width, cut the phase into numbered *regions*.

use super::motion::{Motion, Timing};
use super::polynomial::Polynomial;
use super::shape::{Jets, Shape};
use crate::gather::Places;
use crate::phase::{CYCLE, CYCLE_BITS, UNIT};
use crate::simd::*;
use crate::track::Track;

/// Where the phase and the width are at one time.
#[derive(Clone, Copy)]
pub(super) struct Moment<S: Simd> {
    pub time: Floats<S>,
    /// How far the phase has come since the first sample, restarts aside.
    pub moved: Ints<S>,
    pub width: Ints<S>,
}

impl<S: Simd> Moment<S> {
    /// For a phase that was `origin` at the first sample. With a width, the odd regions are those
    /// before it.
    #[inline(always)]
    pub fn region<W: Shape>(&self, origin: Ints<S>) -> Ints<S> {
        let phase = origin + self.moved;
        let cycle = phase >> CYCLE_BITS;
        if W::HAS_WIDTH { cycle + ((phase - self.width) >> CYCLE_BITS) } else { cycle }
    }

    /// Itself in these lanes, and else `other`.
    #[inline(always)]
    pub fn or(self, lanes: Mask<S>, other: &Self) -> Self {
        Self {
            time: lanes.select(self.time, other.time),
            moved: lanes.select(self.moved, other.moved),
            width: lanes.select(self.width, other.width),
        }
    }
}

/// The motion of the phase, but for restarts, and of the width.
pub(super) struct Course<S: Simd> {
    pub phase: Motion<S>,
    pub width: Motion<S>,
    width_moves: bool,
}

impl<S: Simd> Course<S> {
    /// Over the intervals that the vector at `at` renders, for a still width.
    #[inline(always)]
    pub fn of_vector<T: Timing>(simd: S, path: Track, width: i32, at: usize) -> Self {
        let phase = Motion::through::<T>(&path.around_vector(simd, at, T::LAG));
        Self { phase, width: Motion::still(simd, width), width_moves: false }
    }

    /// Over the intervals that the samples at these places render.
    #[inline(always)]
    pub fn at<T: Timing>(simd: S, path: Track, width: Track, places: &Places) -> Self {
        Self {
            phase: Motion::through::<T>(&path.around(simd, places, T::LAG)),
            width: match width.is_still() {
                true => Motion::still(simd, width.level),
                false => Motion::of_width::<T>(&width.around(simd, places, T::LAG)),
            },
            width_moves: !width.is_still(),
        }
    }

    #[inline(always)]
    pub fn jets(&self, time: Floats<S>) -> Jets<S> {
        let mut width = self.width.jet(time);
        width.value = self.width.start.to_float::<Floats<S>>().mul_add(UNIT, width.value);
        Jets { phase: self.phase.jet(time), width, width_moves: self.width_moves }
    }

    /// At both samples. Their values are not used.
    #[inline(always)]
    pub fn jets_at_ends(&self) -> [Jets<S>; 2] {
        let (phase, width) =
            (self.phase.travel.jets_either_side(0.5), self.width.travel.jets_either_side(0.5));
        let width_moves = self.width_moves;
        [
            Jets { phase: phase[0], width: width[0], width_moves },
            Jets { phase: phase[1], width: width[1], width_moves },
        ]
    }

    #[inline(always)]
    pub fn moment(&self, time: Floats<S>) -> Moment<S> {
        let width = (self.width.start + self.width.moved(time)).max(0).min(CYCLE);
        Moment { time, moved: self.phase.moved(time), width }
    }

    /// The moments of both samples.
    #[inline(always)]
    pub fn ends(&self) -> [Moment<S>; 2] {
        let (simd, width) = (self.width.start.token(), self.width.start);
        let half = Floats::splat(simd, 0.5);
        [
            Moment { time: -half, moved: Ints::splat(simd, 0), width },
            Moment { time: half, moved: self.phase.step, width: width + self.width.step },
        ]
    }

    /// When the phase turns round, and when it does as seen from the width, earlier first; or else
    /// the interval's start. It can then cross and come back between two samples.
    #[inline(always)]
    pub fn turns(&self, lanes: Mask<S>) -> [Floats<S>; 2] {
        let ([start, _], [first, last]) = (self.ends(), self.jets_at_ends());
        let (first_slope, last_slope) = (first.phase.slope, last.phase.slope);
        let mut times = [start.time; 2];
        let relative = (first_slope - first.width.slope, last_slope - last.width.slope);
        for (time, (first, last)) in times.iter_mut().zip([(first_slope, last_slope), relative]) {
            *time += only(lanes & (first * last).simd_lt(0.0), first / (first - last));
        }
        [times[0].min(times[1]), times[0].max(times[1])]
    }

    /// Cycles travelled since the first sample: as seen from the width, in these lanes.
    #[inline(always)]
    pub fn approach(&self, at_width: Mask<S>) -> Polynomial<S, 6> {
        if !self.width_moves {
            return self.phase.travel;
        }
        self.phase.travel.zip(
            &self.width.travel,
            #[inline(always)]
            |phase, width| phase - only(at_width, width),
        )
    }

    /// Whether that is more than a line in any lane...
    #[inline(always)]
    pub fn bends(&self) -> bool {
        self.phase.bends || self.width.bends
    }

    /// ...and the lanes where it is.
    #[inline(always)]
    pub fn bent(&self, at_width: Mask<S>) -> Mask<S> {
        self.phase.bent | at_width & self.width.bent
    }
}
