//! The path that the phase and the width take through the cycle.
//!
//! The phase is the travel, less the travel at the last restart, plus the offset.

use super::phasor::Phasor;
use super::position::{Point, clipped, width_units};
use crate::inputs::chunk::Chunk;
use crate::inputs::curve::Curve;
use crate::inputs::input::sane;
use crate::inputs::rate::Rate;
use crate::inputs::rest::Rest;
use crate::inputs::signal::Signal;
use crate::inputs::trace::{CURVED, Room, Trace, fill, lag};
use crate::inputs::track::Track;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;

/// Which inputs are read. The others are known to rest.
pub type Reads = u8;
pub const FREQ: Reads = 0;
pub const FREQ_AND_WIDTH: Reads = 1;
pub const ALL: Reads = 2;

/// `N` is the length of its tracks.
#[derive(Clone, Debug, Default)]
#[repr(C)]
pub struct Path<const N: usize> {
    pub phasor: Phasor<N>,
    pub width_input: Rest,
    pub width: Track<N>,
}

/// The path from one sample to the next.
pub struct Interval {
    pub travel: Curve,
    pub offset: Curve,
    pub width: Curve,
}

impl Interval {
    #[inline(always)]
    fn new(travel: Curve, offset: Curve, width: Curve) -> Self {
        Self { travel, offset, width: limited(width) }
    }

    #[inline(always)]
    pub fn margins<S: Simd>(&self, simd: S) -> Point {
        margins([self.travel.margin(simd), self.offset.margin(simd), self.width.margin(simd)])
    }
}

/// A width's curve may pass a limit, and is clipped where it does. A jump must not overshoot.
#[inline(always)]
pub fn limited(width: Curve) -> Curve {
    if width.bent { width } else { Curve::line(clipped(width.start), clipped(width.end())) }
}

/// How far the phase and the width may be from their straight lines.
#[inline(always)]
fn margins([travel, offset, width]: [i32; 3]) -> Point {
    Point { phase: travel + offset, width }
}

impl<const N: usize> Path<N> {
    const WIDTH_OVERRUN: f32 = if N == CURVED { 0.75 } else { 0.0 };

    /// Takes the phase and width inputs to have always had these values.
    pub fn hold(&mut self, phase: f32, width: f32) {
        self.phasor.hold(phase);
        self.width_input = Rest::at(width);
        self.width = Track::held(width_units(width, Self::WIDTH_OVERRUN) as i32);
    }

    #[inline(always)]
    pub fn push_width(&mut self, width: f32) {
        if !self.width_input.is_at(width) {
            let straight = self.width_input.count(width, 1) >= 2;
            self.width.push(width_units(width, Self::WIDTH_OVERRUN) as i32, straight);
        }
    }

    /// The samples at the start and the end of the interval that is read now, as if no restart had
    /// ever come.
    #[inline(always)]
    pub fn ends(&self) -> [Point; 2] {
        [lag(N) + 1, lag(N)].map(|delay| Point {
            phase: self.phasor.travel.back(delay).wrapping_add(self.phasor.offset.back(delay)),
            width: self.width.back(delay),
        })
    }

    #[inline(always)]
    pub fn margins(&self) -> Point {
        margins([self.phasor.travel.margin(), self.phasor.offset.margin(), self.width.margin()])
    }

    #[inline(always)]
    pub fn interval(&mut self, isa: InstructionSet) -> Interval {
        Interval::new(
            self.phasor.travel.curve(isa),
            self.phasor.offset.curve(isa),
            self.width.curve(isa),
        )
    }

    /// The width, if its input rests and need not be taken in.
    #[inline(always)]
    pub fn resting_width(&self, width: &Signal) -> Option<i32> {
        self.width_input.is_at(width.level).then(|| self.width.back(0))
    }

    /// Takes in a chunk of the inputs that it `READS`.
    #[inline(always)]
    pub fn trace<'a, S: Simd, const READS: Reads>(
        &mut self,
        simd: S,
        rate: Rate,
        (chunk, has_width): (&Chunk, bool),
        len: usize,
        [travels, offsets, widths]: &'a mut [Room; 3],
    ) -> Traces<'a> {
        Traces {
            travel: self.phasor.trace_freq(simd, rate, chunk.signal(0, len), len, travels),
            offset: if READS == ALL {
                self.phasor.trace_phase(simd, &chunk.0[1], len, offsets)
            } else {
                Trace::still(self.phasor.offset.back(0))
            },
            width: match (has_width, READS) {
                (false, _) => Trace::still(0),
                (true, FREQ) => Trace::still(self.width.back(0)),
                (true, _) => self.trace_width(simd, &chunk.0[2], len, widths),
            },
        }
    }

    #[inline(always)]
    fn trace_width<'a, S: Simd>(
        &mut self,
        simd: S,
        width: &Signal,
        len: usize,
        room: &'a mut Room,
    ) -> Trace<'a> {
        if let Some(width) = self.resting_width(width) {
            return Trace::still(width);
        }
        self.width_input.count(width.level, len);
        let (older, width, mut copy) = (self.width.recent(), width.first(len), None);
        let window = if width.samples.is_empty() {
            let (steps, start) =
                (lane_numbers(simd).to_float::<Floats<S>>() + width.taken, sane(width.start));
            fill::<S>(
                room,
                older,
                len,
                #[inline(always)]
                |at| {
                    width_units((steps + at as f32) * width.step + start, Self::WIDTH_OVERRUN)
                        .to_int()
                },
            )
        } else {
            let cycles = width.within(simd, len, 2.0, &mut copy);
            fill::<S>(
                room,
                older,
                len,
                #[inline(always)]
                |at| {
                    width_units(Floats::simd_from(simd, cycles[at / LANES]), Self::WIDTH_OVERRUN)
                        .to_int()
                },
            )
        };
        self.width.extend(simd, window, len, width.samples.is_empty())
    }
}

/// The path over one chunk.
#[derive(Clone, Copy)]
pub struct Traces<'a> {
    pub travel: Trace<'a>,
    pub offset: Trace<'a>,
    pub width: Trace<'a>,
}

impl Traces<'_> {
    /// The point `delay` samples before sample `at`, as if no restart had ever come.
    #[inline(always)]
    pub fn point(&self, at: usize, delay: usize) -> Point {
        let phase = self.travel.sample(at, delay).wrapping_add(self.offset.sample(at, delay));
        Point { phase, width: self.width.sample(at, delay) }
    }

    /// The phases of the vector that starts there.
    #[inline(always)]
    pub fn phases<S: Simd>(&self, simd: S, at: usize, delay: usize) -> Ints<S> {
        self.travel.vector(simd, at, delay) + self.offset.vector(simd, at, delay)
    }

    #[inline(always)]
    pub fn margins(&self) -> Point {
        margins([self.travel.margin, self.offset.margin, self.width.margin])
    }

    /// The phase over the interval that is read at sample `at`, as if no restart had ever come.
    #[inline(always)]
    pub fn phase<const N: usize>(&self, isa: InstructionSet, at: usize, travel: &Curve) -> Curve {
        if self.offset.is_still() {
            return travel.lowered(self.offset.sample(0, 0).wrapping_neg());
        }
        travel + &self.offset.curve::<N>(isa, at)
    }

    /// The interval that is read at sample `at`.
    #[inline(always)]
    pub fn interval<const N: usize>(
        &self,
        isa: InstructionSet,
        at: usize,
        travel: Curve,
    ) -> Interval {
        Interval::new(travel, self.offset.curve::<N>(isa, at), self.width.curve::<N>(isa, at))
    }
}
