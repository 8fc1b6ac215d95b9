//! Turns the sync input into the times at which the cycle restarts.

use super::master::Master;
use super::motion::{Motion, Timing};
use crate::chunk::CHUNK;
use crate::gather::{Places, gather, take_places};
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{History, Track, Window};

/// The time of a restart that does not come.
const NEVER: f32 = 1.0;

/// A chunk's restarts: at most one between two samples.
pub(super) struct Restarts {
    /// A bit for each sample that has one just before it.
    samples: u64,
    times: [f32; CHUNK + LANES],
}

impl Restarts {
    /// The lanes of the vector at `at` that have one, and their times. In the others the time is
    /// the interval's end.
    #[inline(always)]
    pub fn vector<S: Simd>(&self, simd: S, at: usize) -> (Mask<S>, Floats<S>) {
        let times: Floats<S> = load(simd, &self.times, at);
        (times.simd_lt(NEVER), times.min(0.5))
    }

    #[inline(always)]
    pub fn times_at<S: Simd>(&self, simd: S, places: &Places) -> Floats<S> {
        gather::<S, Floats<S>>(simd, &self.times, places).min(0.5)
    }

    /// Writes `path` to `synced`, shifted from each restart on so that the phase is back at its
    /// offset just then. Returns the last shift.
    #[inline(always)]
    pub fn apply<S: Simd, T: Timing>(
        &self,
        simd: S,
        path: Track,
        offset: Track,
        len: usize,
        synced: &mut Window<i32>,
    ) -> i32 {
        let mut travelled = Window::new();
        travelled
            .set_history((path.vector(simd, 0, LANES) - offset.vector(simd, 0, LANES)).to_array());
        for at in vectors(len) {
            travelled.set(at, path.vector(simd, at, 0) - offset.vector(simd, at, 0));
        }
        // What each restart adds to the shift. The last is a spare, for lanes that have none.
        let (mut changes, mut shift, mut left) = ([0; CHUNK + 1], 0i32, self.samples);
        while left != 0 {
            let count = left.count_ones() as usize;
            let places = take_places(&mut left);
            let travel = Motion::through::<T>(&travelled.around(simd, &places, T::LAG));
            let shifts = travel.start + travel.moved(self.times_at(simd, &places));
            let earlier = Ints::splat(simd, shift).slide::<{ LANES - 1 }>(shifts);
            for (place, change) in places.into_iter().zip((shifts - earlier).to_array()) {
                changes[place] = change;
            }
            shift = shifts[count.min(LANES) - 1];
        }
        let mut total = Ints::splat(simd, 0);
        for at in vectors(len) {
            let changes = running_sum(load(simd, &changes, at));
            synced.set_delayed(at, T::LAG, path.vector(simd, at, T::LAG) - total - changes);
            total += changes[LANES - 1];
        }
        shift
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sync {
    input: History<f32>,
    /// Restarts already known for the first samples of the next chunk, as in [`Restarts`].
    due: u8,
    due_times: [f32; LANES],
    rough_for: u8,
}

impl Sync {
    /// Restarts the cycle exactly at a sample of the next chunk.
    pub fn restart_in(&mut self, samples: usize) {
        self.due |= 1 << samples;
        self.due_times[samples] = 0.5;
    }

    /// Whether the input stays as it has been, with no restart still to come.
    #[inline(always)]
    pub fn is_quiet<S: Simd>(&self, simd: S, input: Signal) -> bool {
        let Some(level) = input.constant() else {
            return false;
        };
        self.due == 0 && Floats::simd_from(simd, self.input).simd_eq(level).all_true()
    }

    /// Puts this chunk's restarts in `found`, if it has any.
    #[inline(always)]
    pub fn find<S: Simd, T: Timing>(
        &mut self,
        simd: S,
        input: Signal,
        len: usize,
        found: &mut Option<Restarts>,
    ) {
        if self.is_quiet(simd, input) {
            return;
        }
        let mut window = Window::new();
        window.set_history(self.input.map(|sample| sample.to_bits() as i32));
        let mut positive = 0;
        input.for_each(
            simd,
            len,
            #[inline(always)]
            |at, vector| {
                window.set(at, vector.bitcast::<Ints<S>>());
                positive |= vector.simd_gt(0.0).to_bitmask() << at;
            },
        );
        let earlier = Floats::simd_from(simd, self.input).simd_gt(0.0).to_bitmask();
        let delayed = |samples: usize| positive << samples | earlier >> (LANES - samples);
        let rises = delayed(T::LAG - T::SPARE)
            & !delayed(T::LAG - T::SPARE + 1)
            & (u64::MAX >> (CHUNK - len));
        self.input = window.before(len).map(|bits| f32::from_bits(bits as u32));
        if rises != 0 || self.due != 0 {
            let window = &window;
            out_of_line(
                simd,
                #[inline(always)]
                move || self.schedule::<S, T>(simd, window, rises, len, found),
            );
        }
    }

    #[inline(always)]
    fn schedule<S: Simd, T: Timing>(
        &mut self,
        simd: S,
        input: &Window<i32>,
        mut rises: u64,
        len: usize,
        found: &mut Option<Restarts>,
    ) {
        let restarts = found.insert(Restarts { samples: 0, times: [NEVER; CHUNK + LANES] });
        for sample in set_bits(self.due.into()) {
            restarts.times[sample % LANES] = self.due_times[sample % LANES];
        }
        while rises != 0 {
            // A vector's worth of rises at once, from wherever they are.
            let lanes = lane_numbers(simd).simd_lt(rises.count_ones() as i32);
            let places = take_places(&mut rises);
            let master = Master::new(simd, input, &places, T::LAG - T::SPARE);
            let times = master.times::<T>(lanes, &mut self.rough_for);
            let later = times.simd_lt(-0.5).to_vector() - times.simd_gt(0.5).to_vector();
            let times = (times - later.to_float::<Floats<S>>()).to_array();
            // Lanes with no rise go to the last place, which is a spare.
            let later = lanes
                .select(later + T::SPARE as i32, Ints::splat(simd, LANES as i32 - 1))
                .to_array();
            for lane in 0..LANES {
                if let Some(time) = restarts.times.get_mut(places[lane] + later[lane] as usize) {
                    *time = times[lane];
                }
            }
        }
        restarts.times[CHUNK + LANES - 1] = NEVER;
        for at in vectors(len) {
            restarts.samples |=
                load::<S, Floats<S>>(simd, &restarts.times, at).simd_lt(NEVER).to_bitmask() << at;
        }
        restarts.samples &= u64::MAX >> (CHUNK - len);
        let due: Floats<S> = load(simd, &restarts.times, len);
        (self.due, self.due_times) = (due.simd_lt(NEVER).to_bitmask() as u8, due.to_array());
    }
}
