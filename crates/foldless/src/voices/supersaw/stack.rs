//! The state of a stack.

use super::layout::{self, Layout, MOST_SAWS};
use super::mix::{Gains, gains};
use crate::edges::edge::{Edge, Naive};
use crate::edges::waves::{Saw, Wave};
use crate::filters::filter::Filter;
use crate::filters::minblep::{Canvas, MinBlep};
use crate::inputs::chunk::Chunk;
use crate::inputs::curve::START;
use crate::inputs::history::History;
use crate::inputs::low_pass::LOOK_AHEAD;
use crate::inputs::rest::Rest;
use crate::inputs::trace::CURVED;
use crate::phase::accumulator::position;
use crate::phase::phasor::Phasor;
use crate::phase::position::CYCLE_BITS;
use crate::phase::sync_detector::SyncDetector;
use crate::simd::isa::InstructionSet;
use crate::simd::number::Number;
use crate::simd::vectors::*;

/// The step over the interval that is read at a sample comes from the freq this long before.
pub const LAG: usize = LOOK_AHEAD + 1;

/// Sixteen saws in step ring up to 5.8. Noise on the inputs can do more, and is clipped.
const PEAK: f32 = 7.9;

#[derive(Clone, Debug, Default)]
#[repr(C)] // What a steady block touches comes first, to share cache lines.
pub struct Stack {
    /// How many saws there are; 0 before the start.
    pub count: usize,
    /// Blend and spread, and what they come to.
    pub settings: [f32; 2],
    pub gains: Gains,
    pub detune: Rest,
    /// Each saw's freq over the centre's, at the last detune.
    pub ratios: [f32; MOST_SAWS],
    /// The centre's last, within the sample rate.
    pub freqs: History<f32, LAG>,
    /// Where each saw starts; its travel since then, where the next interval starts; and the cycle
    /// that its finder has reached.
    pub starts: [i32; MOST_SAWS],
    pub accumulators: [i64; MOST_SAWS],
    pub cycles: [i8; MOST_SAWS],
    pub filters: [MinBlep; 2],
    pub detunes: History<f32, LAG>,
    pub centre: Phasor<CURVED>,
    pub sync: SyncDetector<CURVED>,
}

impl Stack {
    #[inline(always)]
    pub fn saws(&self) -> std::ops::Range<usize> {
        0..self.count.min(MOST_SAWS)
    }

    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, simd: S, detune: f32) {
        for at in vectors(self.saws().end) {
            let pitch = load(simd, &Layout::of(self.count).pitch, at);
            store(layout::ratio(Floats::splat(simd, detune), pitch), &mut self.ratios, at);
        }
    }

    /// Reads the inputs that are fixed at the start. A change in them is one more step in the wave.
    #[inline(always)]
    pub fn seat<S: Simd>(&mut self, simd: S, isa: InstructionSet, chunk: &Chunk) {
        let [_, phase, detune, blend, spread, _, voices, seed] =
            std::array::from_fn(|index| chunk.sample(index, 0));
        let (starting, old) = (self.count == 0, self.sums(simd));
        if starting {
            self.centre.hold(phase);
            (self.detune, self.detunes.0) = (Rest::at(detune), [detune; LAG]);
            self.settings = [blend, spread].map(|value| value.within(0.0, 1.0));
        }
        self.count = voices.round().within(1.0, MOST_SAWS as f32) as usize;
        self.starts = std::array::from_fn(|saw| layout::start(seed.to_bits(), saw));
        self.gains = gains(simd, self.count, self.settings);
        self.tune(simd, self.detunes.0[LAG - 1]);
        for saw in self.saws() {
            self.cycles[saw] = (self.phase(saw) >> CYCLE_BITS) as i8;
        }
        let new = self.sums(simd);
        for (channel, filter) in self.filters.iter_mut().enumerate() {
            match starting {
                true => filter.hold(new[channel]),
                false => filter.add_edge(isa, Edge::step(START, new[channel] - old[channel])),
            }
        }
    }

    /// A saw's phase where the next interval starts.
    #[inline(always)]
    fn phase(&self, saw: usize) -> i32 {
        let offset = self.centre.offset.back(LOOK_AHEAD);
        position(self.accumulators[saw]).wrapping_add(offset).wrapping_add(self.starts[saw])
    }

    /// Each channel's naive wave there.
    #[inline(always)]
    pub fn sums<S: Simd>(&self, simd: S) -> [f32; 2] {
        let (mut phases, mut sums) = ([0; MOST_SAWS], [Floats::splat(simd, 0.0); 2]);
        for at in vectors(self.saws().end) {
            (at..at + LANES).for_each(|saw| phases[saw] = self.phase(saw));
            let values = Saw::values(load(simd, &phases, at), Ints::splat(simd, 0));
            for (sum, gains) in sums.iter_mut().zip(&self.gains) {
                *sum = values.mul_add(load::<S, Floats<S>>(simd, gains, at), *sum);
            }
        }
        [sums[0].reduce_sum(), sums[1].reduce_sum()]
    }

    #[inline(always)]
    pub fn begin(&mut self, [left, right]: &mut [Canvas; 2]) {
        self.filters[0].prime(left);
        self.filters[1].prime(right);
    }

    #[inline(always)]
    pub fn finish<S: Simd>(
        &mut self,
        simd: S,
        canvases: &mut [Canvas; 2],
        naive: &[Naive; 2],
        outs: [&mut [f32]; 2],
    ) {
        let len = outs[0].len();
        for (channel, out) in outs.into_iter().enumerate() {
            self.filters[channel].finish_sum(
                simd,
                &mut canvases[channel],
                &naive[channel],
                PEAK,
                &mut out[..len],
            );
        }
    }
}
