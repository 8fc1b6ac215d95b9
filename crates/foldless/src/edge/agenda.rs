//! Picks the intervals of a chunk that may hold an edge, and puts alike ones side by side.
//!
//! A vector costs as much as its busiest lane, and pays for each kind of work that any lane needs.

use super::survey::Survey;
use crate::chunk::CHUNK;
use crate::gather::{Places, gather};
use crate::phase::CYCLE;
use crate::simd::*;
use std::hint::select_unpredictable;

// Flags in the bits above a phase, so that one gather fetches them all.
const RESTARTING: i32 = CYCLE;
const TURNING: i32 = CYCLE << 1;

/// How many traits the intervals are sorted by.
const TRAITS: usize = 6;

/// An interval goes by the sample of the chunk that renders it.
pub(super) struct Agenda {
    /// A bit for each interval picked.
    pub picked: u64,
    /// The same for each digit of the key that they are sorted by, the highest first.
    keys: [[u8; CHUNK / LANES]; TRAITS],
    /// The phase at each interval's first sample, and its flags.
    notes: [i32; CHUNK],
    /// Those picked in order, and then the last again to fill a vector.
    order: [usize; CHUNK + LANES],
}

/// What is kept of a [`Survey`].
pub(super) struct Notes<S: Simd> {
    pub origin: Ints<S>,
    pub restarting: Mask<S>,
    pub turning: Mask<S>,
}

impl Agenda {
    #[inline(always)]
    pub fn new() -> Self {
        Self { picked: 0, keys: Default::default(), notes: [0; CHUNK], order: [0; CHUNK + LANES] }
    }

    /// Takes in the vector at `at`.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, at: usize, survey: &Survey<S>) {
        let &Survey { origin, crossings, restarting, turning, sheer } = survey;
        self.picked |= survey.eventful().to_bitmask() << at;
        let [two, three, four] = [crossings.simd_gt(1), crossings.simd_gt(2), crossings.simd_gt(3)];
        // The costliest come first.
        let traits: [_; TRAITS] = [four, three, two, restarting, turning, sheer];
        let mut digit = 0;
        for (bits, lanes) in self.keys.iter_mut().zip(traits) {
            // Read as a Gray code, the traits change as little as they can from one key to the next.
            digit ^= lanes.to_bitmask() as u8;
            bits[at / LANES] = digit;
        }
        let flags = restarting.to_vector() & RESTARTING | turning.to_vector() & TURNING;
        store(origin | flags, &mut self.notes, at);
    }

    /// Sorts those picked, and writes each one's rank to `ranks`.
    #[inline(always)]
    pub fn sort(&mut self, ranks: &mut [u8; CHUNK]) {
        let (mut left, mut count) = (self.picked, 0);
        while left != 0 {
            let mut alike = left;
            if self.picked.count_ones() as usize > LANES {
                for bits in self.keys {
                    let with_digit = alike & u64::from_le_bytes(bits);
                    alike = select_unpredictable(with_digit != 0, with_digit, alike);
                }
            }
            left &= !alike;
            for sample in set_bits(alike) {
                (ranks[sample], self.order[count % CHUNK]) = (count as u8, sample);
                count += 1;
            }
        }
        let last = self.order[count.saturating_sub(1) % CHUNK];
        self.order[count..count + LANES].fill(last);
    }

    /// The sorted intervals, a vector's worth at a time.
    #[inline(always)]
    pub fn groups(&self) -> &[Places] {
        &self.order.as_chunks().0[..(self.picked.count_ones() as usize).div_ceil(LANES)]
    }

    #[inline(always)]
    pub fn notes<S: Simd>(&self, simd: S, places: &Places) -> Notes<S> {
        let notes: Ints<S> = gather(simd, &self.notes, places);
        Notes {
            origin: notes & (CYCLE - 1),
            restarting: (notes & RESTARTING).simd_eq(RESTARTING),
            turning: (notes & TURNING).simd_eq(TURNING),
        }
    }
}
