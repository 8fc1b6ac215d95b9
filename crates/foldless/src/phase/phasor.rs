//! The two parts of a phase: the *travel*, which is the sum of freq, and the *offset*, which is the
//! phase input.

use super::accumulator::{increment, position, travel};
use super::position::{offset_after, offsets_after};
use crate::inputs::rate::Rate;
use crate::inputs::signal::Signal;
use crate::inputs::track::{Trace, Track, Window};
use crate::simd::vectors::*;

/// `N` is the length of its tracks.
#[derive(Clone, Debug, Default)]
#[repr(C)]
pub struct Phasor<const N: usize> {
    /// The travel at the next sample, with its fine bits.
    pub accumulator: i64,
    pub travel: Track<N>,
    pub offset: Track<N>,
}

impl<const N: usize> Phasor<N> {
    /// Takes the phase input to have always had this value.
    pub fn hold(&mut self, phase: f32) {
        self.offset = Track::held(offset_after(0, phase));
    }

    /// Takes in one sample of freq.
    #[inline(always)]
    pub fn push_freq(&mut self, freq: f32, rate: Rate) {
        self.travel.push(position(self.accumulator));
        self.accumulator = self.accumulator.wrapping_add(increment(freq, rate));
    }

    #[inline(always)]
    pub fn push_phase(&mut self, phase: f32) {
        self.offset.push(offset_after(self.offset.back(0), phase));
    }

    /// Takes in a chunk of freq.
    #[inline(always)]
    pub fn trace_freq<'a, S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: Signal,
        len: usize,
        window: &'a mut Window,
    ) -> Trace<'a> {
        travel(
            simd,
            rate,
            &mut self.accumulator,
            freq,
            len,
            #[inline(always)]
            |at, vector| window.set(at, vector),
        );
        self.travel.extend(simd, window, len, false);
        Trace::moving(window)
    }

    /// Takes in a chunk of the phase input.
    #[inline(always)]
    pub fn trace_phase<'a, S: Simd>(
        &mut self,
        simd: S,
        phase: Signal,
        len: usize,
        room: &'a mut Option<Window>,
    ) -> Trace<'a> {
        let last = self.offset.back(0);
        let still = phase.constant().is_some_and(|phase| offset_after(last, phase) == last);
        if still && self.offset.is_still() {
            return Trace::still(last);
        }
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let (window, mut last) = (room.insert(Window::new()), Ints::splat(simd, last));
                phase.less_whole_cycles().for_each(
                    simd,
                    len,
                    #[inline(always)]
                    |at, cycles| {
                        let offsets = offsets_after(last, cycles);
                        window.set(at, offsets);
                        last = Ints::splat(simd, offsets[LANES - 1]);
                    },
                );
                self.offset.extend(simd, window, len, still);
                Trace::moving(window)
            },
        )
    }
}
