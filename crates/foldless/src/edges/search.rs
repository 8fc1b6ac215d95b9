//! Finds the edges of a whole chunk, a stage at a time: lay the phases out, list the intervals that
//! come near an edge, and time those. What `lone` is not sure of goes to the plain path's finder.

use super::edge::{Edge, Edges, Naive};
use super::finder::EdgeFinder;
use super::lone::{self, Lone};
use super::survey::{Survey, clearing, reach, survey};
use super::waves::Wave;
use crate::inputs::curve::Curve;
use crate::inputs::curves::Curves;
use crate::inputs::low_pass::HISTORY;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::{CURVED, Room, Trace, fill, lag};
use crate::phase::path::{Traces, limited};
use crate::phase::position::{CYCLE, Point};
use crate::phase::sync_detector::Restarts;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;
use std::mem::MaybeUninit;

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
    pub restarts: Restarts<'a>,
}

impl<const N: usize> Search<'_, N> {
    /// Gives the naive wave, and calls `draw` with each edge and the sample that follows it.
    #[inline(always)]
    pub fn run<'a, S: Simd, W: Wave>(
        self,
        simd: S,
        finder: &mut EdgeFinder<W>,
        room: &'a mut MaybeUninit<Naive>,
        mut draw: impl FnMut(usize, Edge),
    ) -> &'a Naive {
        let (len, Traces { travel, offset, .. }) = (self.len.min(CHUNK), self.traces);
        let restarting = self.restarts.samples;
        let mut phases_room = Room::uninit();
        let phases = match offset.is_still() && restarting == 0 {
            true => travel.raised(offset.sample(0, 0).wrapping_sub(finder.origin)),
            false => self.lay_out(simd, finder.origin, &mut phases_room),
        };
        let Survey { naive, near, unusual } =
            survey::<S, W, N>(simd, phases, &self.traces, len, room);
        let unusual = unusual | u64::from(finder.is_astray(self.point(phases, 0)));

        // In order, since an examined interval can make the next one unusual.
        let (mut left, mut examined) = ((near | unusual | restarting) & low_bits(len), 0);
        let mut irregular = unusual | restarting;
        while left != 0 {
            let (batch, count) = take_few(&mut left);
            let lone = self.lone_edges::<S, W>(simd, phases, batch, count);
            let (nothing, one) = (lone.nothing.to_bitmask(), lone.one.to_bitmask());
            for lane in 0..count {
                let sample = batch[lane];
                if (one >> lane & !(irregular >> sample)) & 1 == 1 {
                    draw(sample, lone.found.lane(lane));
                } else if (irregular >> sample | !(nothing >> lane)) & 1 == 1 && sample >= examined
                {
                    let (search, finder, naive, draw) =
                        (self, &mut *finder, &mut *naive, &mut draw);
                    let is_usual = unusual >> sample & 1 == 0;
                    examined = out_of_line(
                        simd,
                        #[inline(always)]
                        move || {
                            search.irregular(
                                simd,
                                finder,
                                phases,
                                [examined, sample],
                                is_usual,
                                naive,
                                draw,
                            )
                        },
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

    #[inline(always)]
    fn irregular<S: Simd, W: Wave>(
        self,
        simd: S,
        finder: &mut EdgeFinder<W>,
        phases: Trace,
        [examined, mut sample]: [usize; 2],
        is_usual: bool,
        naive: &mut Naive,
        draw: &mut impl FnMut(usize, Edge),
    ) -> usize {
        if is_usual
            && let Some(time) = self.restarts.at(sample)
            && let Some(edge) = self.lone_restart::<W>(phases, sample, time)
        {
            draw(sample, edge);
            return examined;
        }
        if examined != sample {
            self.skip(finder, phases, sample);
        }
        loop {
            naive.0[sample] = self.examine(simd, finder, sample, draw);
            sample += 1;
            if sample >= self.len || !finder.is_astray(self.point(phases, sample)) {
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
    fn lone_restart<W: Wave>(self, phases: Trace, sample: usize, time: f32) -> Option<Edge> {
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

    /// The edges of the intervals at the first `count` of a few samples, were they to have no restart.
    #[inline(always)]
    fn lone_edges<S: Simd, W: Wave>(
        self,
        simd: S,
        phases: Trace,
        batch: [usize; FEW],
        count: usize,
    ) -> Lone<S, Edges<S>> {
        let (Traces { offset, width, .. }, margins) =
            (self.traces, W::margins(self.traces.margins()));
        let (mut paths, mut widths) =
            (phases.lines::<S, N>(simd, batch), width.lines::<S, N>(simd, batch));
        let (mut at_width, mut usual) = (FewMask::splat(simd, false), FewMask::splat(simd, true));
        if W::HAS_WIDTH {
            let leads = Curves::lines(paths.start - widths.start, paths.step - widths.step);
            let off_middle = (widths.start - CYCLE / 2).abs().max((widths.end() - CYCLE / 2).abs());
            at_width = is_clear(&paths, margins.phase);
            usual = (at_width | is_clear(&leads, margins.phase + margins.width))
                & off_middle.simd_lt(CYCLE / 2 - NEAR_LIMIT - margins.width);
            paths = Curves::lines(
                at_width.select(leads.start, paths.start),
                at_width.select(leads.step, paths.step),
            );
        }

        if N == CURVED && margins.phase + margins.width > 0 {
            let mut bends = [Floats::splat(simd, 0.0); FEW];
            for lane in 0..if margins.phase > 0 { count } else { 0 } {
                bends[lane] =
                    self.travel_bend(simd, batch[lane]) + offset.bend(simd, self.isa, batch[lane]);
            }
            if W::HAS_WIDTH && margins.width > 0 {
                let (mut of_width, falls) =
                    ([Floats::splat(simd, 0.0); FEW], at_width.to_bitmask());
                for lane in set_bits(low_bits(count) & if W::HAS_CORNERS { !0 } else { falls }) {
                    let lane = lane % FEW;
                    of_width[lane] = width.bend(simd, self.isa, batch[lane]);
                    bends[lane] -= of_width[lane] * (falls >> lane & 1) as f32;
                }
                widths.bend_by(of_width);
            }
            paths.bend_by(bends);
        }
        let lone = lone::edges::<S, W>(&paths, &widths, at_width, margins.phase + margins.width);
        Lone { nothing: lone.nothing & usual, one: lone.one & usual, ..lone }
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
        finder.examine(&interval, self.restarts.at(sample), &mut draw)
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

/// Takes the lowest few bits out of a set: their numbers, filled up with 64, and how many there were.
#[inline(always)]
fn take_few(bits: &mut u64) -> ([usize; FEW], usize) {
    let count = FEW.min(bits.count_ones() as usize);
    let mut next =
        || std::mem::replace(bits, *bits & bits.wrapping_sub(1)).trailing_zeros() as usize;
    ([next(), next(), next(), next()], count)
}

/// Which lines stay a margin away from every whole cycle.
#[inline(always)]
fn is_clear<S: Simd>(lines: &Curves<S>, margin: i32) -> FewMask<S> {
    reach(lines.end(), lines.step, margin).simd_lt(clearing(margin))
}
