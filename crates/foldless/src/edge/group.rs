//! Any eight intervals of a chunk, one in each lane: their course, their restarts and their turns.

use super::agenda::Notes;
use super::course::{Course, Moment};
use super::motion::Timing;
use super::paths::Paths;
use crate::gather::Places;
use crate::phase::CYCLE;
use crate::simd::*;

pub(super) struct Group<'a, S: Simd> {
    pub course: &'a Course<S>,
    /// The phase at the first sample, and what it would have been to lead on after the restart.
    pub origins: [Ints<S>; 2],
    /// The lanes with a restart...
    pub restarting: Mask<S>,
    /// ...whether there are any...
    pub restarts: bool,
    /// ...and when. In the other lanes it is the interval's end.
    pub restart: Moment<S>,
    /// The lanes that may cross a boundary and come back.
    pub turning: Mask<S>,
}

impl<'a, S: Simd> Group<'a, S> {
    #[inline(always)]
    pub fn new<T: Timing>(
        course: &'a Course<S>,
        paths: Paths,
        places: &Places,
        notes: Notes<S>,
    ) -> Self {
        let Notes { origin, restarting, turning } = notes;
        let (mut origins, mut restart) = ([origin; 2], course.ends()[1]);
        let restarts = restarting.any_true();
        if restarts && let Some(restarts) = paths.restarts {
            let last = paths.synced.gather(origin.token(), places, T::LAG);
            origins[1] = (last - course.phase.step) & (CYCLE - 1);
            restart = course.moment(restarts.times_at(origin.token(), places));
        }
        Self { course, origins, restarting, restarts, restart, turning }
    }
}
