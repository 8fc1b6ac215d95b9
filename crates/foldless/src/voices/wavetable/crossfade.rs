//! Hard sync for any wave: the old and the new phase are both read, and a band-limited step fades
//! from one to the other. It starts before the restart, so the wave is read `WAIT` samples late.

use super::click;
use super::motion::{LATE, Motion};
use crate::inputs::curve::{END, START};
use crate::inputs::low_pass::LOOK_AHEAD;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::CURVED;
use crate::phase::position::UNIT;
use crate::phase::sync_detector::Restarts;
use crate::simd::isa::InstructionSet;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use std::ops::Range;

include!("crossfade_layout.rs");
const _: () = assert!(LATE == LOOK_AHEAD + WAIT);

/// For the middles of the intervals and for their ends.
static FADES: [[[f32; ROW]; TERMS]; 2] = table!("crossfade");

/// Further restarts are ignored while this many are under way. A master at Nyquist makes seven.
const MOST_FADES: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub struct Restart {
    /// The travel at its time.
    pub origin: i32,
    time: f32,
    click: f32,
}

/// The fades that one chunk leaves unfinished.
#[derive(Clone, Debug, Default)]
pub struct Crossfades {
    /// The origins of the last restart whose fade is over, and of the very last.
    origin: i32,
    newest: i32,
    /// A bit for each of the last `SPAN` samples that had a restart, and those from the oldest on.
    samples: u16,
    restarts: [Restart; MOST_FADES],
}

/// Those of one chunk, counted from `SPAN` samples before it.
pub struct ChunkFades<'a> {
    /// Of the last restart whose fade is over.
    origin: i32,
    samples: u128,
    /// Empty if there are none.
    restarts: &'a mut [Restart],
}

/// Room for them, which costs nothing unless it is needed.
pub type Room = Option<[Restart; SPAN + CHUNK]>;

impl Crossfades {
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.samples == 0
    }

    /// The travel at the last restart whose fade is over.
    #[inline(always)]
    pub fn origin(&self) -> i32 {
        self.origin
    }

    /// Takes in a chunk's restarts.
    #[inline(always)]
    pub fn begin<'a, S: Simd>(
        &mut self,
        (simd, isa): (S, InstructionSet),
        motion @ &Motion { table, ref traces, len, .. }: &Motion,
        new: Restarts,
        room: &'a mut Room,
    ) -> ChunkFades<'a> {
        if self.is_idle() && new.samples == 0 {
            return ChunkFades { origin: self.origin, samples: 0, restarts: &mut [] };
        }
        let mut fades = ChunkFades {
            origin: self.origin,
            samples: self.samples.into(),
            restarts: room.insert([Restart::default(); _]),
        };
        for (sample, restart) in set_bits(self.samples.into()).zip(self.restarts) {
            fades.restarts[sample] = restart;
        }
        for (sample, time) in new.all() {
            if (fades.samples >> (sample + 1)).count_ones() as usize == MOST_FADES {
                continue;
            }
            fades.samples |= 1 << (SPAN + sample);
            let travel = traces.travel.curve::<CURVED>(isa, sample);
            let (origin, phase) = (travel.at(time), traces.phase::<CURVED>(isa, sample, &travel));
            let jump = [self.newest, origin].map(|origin| phase.at(time).wrapping_sub(origin));
            let pos = spline(motion.positions(WAIT - 1 + sample), time);
            let click = click::area(simd, table, pos, phase.slope(time) * UNIT, jump);
            (fades.restarts[SPAN + sample], self.newest) =
                (Restart { origin, time, click }, origin);
        }
        (self.origin, self.samples) = (fades.origin_before(len), (fades.samples >> len) as u16);
        for (sample, kept) in set_bits(self.samples.into()).zip(&mut self.restarts) {
            *kept = fades.restarts[len + sample];
        }
        fades
    }
}

impl ChunkFades<'_> {
    /// The origin of the last restart whose fade is over before a sample.
    #[inline(always)]
    fn origin_before(&self, sample: usize) -> i32 {
        let over = (self.samples as u64 & low_bits(sample)).checked_ilog2();
        over.map_or(self.origin, |last| self.restarts[last as usize].origin)
    }

    /// The origin that the fades at a sample of the chunk start from.
    #[inline(always)]
    pub fn origin_at(&self, at: usize) -> i32 {
        self.origin_before(at + 1)
    }

    /// Those that touch any of these samples of the chunk, from the oldest on.
    #[inline(always)]
    pub fn touching(&self, samples: Range<usize>) -> impl Iterator<Item = Fade> {
        let mut left = self.samples >> (samples.start + 1) << (samples.start + 1);
        std::iter::from_fn(move || {
            let end = left.trailing_zeros() as usize;
            left &= left.wrapping_sub(1);
            (end < SPAN + samples.end).then(|| Fade { end, restart: self.restarts[end] })
        })
    }
}

/// The fade over the `SPAN` samples of a chunk before `end`.
pub struct Fade {
    end: usize,
    pub restart: Restart,
}

impl Fade {
    /// The samples of the vectors that it touches in a chunk of `len`.
    #[inline(always)]
    pub fn vectors(&self, len: usize) -> Range<usize> {
        self.end.saturating_sub(SPAN) / LANES * LANES..self.end.min(len)
    }

    /// What it adds at sample `at` of a stream, where the new wave is `jump` above the old.
    /// `take` gives the first of some floats, or a vector of them.
    #[inline(always)]
    pub fn share<N: Number>(
        &self,
        stream: usize,
        at: usize,
        jump: N,
        take: impl Fn(&[f32]) -> N,
    ) -> N {
        let (time, [mut fade, mut change]) = (jump.like(self.restart.time), [jump.like(0.0); 2]);
        for row in FADES[stream].iter().rev() {
            let term = take(&row[LANES + SPAN + at - self.end..]);
            (change, fade) = (change.times_plus(time, fade), fade.times_plus(time, term));
        }
        // The click has the shape of the fade's slope: the opposite of its change with `time`.
        jump.times_plus(fade, change * -self.restart.click)
    }
}

/// A cubic B-spline along four samples, at a time between the middle two.
#[inline(always)]
fn spline([a, b, c, d]: [f32; 4], time: f32) -> f32 {
    let (late, early) = (time - START, END - time);
    let [outer_early, outer_late] = [early, late].map(|share| share * share * share / 6.0);
    let bend = outer_early * (a - 2.0 * b + c) + outer_late * (b - 2.0 * c + d);
    (b * early + c * late + bend).clamp(0.0, 1.0)
}
