//! Turns the sync input into the times at which the cycle restarts.

use super::master::{CurvedRise, KEPT, LEAST_WRAP, Wraps, straight_rise};
use crate::inputs::curve::END;
use crate::inputs::rest::Rest;
use crate::inputs::ring::Ring;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::lag;
use crate::simd::vectors::*;

/// At most one restart for each sample of a chunk, in the interval that is read at that sample.
#[derive(Clone, Debug)]
pub struct ChunkRestarts {
    samples: u64,
    times: [f32; CHUNK],
}

impl ChunkRestarts {
    /// A bit for each sample that has one.
    #[inline(always)]
    pub fn samples(&self) -> u64 {
        self.samples
    }

    #[inline(always)]
    pub fn at(&self, sample: usize) -> Option<f32> {
        (self.samples >> sample & 1 == 1).then(|| self.times[sample % CHUNK])
    }

    /// The sample and the time of each.
    #[inline(always)]
    pub fn all(&self) -> impl Iterator<Item = (usize, f32)> {
        set_bits(self.samples).map(|sample| (sample, self.times[sample % CHUNK]))
    }
}

/// For a voice whose tracks have length `N`.
#[derive(Clone, Debug, Default)]
pub struct SyncDetector<const N: usize> {
    /// A bit for each of the next samples that is known to have a restart, and their times.
    due: u128,
    master: Rest,
    rise: CurvedRise,
    wraps: Wraps,
    input: Ring<f32, KEPT>,
    due_times: Ring<f32, { CHUNK + LANES }>,
}

impl<const N: usize> SyncDetector<N> {
    /// The master is examined a sample before the path gets there, if the path lags at all: a
    /// rough master can cross in the interval before its samples do.
    const SPARE: usize = (lag(N) > 0) as usize;
    const DELAY: usize = lag(N) - Self::SPARE;

    /// Starts at rest if the master starts at 0, as it is taken to have been, and no restart is due.
    pub fn expect(&mut self, first: f32) {
        if first == 0.0 && self.due == 0 {
            self.master = Rest::at(first);
        }
    }

    /// Restarts the cycle exactly at the next sample of the inputs.
    pub fn restart(&mut self) {
        self.restart_at(0, END);
        self.master.count(f32::NAN, 0);
    }

    /// Restarts it at a time before a sample of the next chunk.
    #[inline(always)]
    pub fn restart_at(&mut self, sample: usize, time: f32) {
        self.set_due(sample % CHUNK + lag(N), time);
    }

    /// The value that the master rests at; NaN if it moves, or a restart is due.
    #[inline(always)]
    pub fn resting(&self) -> f32 {
        if self.due == 0 { self.master.value } else { f32::NAN }
    }

    #[inline(always)]
    fn set_due(&mut self, wait: usize, time: f32) {
        self.due |= 1 << wait;
        *self.due_times.at(wait) = time;
    }

    /// Takes in one sample, and gives the time of any restart in the interval that is read now.
    #[inline(always)]
    pub fn next(&mut self, sample: f32) -> Option<f32> {
        if self.resting() == sample {
            return None;
        }
        self.master.count(sample, 1);
        self.input.push(sample);
        let (before, after) = (self.input.back(Self::DELAY + 1), self.input.back(Self::DELAY));
        if before <= 0.0 && after > 0.0
            || (after - before).abs() > LEAST_WRAP
            || self.rise.is_waiting()
        {
            self.examine_newest();
        }
        if self.due == 0 {
            return None;
        }
        let (now, time) = (self.due & 1 == 1, self.due_times.push(0.0));
        self.due >>= 1;
        now.then_some(time)
    }

    #[inline(never)]
    fn examine_newest(&mut self) {
        let recent = *self.input.in_order();
        for (wait, time) in self.examine(&recent).into_iter().flatten() {
            self.set_due(wait, time);
        }
    }

    /// The restarts that these samples call for: in how many samples each comes, and its time.
    #[inline(always)]
    fn examine(&mut self, recent: &[f32; KEPT]) -> [Option<(usize, f32)>; 2] {
        let waited = if self.rise.is_waiting() { self.rise.again(recent) } else { None };
        let latest @ [.., before, after] =
            [3, 2, 1, 0].map(|back| recent[KEPT - 1 - Self::DELAY - back]);
        let new = match self.wraps.time(latest) {
            Some(time) => Some(time + Self::SPARE as f32),
            None if before > 0.0 || after <= 0.0 => None,
            None if Self::SPARE == 0 => Some(straight_rise(before, after)),
            None => self.rise.ahead(recent),
        };
        [waited, new]
            .map(|time| time.map(|time| if time > END { (1, time - 1.0) } else { (0, time) }))
    }

    /// Takes in a chunk, and leaves its restarts in `found` unless there can be none.
    #[inline(always)]
    pub fn scan<S: Simd>(
        &mut self,
        simd: S,
        input: Signal,
        len: usize,
        found: &mut Option<ChunkRestarts>,
    ) {
        if self.resting() != input.level {
            out_of_line(
                simd,
                #[inline(always)]
                // The compiler makes much of knowing the length.
                move || match len {
                    CHUNK => self.hand_over(simd, input, CHUNK, found),
                    _ => self.hand_over(simd, input, len.min(CHUNK), found),
                },
            );
        }
    }

    #[inline(always)]
    fn hand_over<S: Simd>(
        &mut self,
        simd: S,
        input: Signal,
        len: usize,
        found: &mut Option<ChunkRestarts>,
    ) {
        if !self.master.is_at(input.level) {
            self.master.count(input.level, len);
            self.watch(simd, input, len);
        }
        let (samples, times) = (self.due as u64 & low_bits(len), self.due_times.in_order());
        *found = times.first_chunk().map(|&times| ChunkRestarts { samples, times });
        times.copy_within(len.., 0);
        self.due >>= len;
    }

    /// A bit for each lane that `next` would examine.
    #[inline(always)]
    fn candidates<S: Simd>(before: Floats<S>, after: Floats<S>) -> u64 {
        let rises = before.simd_le(0.0) & after.simd_gt(0.0);
        (rises | (after - before).abs().simd_gt(LEAST_WRAP)).to_bitmask()
    }

    #[inline(always)]
    fn watch<S: Simd>(&mut self, simd: S, input: Signal, len: usize) {
        let mut window = Aligned([0.0; KEPT + CHUNK]);
        window.0[..KEPT].copy_from_slice(self.input.in_order());
        // The samples that rise or jump, from `DELAY` before the chunk on.
        let (mut older, mut candidates): (Floats<S>, _) = (load(simd, &window.0, KEPT - LANES), 0);
        let early =
            Self::candidates(older.rotate_elements_right::<1>(), older) >> (LANES - Self::DELAY);
        for at in vectors(len.min(CHUNK)) {
            let newer = input.vector(simd, at);
            store(newer, &mut window.0, KEPT + at);
            candidates |= Self::candidates(older.slide::<{ LANES - 1 }>(newer), newer) << at;
            older = newer;
        }
        candidates = candidates << Self::DELAY | early | u64::from(self.rise.is_waiting());
        while let Some(sample) = set_bits(candidates & low_bits(len)).next() {
            let Some(recent) = window.0[sample + 1..].first_chunk() else { break };
            for (wait, time) in self.examine(recent).into_iter().flatten() {
                self.set_due(sample + wait, time);
            }
            candidates =
                candidates & (candidates - 1) | (u64::from(self.rise.is_waiting()) << 1) << sample;
        }
        self.input.in_order().copy_from_slice(&window.0[len..len + KEPT]);
    }
}
