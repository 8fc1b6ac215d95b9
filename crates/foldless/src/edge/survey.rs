//! What a vector of intervals is likely to hold, judged from whole positions alone.

use super::course::Moment;
use super::motion::Timing;
use super::paths::{Paths, left_cycle};
use super::shape::Shape;
use super::sides::steepness;
use crate::phase::CYCLE;
use crate::simd::*;
use crate::track::Track;

pub(super) struct Survey<S: Simd> {
    /// The phase at the first sample.
    pub origin: Ints<S>,
    /// How many boundaries it passes. With a restart or a turn that is only a guess.
    pub crossings: Ints<S>,
    pub restarting: Mask<S>,
    /// The lanes where the phase may turn round, by itself or as seen from the width, and so cross
    /// a boundary and come back between the samples.
    pub turning: Mask<S>,
    pub sheer: Mask<S>,
}

impl<S: Simd> Survey<S> {
    /// Of the intervals that the vector at `at` renders.
    #[inline(always)]
    pub fn new<W: Shape, T: Timing>(simd: S, paths: Paths, at: usize) -> Self {
        let (none, half) = (Mask::splat(simd, false), Floats::splat(simd, 0.5));
        let [first, last] = paths.synced().intervals(simd, at, T::LAG);
        let [first_width, last_width] = paths.width.intervals(simd, at, T::LAG);
        let (step, widening) = (paths.path().steps(simd, at, T::LAG), last_width - first_width);
        let start = Moment { time: -half, moved: Ints::splat(simd, 0), width: first_width };
        let end = Moment { time: half, moved: step, width: last_width };
        let origins = [first & (CYCLE - 1), (last - step) & (CYCLE - 1)];

        let (mut restarting, mut restart) = (none, end);
        if let Some(restarts) = paths.restarts {
            (restarting, restart.time) = restarts.vector(simd, at);
            let left = half - restart.time;
            restart.moved -= (step.to_float::<Floats<S>>() * left).to_int::<Ints<S>>();
            restart.width -= (widening.to_float::<Floats<S>>() * left).to_int::<Ints<S>>();
        }
        let crossings = (restart.region::<W>(origins[0]) - start.region::<W>(origins[0])).abs()
            + (end.region::<W>(origins[1]) - restart.region::<W>(origins[1])).abs();

        let mut turning = none;
        if T::CURVED {
            let [before, after] = steps_beside::<S, T>(simd, paths.path(), at);
            let mut changed = swings(origins, [before, step, after]);
            if W::HAS_WIDTH {
                let widenings = steps_beside::<S, T>(simd, paths.width, at);
                changed |= swings(
                    [origins[0] - first_width, origins[1] - first_width],
                    [before - widenings[0], step - widening, after - widenings[1]],
                );
            }
            turning = left_cycle(changed);
        }
        let sheer = if W::HAS_CORNERS { steepness(&[start, end])[1] } else { none };
        Self { origin: origins[0], crossings, restarting, turning, sheer }
    }

    /// The lanes that may hold an edge.
    #[inline(always)]
    pub fn eventful(&self) -> Mask<S> {
        self.crossings.simd_gt(0) | self.restarting | self.turning
    }
}

/// The steps before and after each interval's own.
#[inline(always)]
fn steps_beside<S: Simd, T: Timing>(simd: S, track: Track, at: usize) -> [Ints<S>; 2] {
    [track.steps(simd, at, T::LAG + 1), track.steps(simd, at, T::LAG - 1)]
}

/// The bits of a position that may change as it reverses and swings out past either end.
#[inline(always)]
fn swings<S: Simd>(origins: [Ints<S>; 2], [before, step, after]: [Ints<S>; 3]) -> Ints<S> {
    // A parabola swings past an end by an eighth of the opposite step beside it, at most. Twice
    // that allows for other curves.
    let (early, late) = ((before ^ step) >> 31, (after ^ step) >> 31);
    let mut changed = Ints::splat(step.token(), 0);
    for start in origins {
        let end = start + step;
        changed |= start ^ (start + (before >> 2 & early)) | end ^ (end - (after >> 2 & late));
    }
    changed
}
