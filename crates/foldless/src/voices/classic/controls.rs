//! Every input of a classic voice but freq.

use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::signal::Signal;

/// One sample of each, or a chunk. Those that a kind does not have are 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Controls<T> {
    pub phase: T,
    pub width: T,
    pub sync: T,
    /// Cutoff and res.
    pub tuning: [T; 2],
}

impl<T> Controls<T> {
    /// How many inputs a kind has, with freq. Sync is the last.
    pub const fn count<W: Wave, F: Filter>() -> usize {
        3 + W::HAS_WIDTH as usize + 2 * F::TUNABLE as usize
    }
}

impl<'a> Controls<Signal<'a>> {
    #[inline(always)]
    pub fn tuning<W: Wave, F: Filter>(chunk: &Chunk<'a>, len: usize) -> [Signal<'a>; 2] {
        let cutoff = 2 + usize::from(W::HAS_WIDTH);
        if F::TUNABLE {
            [chunk.signal(cutoff, len), chunk.signal(cutoff + 1, len)]
        } else {
            Default::default()
        }
    }
}

impl Controls<f32> {
    /// From the phase, width and sync that a voice rests at; `None` if one of them is NaN, as it is
    /// when it moves, or if the filter has inputs of its own.
    #[inline(always)]
    pub fn held<F: Filter>(held @ [phase, width, sync]: [f32; 3]) -> Option<Self> {
        let rests = !F::TUNABLE && held.iter().all(|value| !value.is_nan());
        rests.then_some(Self { phase, width, sync, tuning: [0.0; 2] })
    }

    #[inline(always)]
    pub fn at<W: Wave, F: Filter>(chunk: &Chunk, at: usize) -> Self {
        let sync = Self::count::<W, F>() - 1;
        Self {
            phase: chunk.0[1].less_whole_cycles().sample(at),
            width: if W::HAS_WIDTH { chunk.sample(2, at) } else { 0.0 },
            tuning: if F::TUNABLE {
                [chunk.sample(sync - 2, at), chunk.sample(sync - 1, at)]
            } else {
                [0.0; 2]
            },
            sync: chunk.sample(sync, at),
        }
    }
}
