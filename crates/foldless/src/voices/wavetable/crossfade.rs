//! Hard sync for any wave: the old and the new phase are both read, and a band-limited step fades
//! from one to the other. It starts before the restart, so the wave is read `WAIT` samples late.

use super::click;
use crate::inputs::curve::{END, START};
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::CURVED;
use crate::phase::path::Traces;
use crate::phase::position::UNIT;
use crate::phase::sync_detector::ChunkRestarts;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;
use crate::tables::prepared::TableView;

include!("crossfade_layout.rs");

/// For the middles of the intervals and for their ends.
static FADES: [[[f32; ROW]; TERMS]; 2] = table!("crossfade");

/// Further restarts are ignored while this many are under way. A master at Nyquist makes seven.
const MOST_FADES: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
struct Restart {
    /// The travel at its time.
    origin: i32,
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
pub struct ChunkFades {
    /// Of the last restart whose fade is over.
    origin: i32,
    samples: u128,
    restarts: [Restart; SPAN + CHUNK],
}

impl Crossfades {
    /// Takes in a chunk's restarts. `positions` start two samples before the interval that is read
    /// at its first sample ends.
    #[inline(always)]
    pub fn begin<S: Simd>(
        &mut self,
        (simd, isa): (S, InstructionSet),
        (table, positions): (TableView, &[f32]),
        traces: &Traces,
        new: Option<&ChunkRestarts>,
        len: usize,
    ) -> ChunkFades {
        let mut fades = ChunkFades {
            origin: self.origin,
            samples: self.samples.into(),
            restarts: [Restart::default(); _],
        };
        for (sample, restart) in set_bits(self.samples.into()).zip(self.restarts) {
            fades.restarts[sample] = restart;
        }
        for sample in set_bits(new.map_or(0, ChunkRestarts::samples) & low_bits(len)) {
            if (fades.samples >> (sample + 1)).count_ones() as usize == MOST_FADES {
                continue;
            }
            fades.samples |= 1 << (SPAN + sample);
            let time = new.and_then(|new| new.at(sample)).unwrap_or(END);
            let travel = traces.travel.curve::<CURVED>(isa, sample);
            let (origin, phase) = (travel.at(time), traces.phase::<CURVED>(isa, sample, &travel));
            let jump = [self.newest, origin].map(|origin| phase.at(time).wrapping_sub(origin));
            let (pos, speed) = (spline(&positions[sample..], time), phase.slope(time) * UNIT);
            let click = click::area(simd, table, pos, speed, jump);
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

impl ChunkFades {
    /// The origin of the last restart whose fade is over before a sample.
    #[inline(always)]
    fn origin_before(&self, sample: usize) -> i32 {
        let over = (self.samples as u64 & low_bits(sample)).checked_ilog2();
        over.map_or(self.origin, |last| self.restarts[last as usize].origin)
    }

    /// The vector that starts at a sample, in one of the two streams. `wave` gives it for a cycle
    /// that started at an origin.
    #[inline(always)]
    pub fn read<S: Simd>(
        &self,
        simd: S,
        stream: usize,
        at: usize,
        wave: impl Fn(i32) -> Floats<S>,
    ) -> Floats<S> {
        let mut sum = wave(self.origin_before(at + 1));
        let mut old = sum;
        for index in set_bits((self.samples >> (at + 1)) as u64 & low_bits(SPAN + LANES - 1)) {
            let Restart { origin, time, click } = self.restarts[at + 1 + index];
            let (new, [mut fade, mut change]) = (wave(origin), [Floats::splat(simd, 0.0); 2]);
            for row in FADES[stream].iter().rev() {
                let term: Floats<S> = load(simd, row, LANES + SPAN - 1 - index);
                (change, fade) = (change.mul_add(time, fade), fade.mul_add(time, term));
            }
            // The click has the shape of the fade's slope: the opposite of its change with `time`.
            (sum, old) = ((new - old).mul_add(fade, change.mul_add(-click, sum)), new);
        }
        sum
    }
}

/// A cubic B-spline along four samples, at a time between the middle two.
#[inline(always)]
fn spline(samples: &[f32], time: f32) -> f32 {
    let (late, early) = (time - START, END - time);
    let [outer_early, outer_late] = [early, late].map(|share| share * share * share / 6.0);
    let [a, b, c, d] = [0, 1, 2, 3].map(|index| samples[index]);
    let bend = outer_early * (a - 2.0 * b + c) + outer_late * (b - 2.0 * c + d);
    (b * early + c * late + bend).clamp(0.0, 1.0)
}
