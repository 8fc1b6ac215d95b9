//! The intervals that come near an edge, of all the saws in one list. A saw seldom has enough of its own
//! to fill the lanes that they are timed in.

use crate::edges::edge::Edge;
use crate::edges::lone::{self, Lone};
use crate::edges::waves::Saw;
use crate::inputs::curve::Curve;
use crate::inputs::curves::Curves;
use crate::inputs::low_pass::{self, TAPS};
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::{CURVED, Trace};
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;
use std::mem::MaybeUninit;

const ROOM: usize = 16;

#[derive(Default)]
pub struct Suspects {
    count: usize,
    saws: [u8; ROOM],
    samples: [u8; ROOM],
    /// Each one's straight line, and its saw's freq over the centre's.
    starts: [i32; ROOM],
    steps: [i32; ROOM],
    ratios: [f32; ROOM],
}

impl Suspects {
    /// Takes the intervals of a saw that are read at these samples, unless they are many.
    #[inline(always)]
    pub fn take(
        &mut self,
        saw: usize,
        phases: Trace,
        samples: u64,
        ratio: impl Fn(usize) -> f32,
    ) -> bool {
        let count = samples.count_ones() as usize;
        if count >= FEW || self.count + count > ROOM {
            return false;
        }
        for sample in set_bits(samples) {
            let (at, Curve { start, step, .. }) =
                (self.count % ROOM, phases.line::<CURVED>(sample));
            (self.saws[at], self.samples[at]) = (saw as u8, sample as u8);
            (self.starts[at], self.steps[at], self.ratios[at]) = (start, step, ratio(sample));
            self.count += 1;
        }
        true
    }

    /// Calls `draw` with each edge, its saw and the sample that follows it. Returns a bit for each saw that
    /// it has left out, since not all its intervals are the usual case.
    #[inline(always)]
    pub fn time<S: Simd>(
        &self,
        (simd, isa): (S, InstructionSet),
        [centre, offset]: [Trace; 2],
        (len, margin): (usize, i32),
        mut draw: impl FnMut(usize, usize, Edge),
    ) -> u64 {
        let (count, [mut room, mut other_room]) =
            (self.count.min(ROOM), [MaybeUninit::uninit(); 2]);
        let shared = [
            centre.usual_bends(simd, len, &mut room),
            offset.usual_bends(simd, len, &mut other_room),
        ];
        let (mut times, mut sizes, mut usual, mut edges) = ([0.0; ROOM], [0.0; ROOM], 0, 0);
        for first in (0..count).step_by(FEW) {
            let mut paths =
                Curves::lines(load(simd, &self.starts, first), load(simd, &self.steps, first));
            let mut lanes = [Floats::splat(simd, 0.0); FEW];
            for (at, lane) in (first..count).zip(&mut lanes) {
                let sample = usize::from(self.samples[at]) % CHUNK;
                *lane = bend(simd, isa, (centre, shared[0]), sample) * self.ratios[at];
                if offset.margin > 0 {
                    *lane += bend(simd, isa, (offset, shared[1]), sample);
                }
            }
            if margin > 0 {
                paths.bend_by(lanes);
            }
            let Lone { nothing, one, found } =
                lone::edges::<S, Saw>(&paths, &paths, FewMask::splat(simd, false), margin);
            store(found.time, &mut times, first);
            store(found.step, &mut sizes, first);
            usual |= (nothing | one).to_bitmask() << first;
            edges |= one.to_bitmask() << first;
        }
        let left_out =
            set_bits(!usual & low_bits(count)).fold(0, |saws, at| saws | 1 << self.saws[at % ROOM]);
        for at in set_bits(edges & low_bits(count)).map(|at| at % ROOM) {
            if left_out >> self.saws[at] & 1 == 0 {
                draw(
                    self.saws[at].into(),
                    self.samples[at].into(),
                    Edge::step(times[at], sizes[at]),
                );
            }
        }
        left_out
    }
}

/// A trace's bend at a sample, from its usual bends if it has those.
#[inline(always)]
fn bend<S: Simd>(
    simd: S,
    isa: InstructionSet,
    (trace, usual): (Trace, Option<&[f32; TAPS + CHUNK]>),
    sample: usize,
) -> Floats<S> {
    match usual {
        Some(bends) => low_pass::weigh::<S, true>(simd, &bends[sample + 1..]),
        None => trace.bend(simd, isa, sample),
    }
}
