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
const REVERSING: i32 = CYCLE << 1;
const TURNING: i32 = CYCLE << 2;

/// How many traits the intervals are sorted by.
const TRAITS: usize = 7;

/// An interval goes by the sample of the chunk that renders it.
pub(super) struct Agenda {
    /// A bit for each interval picked.
    pub picked: u64,
    /// The same for each trait, the one that matters most first.
    traits: [[u8; CHUNK / LANES]; TRAITS],
    /// The phase at each interval's first sample, and its flags.
    notes: [i32; CHUNK],
    /// Those picked in order, and then the last again to fill a vector.
    order: [usize; CHUNK + LANES],
}

/// What is kept of a [`Survey`].
pub(super) struct Notes<S: Simd> {
    pub origin: Ints<S>,
    pub restarting: Mask<S>,
    pub reversing: Mask<S>,
    pub turning: Mask<S>,
}

impl Agenda {
    #[inline(always)]
    pub fn new() -> Self {
        let traits = Default::default();
        Self { picked: 0, traits, notes: [0; CHUNK], order: [0; CHUNK + LANES] }
    }

    /// Takes in the vector at `at`.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, at: usize, survey: &Survey<S>) {
        let &Survey { origin, crossings, restarting, reversing, turning, sheer } = survey;
        self.picked |= survey.eventful().to_bitmask() << at;
        let [two, three, four] = [crossings.simd_gt(1), crossings.simd_gt(2), crossings.simd_gt(3)];
        let traits: [_; TRAITS] = [turning, reversing, restarting, sheer, two, three, four];
        for (bits, lanes) in self.traits.iter_mut().zip(traits) {
            bits[at / LANES] = lanes.to_bitmask() as u8;
        }
        let flags = restarting.to_vector() & RESTARTING
            | reversing.to_vector() & REVERSING
            | turning.to_vector() & TURNING;
        store(origin | flags, &mut self.notes, at);
    }

    /// Sorts those picked, and writes each one's rank to `ranks`.
    #[inline(always)]
    pub fn sort(&mut self, ranks: &mut [u8; CHUNK]) {
        let (mut left, mut count) = (self.picked, 0);
        while left != 0 {
            let mut alike = left;
            if self.picked.count_ones() as usize > LANES {
                for bits in self.traits {
                    let with_trait = alike & u64::from_le_bytes(bits);
                    alike = select_unpredictable(with_trait != 0, with_trait, alike);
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
            reversing: (notes & REVERSING).simd_eq(REVERSING),
            turning: (notes & TURNING).simd_eq(TURNING),
        }
    }
}
