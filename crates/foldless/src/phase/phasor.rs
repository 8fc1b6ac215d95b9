//! The two parts of a phase: the *travel*, which is the sum of freq, and the *offset*, which is the
//! phase input.

use super::accumulator::{FINE_BITS, Glide, advanced, increment, phase_slope, position, travel};
use super::position::{WHOLE_CYCLES, detours, offset_after, offsets};
use crate::inputs::low_pass::HISTORY;
use crate::inputs::rate::Rate;
use crate::inputs::rest::Rest;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::{Room, Samples, Trace, fill};
use crate::inputs::track::Track;
use crate::simd::vectors::*;

/// `N` is the length of its tracks.
#[derive(Clone, Debug, Default)]
#[repr(C)]
pub struct Phasor<const N: usize> {
    /// The travel at the next sample, with its fine bits.
    pub accumulator: i64,
    /// What the last sample added to that, if freq was constant.
    pub increment: i64,
    pub phase: Rest,
    pub travel: Track<N>,
    pub offset: Track<N>,
}

impl<const N: usize> Phasor<N> {
    /// Takes the phase input to have always had this value.
    pub fn hold(&mut self, phase: f32) {
        (self.phase, self.offset) = (Rest::at(phase), Track::held(offset_after(0, phase)));
    }

    /// Takes the travel to have come to `accumulator` in a straight line.
    pub fn straighten(&mut self, accumulator: i64, increment: i64) {
        (self.accumulator, self.increment) = (accumulator, increment);
        self.travel
            .straighten(|count| position(advanced(accumulator, increment, -1 - count as i64)));
    }

    /// Where the offset is heading.
    #[inline(always)]
    pub fn offset_ahead(&self) -> i32 {
        self.offset.back(0).wrapping_mul(2).wrapping_sub(self.offset.back(1))
    }

    /// Takes in one sample of freq.
    #[inline(always)]
    pub fn push_freq(&mut self, freq: f32, rate: Rate) {
        let old = std::mem::replace(&mut self.increment, increment(freq, rate));
        self.travel.push(position(self.accumulator), self.increment == old);
        self.accumulator = self.accumulator.wrapping_add(self.increment);
    }

    #[inline(always)]
    pub fn push_phase(&mut self, phase: f32) {
        if !self.phase.is_at(phase) {
            let straight = self.phase.count(phase, 1) >= 2;
            self.offset.push(offset_after(self.offset.back(0), phase), straight);
        }
    }

    /// Takes in a chunk of freq.
    #[inline(always)]
    pub fn trace_freq<'a, S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: Signal,
        len: usize,
        room: &'a mut Room,
    ) -> Trace<'a> {
        self.increment = freq.constant().map_or(i64::MIN, |freq| increment(freq, rate));
        let window =
            travel(simd, rate, &mut self.accumulator, freq, (self.travel.recent(), len), room);
        self.travel.extend(simd, window, len, freq.is_constant())
    }

    /// The offset, if the phase input rests and need not be taken in.
    #[inline(always)]
    pub fn resting(&self, phase: &Signal) -> Option<i32> {
        self.phase.is_at(phase.level).then(|| self.offset.back(0))
    }

    /// Takes in a chunk of the phase input.
    #[inline(always)]
    pub fn trace_phase<'a, S: Simd>(
        &mut self,
        simd: S,
        phase: &Signal,
        len: usize,
        room: &'a mut Room,
    ) -> Trace<'a> {
        if let Some(offset) = self.resting(phase) {
            return Trace::still(offset);
        }
        self.phase.count(phase.level, len);
        let (last, older, phase) = (self.offset.back(0), self.offset.recent(), phase.first(len));
        let window = if phase.samples.is_empty() {
            let first = offset_after(last, phase.less_whole_cycles().sample(0));
            let mut glide =
                Glide::new(simd, i64::from(first) << FINE_BITS, phase_slope(phase.step));
            fill(
                room,
                older,
                len,
                #[inline(always)]
                |_| glide.next(),
            )
        } else {
            let mut copy = None;
            let cycles = phase.within(simd, len, WHOLE_CYCLES, &mut copy);
            let lead = detours(offsets(Floats::splat(simd, cycles[0][0])) - last);
            let window = fill(
                room,
                older,
                len,
                #[inline(always)]
                |at| offsets(Floats::simd_from(simd, cycles[at / LANES])) - lead,
            );
            go_shorter_way(simd, window, len);
            window
        };
        self.offset.extend(simd, window, len, phase.samples.is_empty())
    }
}

/// Takes the detours out of a chunk of offsets. Most have none.
#[inline(always)]
fn go_shorter_way<S: Simd>(simd: S, window: &mut Samples, len: usize) {
    let mut any = Ints::splat(simd, 0);
    for at in vectors(len.min(CHUNK)) {
        any |= detours(
            load::<S, Ints<S>>(simd, window, HISTORY + at)
                - load::<S, Ints<S>>(simd, window, HISTORY + at - 1),
        );
    }
    if any.simd_eq(0).all_true() {
        return;
    }
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            let (raw, mut total) = (*window, Ints::splat(simd, 0));
            for at in vectors(len.min(CHUNK)) {
                let offsets: Ints<S> = load(simd, &raw, HISTORY + at);
                let sums = running_sum(detours(
                    offsets - load::<S, Ints<S>>(simd, &raw, HISTORY + at - 1),
                ));
                store(offsets - total - sums, window, HISTORY + at);
                total += sums[LANES - 1];
            }
        },
    );
}
