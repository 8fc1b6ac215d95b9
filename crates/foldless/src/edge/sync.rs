//! Turns the sync input into the times at which the cycle restarts.

use super::master::Master;
use super::motion::{Motion, Timing};
use crate::chunk::CHUNK;
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{History, Track, Window};

/// A chunk's restarts: at most one between two samples.
pub(super) struct Restarts {
    /// A bit for each sample that has one just before it.
    samples: u64,
    times: [f32; CHUNK + LANES],
}

impl Restarts {
    /// A bit for each lane of the vector at `at` that has one.
    #[inline(always)]
    pub fn lanes(&self, at: usize) -> u64 {
        self.samples >> at & 0xff
    }

    /// Those lanes, and their times. In the others the time is the interval's end.
    #[inline(always)]
    pub fn vector<S: Simd>(&self, simd: S, at: usize) -> (Mask<S>, Floats<S>) {
        let lanes = Mask::from_bitmask(simd, self.lanes(at));
        (lanes, lanes.select(load(simd, &self.times, at), Floats::splat(simd, 0.5)))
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
        let mut last = Ints::splat(simd, 0);
        for at in vectors(len) {
            let mut shift = last;
            if self.lanes(at) != 0 {
                let (lanes, time) = self.vector(simd, at);
                let travel = Motion::along::<T>(simd, Track::moving(&travelled), at);
                shift = fill_forward(last, lanes, travel.start + travel.moved(time));
                last = Ints::splat(simd, shift[LANES - 1]);
            }
            synced.set_delayed(at, T::LAG, path.vector(simd, at, T::LAG) - shift);
        }
        last[0]
    }
}

/// Each lane takes the latest of `values` that is in `known`, or else `earlier`.
#[inline(always)]
fn fill_forward<S: Simd>(earlier: Ints<S>, mut known: Mask<S>, values: Ints<S>) -> Ints<S> {
    let (simd, mut bits) = (earlier.token(), known.to_bitmask());
    let mut filled = known.select(values, earlier);
    filled = known.select(filled, earlier.slide::<{ LANES - 1 }>(filled));
    bits |= bits << 1;
    known = Mask::from_bitmask(simd, bits);
    filled = known.select(filled, earlier.slide::<{ LANES - 2 }>(filled));
    known = Mask::from_bitmask(simd, bits | bits << 2);
    known.select(filled, earlier.slide::<{ LANES - 4 }>(filled))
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
        window.set_history(self.input);
        let mut positive = 0;
        input.for_each(
            simd,
            len,
            #[inline(always)]
            |at, vector| {
                window.set(at, vector);
                positive |= vector.simd_gt(0.0).to_bitmask() << at;
            },
        );
        let earlier = Floats::simd_from(simd, self.input).simd_gt(0.0).to_bitmask();
        let delayed = |samples: usize| positive << samples | earlier >> (LANES - samples);
        let rises = delayed(T::LAG - T::SPARE)
            & !delayed(T::LAG - T::SPARE + 1)
            & (u64::MAX >> (CHUNK - len));
        self.input = window.before(len);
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
        input: &Window<f32>,
        mut rises: u64,
        len: usize,
        found: &mut Option<Restarts>,
    ) {
        let restarts = found.insert(Restarts { samples: 0, times: [0.0; CHUNK + LANES] });
        restarts.times[..LANES].copy_from_slice(&self.due_times);
        let mut samples = u128::from(self.due);
        while rises != 0 {
            // A vector's worth of rises at once, from wherever they are.
            let (count, mut places) = (LANES.min(rises.count_ones() as usize), [0; LANES]);
            for place in &mut places {
                *place = rises.trailing_zeros() as usize;
                rises &= rises.wrapping_sub(1);
            }
            let master = Master::new(simd, input, &places, T::LAG - T::SPARE);
            let lanes = lane_numbers(simd).simd_lt(count as i32);
            let times = match T::CURVED {
                true => master.curved(lanes, &mut self.rough_for),
                false => master.straight(lanes),
            };
            let later = times.simd_lt(-0.5).to_vector() - times.simd_gt(0.5).to_vector();
            let (times, later) =
                ((times - later.to_float::<Floats<S>>()).to_array(), later.to_array());
            for lane in 0..count {
                let sample = (places[lane] + T::SPARE).saturating_add_signed(later[lane] as isize);
                restarts.times[sample] = times[lane];
                samples |= 1 << sample;
            }
        }
        restarts.samples = samples as u64 & (u64::MAX >> (CHUNK - len));
        self.due = (samples >> len) as u8;
        self.due_times.copy_from_slice(&restarts.times[len..len + LANES]);
    }
}
