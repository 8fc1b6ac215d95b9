//! Finds the edges of a whole chunk, a stage at a time: lay the phases out, list the intervals that
//! come near an edge, and time those. What `lone` is not sure of goes to the plain path's finder.

use super::batch::Batch;
use super::edge::{Edge, Naive};
use super::finder::EdgeFinder;
use super::lone::{self, Lone};
use super::survey::{Survey, survey};
use super::waves::Wave;
use crate::inputs::curve::Curve;
use crate::inputs::low_pass::HISTORY;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::{Room, Trace, fill, lag};
use crate::phase::path::{Traces, limited};
use crate::phase::position::Point;
use crate::phase::sync_detector::Restarts;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;
use std::mem::MaybeUninit;
use std::ops::Range;

/// The path over a chunk, for tracks of length `N`.
#[derive(Clone, Copy)]
pub struct Search<'a, const N: usize> {
    pub isa: InstructionSet,
    pub len: usize,
    pub traces: Traces<'a>,
    /// If the travel has no bends of its own.
    pub leader: Option<Leader<'a>>,
    pub restarts: Restarts<'a>,
}

/// A travel that others bend as, each times a ratio.
#[derive(Clone, Copy)]
pub struct Leader<'a> {
    pub trace: Trace<'a>,
    /// One for each sample, or one for all.
    pub ratios: &'a [f32],
}

impl Leader<'_> {
    #[inline(always)]
    pub fn ratio(self, sample: usize) -> f32 {
        self.ratios[sample.min(self.ratios.len() - 1)]
    }
}

impl<const N: usize> Search<'_, N> {
    /// Gives the naive wave, and calls `draw` with each edge and the sample that follows it. If no
    /// interval is known to be irregular, `hand_over` is first offered the phases and those near an edge.
    #[inline(always)]
    pub fn run<'a, S: Simd, W: Wave>(
        self,
        simd: S,
        finder: &mut EdgeFinder<W>,
        room: &'a mut MaybeUninit<Naive>,
        hand_over: impl FnOnce(Trace, u64) -> bool,
        mut draw: impl FnMut(usize, &Edge),
    ) -> &'a Naive {
        let (len, Traces { travel, offset, width }) = (self.len.min(CHUNK), self.traces);
        let restarting = self.restarts.samples;
        let mut phases_room = Room::uninit();
        let phases = match offset.is_still() && restarting == 0 {
            true => travel.raised(offset.sample(0, 0).wrapping_sub(finder.origin)),
            false => self.lay_out(simd, finder.origin, &mut phases_room),
        };
        let Survey { naive, near, unusual } =
            survey::<S, W, N>(simd, phases, &self.traces, len, room);
        let astray = finder.is_astray(self.point(phases, 0));
        let mut irregular = unusual | restarting | u64::from(astray);

        // In order, since an examined interval can make the next one irregular.
        let (mut left, mut examined) = ((near | irregular) & low_bits(len), 0);
        if irregular == 0 && hand_over(phases, left) {
            left = 0;
        }
        while left != 0 {
            let batch = Batch::take(&mut left);
            let Lone { nothing, one, found } = batch.edges::<S, W, N>(
                simd,
                [phases, width],
                W::margins(self.traces.margins()),
                #[inline(always)]
                |sample| self.travel_bend(simd, sample) + offset.bend(simd, self.isa, sample),
                #[inline(always)]
                |sample| width.bend(simd, self.isa, sample),
            );
            let (nothing, one) = (nothing.to_bitmask(), one.to_bitmask());
            for (lane, &sample) in batch.samples[..batch.count].iter().enumerate() {
                let is_regular_in = |lanes: u64| lanes >> lane & !(irregular >> sample) & 1 == 1;
                if is_regular_in(one) {
                    draw(sample, &found.lane(lane));
                } else if !is_regular_in(nothing) && sample >= examined {
                    let rest = (&mut *finder, &mut *naive, &mut draw);
                    examined = out_of_line(
                        simd,
                        #[inline(always)]
                        move || self.draw_any(simd, phases, (examined..sample, near), rest),
                    );
                    (left, irregular) =
                        (left & !low_bits(examined), irregular | low_bits(examined));
                }
            }
        }
        if examined != len {
            self.skip(finder, phases, len);
        }
        naive
    }

    /// Draws the interval after those that the finder has `missed`, whatever it holds. It goes on while the
    /// finder is astray, or the path stays `near` an edge. Returns where the finder is then.
    #[inline(always)]
    fn draw_any<S: Simd, W: Wave>(
        self,
        simd: S,
        phases: Trace,
        (missed, near): (Range<usize>, u64),
        (finder, naive, draw): (&mut EdgeFinder<W>, &mut Naive, &mut impl FnMut(usize, &Edge)),
    ) -> usize {
        let mut sample = missed.end;
        if !missed.is_empty() {
            self.skip(finder, phases, sample);
        }
        if !finder.is_astray(self.point(phases, sample))
            && let Some(edge) = self.lone_restart::<W>(phases, sample)
        {
            draw(sample, &edge);
            return sample;
        }
        loop {
            naive.0[sample] = self.examine(simd, finder, sample, draw);
            sample += 1;
            if sample >= self.len
                || near >> sample & 1 == 0 && !finder.is_astray(self.point(phases, sample))
            {
                return sample;
            }
        }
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
    fn lay_out<S: Simd>(self, simd: S, mut origin: i32, room: &mut Room) -> Trace<'_> {
        let (len, older) = (self.len.min(CHUNK), self.traces.phases(simd, 0, LANES) - origin);
        let window = fill(
            room,
            older.as_slice(),
            len,
            #[inline(always)]
            |at| self.traces.phases(simd, at, 0) - origin,
        );
        // From the vector before the chunk on.
        let phases = &mut window[HISTORY - LANES..];
        for (sample, time) in self.restarts.all() {
            let old = std::mem::replace(&mut origin, self.travel(sample).at(time));
            let last_before = Ints::splat(simd, (LANES + sample - lag(N) - 1) as i32);
            for at in vectors(LANES + len).skip((LANES + sample - lag(N)) / LANES) {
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
    fn lone_restart<W: Wave>(self, phases: Trace, sample: usize) -> Option<Edge> {
        let time = self.restarts.at(sample)?;
        let (Traces { travel, offset, width }, margins) = (self.traces, self.traces.margins());
        if W::HAS_CORNERS || margins.phase + margins.width > 0 {
            return None;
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

    /// Draws the edges of any interval, and returns the naive wave at its end.
    #[inline(always)]
    fn examine<S: Simd, W: Wave>(
        self,
        simd: S,
        finder: &mut EdgeFinder<W>,
        sample: usize,
        draw: &mut impl FnMut(usize, &Edge),
    ) -> f32 {
        let interval = self.traces.interval::<N>(self.isa, sample, self.travel(sample));
        let (restart, ends) =
            (self.restarts.at(sample), [1, 0].map(|back| self.traces.point(sample, lag(N) + back)));
        // One jump in a modulator widens the margins of a whole chunk, but bends few of its curves.
        if !W::HAS_CORNERS && restart.is_none() && finder.is_clear(ends, interval.margins(simd)) {
            return finder.skip_to(ends[1]);
        }
        // Through `dyn`, so that the general case is compiled once for each wave.
        let mut draw = |edge| {
            out_of_line(
                simd,
                #[inline(always)]
                || draw(sample, &edge),
            )
        };
        finder.examine(&interval, restart, &mut draw)
    }

    /// The travel over the interval that is read at a sample.
    #[inline(always)]
    fn travel(self, sample: usize) -> Curve {
        let Some(leader) = self.leader else {
            return self.traces.travel.curve::<N>(self.isa, sample);
        };
        let Curve { bend, bent, .. } = leader.trace.curve::<N>(self.isa, sample);
        self.traces
            .travel
            .line::<N>(sample)
            .bent_by(bend.map(|term| term * leader.ratio(sample)), bent)
    }

    #[inline(always)]
    fn travel_bend<S: Simd>(self, simd: S, sample: usize) -> Floats<S> {
        match self.leader {
            Some(leader) => leader.trace.bend(simd, self.isa, sample) * leader.ratio(sample),
            None => self.traces.travel.bend(simd, self.isa, sample),
        }
    }
}
