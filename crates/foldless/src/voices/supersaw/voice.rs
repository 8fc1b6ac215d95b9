//! Sends each chunk of a stack down the cheaper of its two paths.

use super::stack::{LAG, Stack};
use crate::inputs::chunk::Chunk;
use crate::inputs::input::sane;
use crate::inputs::rate::Rate;
use crate::inputs::signal::CHUNK;
use crate::phase::accumulator::increment;
use crate::simd::isa::{vectorize, vectorize_sized};
use crate::simd::number::Number;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;
use crate::voices::voice::{Context, Voice};

#[derive(Clone, Debug, Default)]
#[repr(C)]
pub struct SuperSaw {
    /// Whether the count and the seed have been read since the last reset.
    seated: bool,
    /// Whether the last chunk was steady, which leaves the centre's track out of date.
    steady: bool,
    /// That of the last chunk.
    rate: Rate,
    stack: Stack,
}

impl Voice for SuperSaw {
    const INPUTS: usize = 8;
    const OUTPUTS: usize = 2;

    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        let right = &mut [0.0; CHUNK][..out.len()];
        self.render_whole(context, chunk, &TableView::SINE, [out, right]);
        out.iter_mut().zip(right).for_each(|(left, right)| *left = sane(0.5 * (*left + *right)));
    }

    fn render_whole(
        &mut self,
        context: &Context,
        chunk: &Chunk,
        _: &TableView,
        [left, right]: [&mut [f32]; 2],
    ) {
        let (stack, isa) = (&mut self.stack, context.isa);
        if !std::mem::replace(&mut self.seated, true) {
            let stack = &mut *stack;
            vectorize!(isa, |simd| stack.seat(simd, isa, chunk));
        }
        if self.rate != context.rate {
            // The last steps are still to be heard, and must stay as long as they were.
            let scale =
                std::mem::replace(&mut self.rate, context.rate).period / context.rate.period;
            stack.freqs.0 = stack.freqs.0.map(|freq| freq * scale as f32);
        }
        let freq = steady_freq(stack, context, chunk, left.len());
        let detune = chunk.signal(2, left.len());
        let was_steady = std::mem::replace(&mut self.steady, freq.is_some());
        if let Some(freq) = freq {
            return vectorize_sized!(isa, left in [CHUNK], |simd| stack.steady(
                simd,
                (context.rate, freq, detune),
                [left, right]
            ));
        }
        if was_steady {
            stack.centre.straighten(0, increment(stack.freqs.0[0], context.rate));
        }
        vectorize_sized!(isa, left in [CHUNK], |simd| stack.moving(
            simd,
            context,
            chunk,
            [left, right]
        ));
    }

    fn restart(&mut self) {
        self.stack.sync.restart();
    }

    fn reset(&mut self) {
        self.restart();
        self.seated = false;
    }
}

/// The centre's freq, if nothing else moves but a slow detune, and the low-pass leaves the path straight: as it does
/// when a control-rate freq steps from block to block.
#[inline(always)]
fn steady_freq(stack: &Stack, context: &Context, chunk: &Chunk, len: usize) -> Option<f32> {
    let freq = chunk.signal(0, len).constant()?.within(-context.rate.hz, context.rate.hz);
    let level = |index: usize| chunk.signal(index, len).level;
    let is_set = |index: usize, setting: f32| {
        chunk.signal(index, len).constant().is_some_and(|value| value.within(0.0, 1.0) == setting)
    };
    let steady = stack.centre.travel.is_straight()
        && (len >= LANES || freq == stack.freqs.0[LAG - 1])
        && stack.centre.phase.is_at(level(1))
        && (stack.detune.is_at(level(2)) || len >= LANES && stack.creeps(chunk.0[2]))
        && is_set(3, stack.settings[0])
        && is_set(4, stack.settings[1])
        && stack.sync.resting() == level(5);
    steady.then_some(freq)
}
