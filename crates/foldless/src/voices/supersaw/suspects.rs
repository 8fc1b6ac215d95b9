//! The intervals that come near an edge, of all the saws in one list. A saw seldom has enough of its own
//! to fill the lanes that they are timed in.

use crate::edges::edge::Edge;
use crate::edges::lone::{self, Lone};
use crate::edges::waves::Saw;
use crate::inputs::curve::Curve;
use crate::inputs::curves::Curves;
use crate::inputs::low_pass;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::{CURVED, Trace};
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
        simd: S,
        [centre, offset]: [Trace; 2],
        (len, margin): (usize, i32),
        mut draw: impl FnMut(usize, usize, Edge),
    ) -> u64 {
        let (count, [mut room, mut other_room]) =
            (self.count.min(ROOM), [MaybeUninit::uninit(); 2]);
        let (centre, offset) =
            (centre.bends(simd, len, &mut room), offset.bends(simd, len, &mut other_room));
        let (mut times, mut sizes, mut usual, mut edges) = ([0.0; ROOM], [0.0; ROOM], 0, 0);
        for first in (0..count).step_by(FEW) {
            let mut paths =
                Curves::lines(load(simd, &self.starts, first), load(simd, &self.steps, first));
            let mut lanes = [Floats::splat(simd, 0.0); FEW];
            for (at, lane) in (first..count).zip(&mut lanes) {
                let oldest = usize::from(self.samples[at]) % CHUNK + 1;
                if let Some(bends) = centre {
                    *lane = low_pass::weigh::<S, true>(simd, &bends[oldest..]) * self.ratios[at];
                }
                if let Some(bends) = offset {
                    *lane += low_pass::weigh::<S, true>(simd, &bends[oldest..]);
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
