//! A straight path: freq is constant, and phase and width are constants or ramps. It stands in for
//! the voice's own path, which is out of date meanwhile.

use super::controls::Controls;
use super::plain::State;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::inputs::rest::Rest;
use crate::inputs::signal::Signal;
use crate::inputs::trace::lag;
use crate::inputs::track::Track;
use crate::phase::accumulator::{FINE_BITS, TURN, advanced, increment, position};
use crate::phase::path::Path;
use crate::phase::position::{CYCLE, clipped, offset_after, width_units};
use crate::simd::vectors::LANES;

/// A ramp that starts further than this from where the last one ended has jumped.
const SEAM: u32 = 256;

/// The phase and the width at the next sample. The phase is in the accumulator's units.
#[derive(Clone, Copy, Debug, Default)]
pub struct Line {
    pub phase: i64,
    pub width: i32,
    pub pace: Pace,
}

/// What a sample adds to them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pace {
    pub phase: i64,
    pub width: i32,
}

impl Pace {
    /// Only the square's width moves along a line. Told so, the compiler drops it from the others' code.
    #[inline(always)]
    pub fn of<W: Wave>(self) -> Self {
        if W::HAS_WIDTH && !W::HAS_CORNERS { self } else { self.unstretched() }
    }

    #[inline(always)]
    pub fn unstretched(self) -> Self {
        Self { width: 0, ..self }
    }
}

/// A line, and what it takes to hold the inputs against it.
#[derive(Clone, Debug)]
pub struct Straight {
    pub line: Line,
    pub rate: Rate,
    /// The phase, width and sync that it rests at; NaN for a ramp, and for a master that moves.
    pub held: [f32; 3],
    /// The phase input's part of the phase and of the pace, in units of position.
    pub offset: i32,
    slope: i32,
}

impl Straight {
    /// Takes in `len` samples and gives their pace, if the inputs carry on from here in straight lines.
    #[inline(always)]
    pub fn take_in<W: Wave, F: Filter>(
        &mut self,
        rate: Rate,
        Chunk(inputs): &Chunk,
        len: usize,
    ) -> Option<Pace> {
        let (freq, mut held) = (inputs[0].constant()?, self.held);
        let (mut pace, mut slope) = (Pace { phase: increment(freq, rate), width: 0 }, 0);
        if inputs[1].level != held[0] {
            let first = offset_after(self.offset, inputs[1].less_whole_cycles().sample(0));
            (slope, held[0]) =
                (step_of(inputs[1], first.wrapping_sub(self.offset), len)?, f32::NAN);
            pace.phase += i64::from(slope) << FINE_BITS;
        }
        if W::HAS_WIDTH && inputs[2].level != held[1] {
            let first = width_units(inputs[2].sample(0), 0.5) as i32;
            (pace.width, held[1]) = (step_of(inputs[2], first - self.line.width, len)?, f32::NAN);
        }
        let is_unsynced = inputs[Controls::<f32>::count::<W, F>() - 1].level == held[2];
        if !(is_unsynced || can_restart::<W>(held))
            || !(Line { pace, ..self.line }).is_predictable::<W>(len as i64)
        {
            return None;
        }
        (self.rate, self.held, self.slope) = (rate, held, slope);
        self.offset = self.offset.wrapping_add(slope * len as i32);
        Some(pace)
    }
}

impl Line {
    /// The same line this many samples later, which may be negative.
    #[inline(always)]
    pub fn after(&self, samples: i64) -> Self {
        let phase = advanced(self.phase, self.pace.phase, samples);
        Self { phase, width: self.width + self.pace.width * samples as i32, ..*self }
    }

    /// Whether it meets one on the way to the sample this many later.
    #[inline(always)]
    pub fn has_edge<W: Wave>(&self, samples: usize) -> bool {
        let (from, to) = (self, self.after(samples as i64));
        let lead = |line: &Self| line.phase.wrapping_sub(i64::from(line.width) << FINE_BITS);
        let falls = if W::HAS_WIDTH { lead(from) ^ lead(&to) } else { 0 };
        (from.phase ^ to.phase | falls) & -TURN != 0
    }

    /// Whether its edges can be predicted between the next sample and the one this many from it.
    #[inline(always)]
    pub fn is_predictable<W: Wave>(&self, samples: i64) -> bool {
        let stays_inside =
            || (1..CYCLE).contains(&self.width) && (1..CYCLE).contains(&self.after(samples).width);
        W::is_predictable(position(self.pace.phase), self.width)
            && (self.pace.width == 0 || self.pace == self.pace.of::<W>() && stays_inside())
    }
}

/// Whether a line with this phase and width at rest, or NaN, can be kept under a master.
#[inline(always)]
pub fn can_restart<W: Wave>([phase, width, _]: [f32; 3]) -> bool {
    !W::HAS_CORNERS && !phase.is_nan() && !width.is_nan()
}

/// The step of a gentle ramp, in units of position. It makes up for a `seam` of rounding at its start.
#[inline(always)]
fn step_of(ramp: Signal, seam: i32, len: usize) -> Option<i32> {
    let is_gentle = ramp.step != 0.0 && ramp.step.abs() < 1.0 / 64.0;
    (is_gentle && seam.unsigned_abs() < SEAM)
        .then(|| (ramp.step * CYCLE as f32 + seam as f32 / len as f32) as i32)
}

impl<W: Wave, F: Filter, const N: usize> State<W, F, N> {
    /// The line that the path is on, if it has been for long enough that its edges can be predicted.
    #[inline(always)]
    pub fn to_line(&self, rate: Rate, len: usize) -> Option<Straight> {
        let Path { phasor, width, width_input } = &self.path;
        if !phasor.travel.is_straight() {
            return None;
        }
        let [width, stretch] = if W::HAS_WIDTH { heading(width, width_input)? } else { [0; 2] };
        let ([offset, slope], held) = (heading(&phasor.offset, &phasor.phase)?, self.held());
        // Only chunks of whole vectors stay on a line under a master.
        let bears_sync = !held[2].is_nan() || len.is_multiple_of(LANES) && can_restart::<W>(held);
        if !bears_sync || self.edges.is_busy() {
            return None;
        }
        let pace =
            Pace { phase: phasor.increment + (i64::from(slope) << FINE_BITS), width: stretch };
        let width = if held[1].is_nan() { width } else { clipped(width) };
        let line = Line { phase: phasor.accumulator.wrapping_add(self.lead(offset)), width, pace };
        let fits = width == clipped(width) && line.is_predictable::<W>(-1 - lag(N) as i64);
        fits.then_some(Straight { line, rate, held, offset, slope })
    }

    /// How far the phase is ahead of the travel at this offset, in the accumulator's units.
    #[inline(always)]
    fn lead(&self, offset: i32) -> i64 {
        i64::from(offset.wrapping_sub(self.edges.origin)) << FINE_BITS
    }

    /// The phase, width and sync that it rests at; NaN for one that moves.
    #[inline(always)]
    pub fn held(&self) -> [f32; 3] {
        let width = if W::HAS_WIDTH { self.path.width_input.value } else { 0.0 };
        [self.path.phasor.phase.value, width, self.sync.resting()]
    }

    /// Brings the path up to date.
    pub fn leave_line(&mut self, &Straight { line, held, offset, slope, .. }: &Straight) {
        let travel = line.phase.wrapping_sub(self.lead(offset));
        let Path { phasor, width, width_input } = &mut self.path;
        phasor.straighten(travel, line.pace.phase - (i64::from(slope) << FINE_BITS));
        if held[0].is_nan() {
            phasor.phase = Rest::moving();
            phasor.offset.straighten(|count| offset.wrapping_sub(slope * (1 + count as i32)));
        }
        if W::HAS_WIDTH && held[1].is_nan() {
            *width_input = Rest::moving();
            width.straighten(|count| line.after(-1 - count as i64).width);
        }
        let [_, now] = self.path.ends();
        self.edges.skip_to(now);
    }
}

/// An input's next sample and its step, if it rests or is a gentle ramp. A ramp is drawn on from the
/// sample that was heard last.
#[inline(always)]
fn heading<const N: usize>(track: &Track<N>, rest: &Rest) -> Option<[i32; 2]> {
    if !rest.value.is_nan() {
        return Some([track.back(0), 0]);
    }
    if !(track.is_straight() && rest.is_moving()) {
        return None;
    }
    let (heard, step) = (track.back(lag(N)), track.back(0).wrapping_sub(track.back(4)) / 4);
    (step.abs() < CYCLE / 64).then(|| [heard.wrapping_add(step * (lag(N) as i32 + 1)), step])
}
