//! Finds the edges of a chunk, from the path that the phase and the width really took.
//!
//! But for rounding, no lane depends on another: it does not matter where a block starts, nor which
//! intervals share a vector. Each stage goes through all of a group's crossings before the next
//! starts, so that the processor can overlap them.

use super::agenda::Agenda;
use super::corner;
use super::course::Course;
use super::crossing::Guess;
use super::group::Group;
use super::kernel::Sum;
use super::legs::{Crossings, Leg, find_crossings};
use super::motion::Timing;
use super::paths::Paths;
use super::shape::Shape;
use super::sides;
use super::survey::Survey;
use crate::chunk::CHUNK;
use crate::phase::CYCLE;
use crate::simd::*;
use crate::track::Track;
use arrayvec::ArrayVec;

const VECTORS: usize = CHUNK / LANES;

/// What a walk found.
pub(super) struct Walked<U> {
    /// A bit for each interval that may have an edge.
    pub samples: u64,
    /// Where each one's edges are in `sums`, counted in lanes.
    ranks: [u8; CHUNK],
    sums: ArrayVec<U, VECTORS>,
}

impl<U> Walked<U> {
    /// A bit for each vector of the chunk that has such an interval.
    #[inline(always)]
    pub fn vectors(&self) -> u64 {
        let mut vectors = 0;
        for (vector, lanes) in self.samples.to_le_bytes().into_iter().enumerate() {
            vectors |= u64::from(lanes != 0) << vector;
        }
        vectors
    }

    /// The sum with this interval's edges, and their lane in it.
    #[inline(always)]
    pub fn find(&self, sample: usize) -> Option<(&U, usize)> {
        let rank = usize::from(self.ranks[sample % CHUNK]);
        Some((self.sums.get(rank / LANES)?, rank % LANES))
    }
}

/// As [`walk`], for a still width and a phase that goes one way and passes at most one boundary in
/// a sample. That is most of the time, and needs little of the work.
#[inline(always)]
pub(super) fn walk_plain<S: Simd, W: Shape, T: Timing>(
    simd: S,
    paths: Paths,
    at: usize,
    sum: &mut impl Sum<S>,
) -> u64 {
    let course = Course::of_vector::<T>(simd, paths.path(), paths.width.level, at);
    let (origin, zero) = (course.phase.start & (CYCLE - 1), Ints::splat(simd, 0));
    let mut crossing =
        Leg::new::<W>(origin, course.ends(), zero).crossing::<W>(&course, zero, Guess::Line);
    crossing.solve(&course);
    if W::HAS_CORNERS {
        corner::add_plain::<S, T>(&course, &crossing, paths.width.level, sum);
    } else {
        sum.step(crossing.time, crossing.signed(W::STEP));
    }
    crossing.lanes.to_bitmask()
}

/// Finds the edges in these `vectors` of the chunk and these `samples`, each given as bits.
#[inline(always)]
pub(super) fn walk<S: Simd, W: Shape, T: Timing, U: Sum<S>>(
    simd: S,
    paths: Paths,
    [vectors, samples]: [u64; 2],
    room: &mut Option<Walked<U>>,
) {
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            let mut agenda = Agenda::new();
            for vector in set_bits(vectors) {
                let at = vector % VECTORS * LANES;
                agenda.add(at, &Survey::new::<W, T>(simd, paths, at));
            }
            agenda.picked &= samples;
            let walked = room.insert(Walked {
                samples: agenda.picked,
                ranks: [0; CHUNK],
                sums: ArrayVec::new(),
            });
            agenda.sort(&mut walked.ranks);

            let width = if W::HAS_WIDTH { paths.width } else { Track::still(0) };
            for places in agenda.groups() {
                let course = Course::at::<T>(simd, paths.path(), width, places);
                let group = Group::new::<T>(&course, paths, places, agenda.notes(simd, places));
                let mut sum = U::empty(simd);
                add_edges::<S, W, T>(&group, &mut sum);
                let _ = walked.sums.try_push(sum);
            }
        },
    );
}

#[inline(always)]
fn add_edges<S: Simd, W: Shape, T: Timing>(group: &Group<S>, sum: &mut impl Sum<S>) {
    let mut crossings = Crossings::new();
    find_crossings::<S, W, T>(group, &mut crossings);
    for crossing in &mut crossings {
        crossing.solve(group.course);
    }
    if W::HAS_CORNERS {
        return sides::add::<S, T>(group, &crossings, sum);
    }
    if group.restarts {
        let (restart, [before, after]) = (group.restart, group.origins);
        let jump = W::wave(after + restart.moved, restart.width)
            - W::wave(before + restart.moved, restart.width);
        sum.step(restart.time, only(group.restarting, jump));
    }
    for crossing in &crossings {
        sum.step(crossing.time, crossing.signed(W::STEP));
    }
}
