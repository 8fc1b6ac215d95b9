//! Hard sync for any wave: the old and the new phase are both read, and a band-limited step fades
//! from one to the other. It starts before the restart, so the wave is read `WAIT` samples late.

use super::lookup::Lookup;
use crate::inputs::curve::END;
use crate::inputs::history::History;
use crate::inputs::signal::CHUNK;
use crate::inputs::track::{CURVED, Trace};
use crate::phase::sync_detector::ChunkRestarts;
use crate::simd::isa::InstructionSet;
use crate::simd::vectors::*;

include!("crossfade_layout.rs");

/// For the middles of the intervals and for their ends.
static FADES: [[[f32; ROW]; TERMS]; 2] = table!("crossfade");

#[derive(Clone, Copy, Debug, Default)]
struct Restart {
    /// The travel at its time.
    origin: i32,
    time: f32,
}

/// The fades that one chunk leaves unfinished.
#[derive(Clone, Debug, Default)]
pub struct Crossfades {
    origin: i32,
    /// A bit for each of the last `SPAN` samples that had a restart.
    samples: u16,
    restarts: History<Restart, SPAN>,
}

/// Those of one chunk, counted from `SPAN` samples before it.
pub struct ChunkFades {
    /// Of the last restart whose fade is over.
    origin: i32,
    samples: u128,
    restarts: [Restart; SPAN + CHUNK],
}

impl Crossfades {
    /// Takes in a chunk's restarts.
    #[inline(always)]
    pub fn begin(
        &mut self,
        isa: InstructionSet,
        travel: Trace,
        new: Option<&ChunkRestarts>,
        len: usize,
    ) -> ChunkFades {
        let restarting = new.map_or(0, ChunkRestarts::samples) & low_bits(len);
        let samples = u128::from(self.samples) | u128::from(restarting) << SPAN;
        let mut fades =
            ChunkFades { origin: self.origin, samples, restarts: [Restart::default(); _] };
        for sample in set_bits(restarting) {
            let time = new.and_then(|new| new.at(sample)).unwrap_or(END);
            fades.restarts[SPAN + sample] =
                Restart { origin: travel.curve::<CURVED>(isa, sample).at(time), time };
        }
        self.restarts.prepend(&mut fades.restarts, len);
        if let Some(last) = (samples as u64 & low_bits(len)).checked_ilog2() {
            self.origin = fades.restarts[last as usize].origin;
        }
        self.samples = (samples >> len) as u16;
        fades
    }
}

impl ChunkFades {
    /// The wave over the vector that starts at a sample, in one of the two streams.
    #[inline(always)]
    pub fn read<S: Simd>(
        &self,
        lookup: &Lookup<S>,
        phases: Ints<S>,
        stream: usize,
        at: usize,
    ) -> Floats<S> {
        let (simd, over) = (phases.token(), self.samples as u64 & low_bits(at + 1));
        let mut origin =
            over.checked_ilog2().map_or(self.origin, |last| self.restarts[last as usize].origin);
        let mut under_way =
            set_bits((self.samples >> (at + 1)) as u64 & low_bits(SPAN + LANES - 1));
        let (mut sum, mut old, mut fade) =
            (Floats::splat(simd, 0.0), Floats::splat(simd, 0.0), Floats::splat(simd, 1.0));
        loop {
            let new = lookup.read(phases - origin);
            (sum, old) = ((new - old).mul_add(fade, sum), new);
            let Some(index) = under_way.next() else {
                return sum;
            };
            let restart = self.restarts[at + 1 + index];
            (origin, fade) = (restart.origin, Floats::splat(simd, 0.0));
            for row in FADES[stream].iter().rev() {
                fade = fade.mul_add(
                    restart.time,
                    load::<S, Floats<S>>(simd, row, LANES + SPAN - 1 - index),
                );
            }
        }
    }
}
