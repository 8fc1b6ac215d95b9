//! Finds the edges of a whole chunk, a stage at a time: lay the phases out, list the intervals that
//! come near an edge, and time those. What `lone` is not sure of goes to the plain path's finder.

use super::edge::{Edge, Naive};
use super::finder::{EdgeFinder, passes};
use super::lone::{self, Lone};
use super::waves::Wave;
use crate::inputs::curve::Curve;
use crate::inputs::low_pass::HISTORY;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::{CURVED, Trace, Window, lag, trace};
use crate::phase::path::{Traces, limited};
use crate::phase::position::{CYCLE, CYCLE_BITS, Point};
use crate::phase::sync_detector::ChunkRestarts;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;
use std::hint::select_unpredictable;

/// A width this near to 0 or 1 may be clipped between two samples.
const NEAR_LIMIT: i32 = CYCLE / 1024;

/// The path over a chunk, for tracks of length `N`.
#[derive(Clone, Copy)]
pub struct Search<'a, const N: usize> {
    pub isa: InstructionSet,
    pub len: usize,
    pub traces: Traces<'a>,
    /// If the travel has no bends of its own: it has those of this one, times these ratios.
    pub leader: Option<(Trace<'a>, &'a [f32; CHUNK])>,
    pub restarts: Option<&'a ChunkRestarts>,
}

/// Each has a bit for each sample.
#[derive(Clone, Copy, Default)]
struct Suspects {
    /// The interval may pass an edge.
    near: u64,
    /// It is known not to be the usual case.
    unusual: u64,
}

impl<const N: usize> Search<'_, N> {
    /// Writes the naive wave, and calls `draw` with each edge and the sample that follows it.
    #[inline(always)]
    pub fn run<S: Simd, W: Wave>(
        self,
        simd: S,
        finder: &mut EdgeFinder<W>,
        naive: &mut Naive,
        mut draw: impl FnMut(usize, Edge),
    ) {
        let (len, Traces { travel, offset, .. }) = (self.len.min(CHUNK), self.traces);
        let restarting = self.restarts.map_or(0, ChunkRestarts::samples);
        let lead = (offset.is_still() && restarting == 0)
            .then(|| offset.sample(0, 0).wrapping_sub(finder.origin));
        let mut room;
        let phases = trace!(lead.map(|lead| travel.raised(lead)), |room| self.lay_out(
            simd,
            finder.origin,
            &mut room
        ));
        let Suspects { near, mut unusual } = self.survey::<S, W>(simd, phases, naive);
        unusual |= u64::from(finder.is_astray(self.point(phases, 0)));

        // In order, since an examined interval can make the next one unusual.
        let (mut left, mut finder_at) = ((near | unusual | restarting) & low_bits(len), 0);
        while let Some(sample) = set_bits(left).next() {
            left &= left - 1;
            let found = match self.restarts.and_then(|all| all.at(sample)) {
                _ if unusual >> sample & 1 == 1 => Lone::Unsure,
                Some(time) => self.lone_restart::<W>(phases, sample, time),
                None => self.lone_edge::<S, W>(simd, phases, sample),
            };
            match found {
                Lone::Nothing => {}
                Lone::One(edge) => draw(sample, edge),
                Lone::Unsure => {
                    if finder_at != sample {
                        self.skip(finder, phases, sample);
                    }
                    naive.0[sample] = self.examine(simd, finder, sample, &mut draw);
                    finder_at = sample + 1;
                    let astray = finder.is_astray(self.point(phases, finder_at));
                    let next = u64::from(astray && finder_at < len) << sample << 1;
                    (left, unusual) = (left | next, unusual | next);
                }
            }
        }
        if finder_at != len {
            self.skip(finder, phases, len);
        }
    }

    /// The same in a function of its own, which all filters share.
    #[inline(always)]
    pub fn run_apart<S: Simd, W: Wave>(
        &self,
        simd: S,
        finder: &mut EdgeFinder<W>,
        naive: &mut Naive,
        draw: &mut dyn FnMut(usize, Edge),
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || self.run(simd, finder, naive, draw),
        );
    }

    /// Where the interval that is read at a sample starts.
    #[inline(always)]
    fn point(self, phases: Trace, sample: usize) -> Point {
        Point {
            phase: phases.sample(sample, lag(N) + 1),
            width: self.traces.width.sample(sample, lag(N) + 1),
        }
    }

    /// Takes the finder there, past whatever has been drawn without it.
    #[inline(always)]
    fn skip<W: Wave>(self, finder: &mut EdgeFinder<W>, phases: Trace, sample: usize) {
        let unsynced = self.traces.point(sample, lag(N) + 1);
        finder.origin = unsynced.phase.wrapping_sub(self.point(phases, sample).phase);
        finder.skip_to(unsynced);
    }

    /// The phase at each sample: the travel and the offset, less the travel at the last restart.
    #[inline(always)]
    fn lay_out<S: Simd>(self, simd: S, mut origin: i32, window: &mut Window) -> Trace<'_> {
        // From the vector before the chunk on.
        let (len, phases) = (self.len.min(CHUNK), &mut window.samples.0[HISTORY - LANES..]);
        store(self.traces.phases(simd, 0, LANES) - origin, phases, 0);
        for at in vectors(len) {
            store(self.traces.phases(simd, at, 0) - origin, phases, LANES + at);
        }
        for (sample, time) in self.restarts.into_iter().flat_map(ChunkRestarts::all) {
            let old = std::mem::replace(&mut origin, self.travel(sample).at(time));
            let last_before = Ints::splat(simd, (LANES + sample - lag(N) - 1) as i32);
            for at in vectors(LANES + len) {
                let after = (lane_numbers(simd) + at as i32).simd_gt(last_before).to_vector();
                store(
                    load::<S, Ints<S>>(simd, phases, at) - (after & origin.wrapping_sub(old)),
                    phases,
                    at,
                );
            }
        }
        Trace::moving(window, 0)
    }

    /// The step of a restart on a straight path, if it is the only edge in its interval.
    #[inline(always)]
    fn lone_restart<W: Wave>(self, phases: Trace, sample: usize, time: f32) -> Lone<Edge> {
        let (Traces { travel, offset, width }, margins) = (self.traces, self.traces.margins());
        if W::HAS_CORNERS || margins.phase + margins.width > 0 {
            return Lone::Unsure;
        }
        let (offset, width) = (offset.line::<N>(sample), limited(width.line::<N>(sample)));
        let (from, to) = (self.point(phases, sample), self.point(phases, sample + 1));
        let step = travel.line::<N>(sample).step.wrapping_add(offset.step);
        let before = Point {
            phase: Curve::line(from.phase, from.phase.wrapping_add(step)).at(time),
            width: width.at(time),
        };
        lone::restart::<W>([from, before, Point { phase: offset.at(time), ..before }, to], time)
    }

    /// Writes the naive wave, and lists the intervals that come near an edge.
    #[inline(always)]
    fn survey<S: Simd, W: Wave>(self, simd: S, phases: Trace, naive: &mut Naive) -> Suspects {
        // Told so, the compiler takes all that follows from a still width or a straight path out of the loop.
        let (width, margins) = (self.traces.width, W::margins(self.traces.margins()));
        let still = (!W::HAS_WIDTH || width.is_still()).then(|| width.sample(0, 0));
        match (still, margins.phase + margins.width > 0) {
            (Some(width), false) => {
                self.survey_with::<S, W>(simd, phases, Some(width), None, naive)
            }
            (Some(width), true) => {
                self.survey_with::<S, W>(simd, phases, Some(width), Some(margins), naive)
            }
            (None, false) => self.survey_with::<S, W>(simd, phases, None, None, naive),
            (None, true) => self.survey_with::<S, W>(simd, phases, None, Some(margins), naive),
        }
    }

    #[inline(always)]
    fn survey_with<S: Simd, W: Wave>(
        self,
        simd: S,
        phases: Trace,
        still_width: Option<i32>,
        margins: Option<Point>,
        naive: &mut Naive,
    ) -> Suspects {
        let (mut suspects, width) = (Suspects::default(), self.traces.width);
        for at in vectors(self.len.min(CHUNK)) {
            let [from, to] = [phases.vector(simd, at, lag(N) + 1), phases.vector(simd, at, lag(N))];
            let widths = match still_width {
                Some(width) => [Ints::splat(simd, width); 2],
                None => [width.vector(simd, at, lag(N) + 1), width.vector(simd, at, lag(N))],
            };
            store(W::values(to, widths[1]), &mut naive.0, at);
            let [early, late] = widened([from, to], margins.map(|all| all.phase));
            let mut passed = early ^ late;
            if W::HAS_WIDTH {
                let [early, late] = match still_width {
                    Some(_) => [early - widths[0], late - widths[1]],
                    None => widened(
                        [from - widths[0], to - widths[1]],
                        margins.map(|all| all.phase + all.width),
                    ),
                };
                passed |= early ^ late;
            }
            suspects.near |= any_cycles(passed) << at;
            if W::HAS_CORNERS && still_width.is_none() {
                let [early, late] = widened(widths, margins.map(|all| all.width));
                suspects.unusual |= any_cycles(early ^ late) << at;
            }
        }
        suspects
    }

    /// The edge of an interval with no restart, if it is the usual case.
    #[inline(always)]
    fn lone_edge<S: Simd, W: Wave>(self, simd: S, phases: Trace, sample: usize) -> Lone<Edge> {
        let (Traces { offset, width, .. }, margins) =
            (self.traces, W::margins(self.traces.margins()));
        let (from, to) = (self.point(phases, sample), self.point(phases, sample + 1));
        let (mut ends, mut at_width) = ([from.phase, to.phase], false);
        if W::HAS_WIDTH {
            let leads = [from.phase.wrapping_sub(from.width), to.phase.wrapping_sub(to.width)];
            let off_middle = (from.width - CYCLE / 2).abs().max((to.width - CYCLE / 2).abs());
            at_width = !passes(ends, margins.phase);
            if !at_width & passes(leads, margins.phase + margins.width)
                | (off_middle >= CYCLE / 2 - NEAR_LIMIT - margins.width)
            {
                return Lone::Unsure;
            }
            ends = select_unpredictable(at_width, leads, ends);
        }

        let zero = Floats::splat(simd, 0.0);
        let (mut bend, mut width_bend) = (None, None);
        if N == CURVED && margins.phase > 0 {
            bend = Some(self.travel_bend(simd, sample) + offset.bend(simd, self.isa, sample));
        }
        if N == CURVED && margins.width > 0 && (W::HAS_CORNERS || at_width) {
            let of_width = width.bend(simd, self.isa, sample);
            (bend, width_bend) =
                (Some(bend.unwrap_or(zero) - of_width * f32::from(at_width)), Some(of_width));
        }
        let time = match lone::crossing(ends, bend, margins.phase + margins.width) {
            Lone::Nothing => return Lone::Nothing,
            Lone::One(time) => time,
            Lone::Unsure => return Lone::Unsure,
        };
        let crossing =
            Curve::line(ends[0], ends[1]).bent_by(bend.unwrap_or(zero).to_array(), bend.is_some());
        let width = Curve::line(from.width, to.width)
            .bent_by(width_bend.unwrap_or(zero).to_array(), width_bend.is_some());
        W::lone_edge(&crossing, &width, time, at_width).map_or(Lone::Unsure, Lone::One)
    }

    /// Draws the edges of any interval, and returns the naive wave at its end.
    #[inline(always)]
    fn examine<S: Simd, W: Wave>(
        self,
        simd: S,
        finder: &mut EdgeFinder<W>,
        sample: usize,
        draw: &mut impl FnMut(usize, Edge),
    ) -> f32 {
        let interval = self.traces.interval::<N>(self.isa, sample, self.travel(sample));
        // Through `dyn`, so that the general case is compiled once for each wave.
        let mut draw = |edge| {
            out_of_line(
                simd,
                #[inline(always)]
                || draw(sample, edge),
            )
        };
        finder.examine(&interval, self.restarts.and_then(|all| all.at(sample)), &mut draw)
    }

    /// The travel over the interval that is read at a sample.
    #[inline(always)]
    fn travel(self, sample: usize) -> Curve {
        let Some((leader, ratios)) = self.leader else {
            return self.traces.travel.curve::<N>(self.isa, sample);
        };
        let Curve { bend, bent, .. } = leader.curve::<N>(self.isa, sample);
        self.traces
            .travel
            .line::<N>(sample)
            .bent_by(bend.map(|term| term * ratios[sample % CHUNK]), bent)
    }

    #[inline(always)]
    fn travel_bend<S: Simd>(self, simd: S, sample: usize) -> Floats<S> {
        match self.leader {
            Some((leader, ratios)) => leader.bend(simd, self.isa, sample) * ratios[sample % CHUNK],
            None => self.traces.travel.bend(simd, self.isa, sample),
        }
    }
}

/// The ends of a vector of lines, each moved outwards by a margin.
#[inline(always)]
fn widened<S: Simd>([from, to]: [Ints<S>; 2], margin: Option<i32>) -> [Ints<S>; 2] {
    let Some(margin) = margin else { return [from, to] };
    let outwards = ((to - from) >> 31) ^ margin;
    [from - outwards, to + outwards]
}

/// A bit for each lane that has any of those that count whole cycles.
#[inline(always)]
fn any_cycles<S: Simd>(bits: Ints<S>) -> u64 {
    (bits.cast_unsigned() >> CYCLE_BITS).cast_signed().simd_gt(0).to_bitmask()
}
