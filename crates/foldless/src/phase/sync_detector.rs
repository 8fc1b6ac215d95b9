//! Turns the sync input into the times at which the cycle restarts.

use super::master::{CurvedRise, KEPT, LEAST_WRAP, Wraps, straight_rise};
use crate::inputs::curve::END;
use crate::inputs::rest::Rest;
use crate::inputs::ring::Ring;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::lag;
use crate::simd::vectors::*;

/// At most one restart for each sample of a chunk, in the interval that is read at that sample.
#[derive(Clone, Copy, Debug)]
pub struct Restarts<'a> {
    /// A bit for each sample that has one.
    pub samples: u64,
    /// The chunk's are the last `len`.
    times: &'a Times,
    len: usize,
}

type Times = Ring<f32, { CHUNK + LANES }>;

impl Restarts<'_> {
    #[inline(always)]
    pub fn at(self, sample: usize) -> Option<f32> {
        (self.samples >> sample & 1 == 1).then(|| self.times.back(self.len - 1 - sample))
    }

    /// The sample and the time of each.
    #[inline(always)]
    pub fn all(self) -> impl Iterator<Item = (usize, f32)> {
        set_bits(self.samples).map(move |sample| (sample, self.times.back(self.len - 1 - sample)))
    }
}

/// For a voice whose tracks have length `N`.
#[derive(Clone, Debug, Default)]
#[repr(C)] // All that is read with no master comes first, to share a cache line.
pub struct SyncDetector<const N: usize> {
    /// A bit for each of the next samples that is known to have a restart, and their times.
    due: u128,
    master: Rest,
    rise: CurvedRise,
    wraps: Wraps,
    input: Ring<f32, KEPT>,
    due_times: Times,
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
        self.queue(sample % CHUNK + lag(N), time);
    }

    /// The value that the master rests at; NaN if it moves, or a restart is due.
    #[inline(always)]
    pub fn resting(&self) -> f32 {
        if self.due == 0 { self.master.value } else { f32::NAN }
    }

    /// The time may lie in the next interval.
    #[inline(always)]
    fn queue(&mut self, wait: usize, time: f32) {
        let (wait, time) = if time > END { (wait + 1, time - 1.0) } else { (wait, time) };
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
        self.examine(&recent, 0);
    }

    /// Queues the restarts that these samples call for. The newest is this many ahead of the queue.
    #[inline(always)]
    fn examine(&mut self, recent: &[f32; KEPT], ahead: usize) {
        if self.rise.is_waiting()
            && let Some(time) = self.rise.again(recent)
        {
            self.queue(ahead, time);
        }
        let latest @ [.., before, after] =
            [3, 2, 1, 0].map(|back| recent[KEPT - 1 - Self::DELAY - back]);
        let new = match self.wraps.time(latest) {
            Some(time) => Some(time + Self::SPARE as f32),
            None if before > 0.0 || after <= 0.0 => None,
            None if Self::SPARE == 0 => Some(straight_rise(before, after)),
            None => self.rise.ahead(recent),
        };
        if let Some(time) = new {
            self.queue(ahead, time);
        }
    }

    /// What a chunk has while the master rests.
    #[inline(always)]
    pub fn none(&self) -> Restarts<'_> {
        Restarts { samples: 0, times: &self.due_times, len: CHUNK }
    }

    /// Takes in a chunk.
    #[inline(always)]
    pub fn scan<S: Simd>(&mut self, simd: S, input: &Signal, len: usize) -> Restarts<'_> {
        let (len, mut samples) = (len.min(CHUNK), 0);
        if self.resting() != input.level {
            if !self.master.is_at(input.level) {
                self.watch_apart(simd, input, len);
            }
            (samples, self.due) = (self.due as u64 & low_bits(len), self.due >> len);
            self.due_times.rotate(len);
        }
        Restarts { samples, times: &self.due_times, len }
    }

    #[inline(always)]
    fn watch_apart<S: Simd>(&mut self, simd: S, input: &Signal, len: usize) {
        out_of_line(
            simd,
            #[inline(always)]
            // The compiler makes much of knowing the length.
            move || match input.samples.first_chunk::<CHUNK>() {
                Some(samples) if len == CHUNK => self.watch(simd, Signal::of(samples), CHUNK),
                _ => self.watch(simd, *input, len.min(CHUNK)),
            },
        );
    }

    #[inline(always)]
    fn watch<S: Simd>(&mut self, simd: S, input: Signal, len: usize) {
        self.master.count(input.level, len);
        let (older, Aligned(window)) = (self.input.in_order(), &mut Aligned([0.0; KEPT + CHUNK]));
        window[..KEPT].copy_from_slice(older);
        input.write(simd, len, &mut window[KEPT..]);
        // The samples that `next` would examine.
        let mut candidates = u64::from(self.rise.is_waiting());
        for at in vectors(len) {
            let before: Floats<S> = load(simd, window, KEPT + at - Self::DELAY - 1);
            let after: Floats<S> = load(simd, window, KEPT + at - Self::DELAY);
            let rises = before.simd_le(0.0) & after.simd_gt(0.0);
            candidates |= (rises | (after - before).abs().simd_gt(LEAST_WRAP)).to_bitmask() << at;
        }
        while let Some(sample) = set_bits(candidates & low_bits(len)).next() {
            let Some(recent) = window[sample + 1..].first_chunk() else { break };
            self.examine(recent, sample);
            candidates =
                candidates & (candidates - 1) | (u64::from(self.rise.is_waiting()) << 1) << sample;
        }
        self.input.set(&window[len..len + KEPT]);
    }
}
