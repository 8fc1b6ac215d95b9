//! Turns the sync input into the times at which the cycle restarts.

use super::motion::Motion;
use crate::chunk::CHUNK;
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{History, Window};

/// A chunk's restarts: at most one between two samples.
pub(super) struct Restarts {
    /// A bit for each sample that has one just before it.
    samples: u64,
    times: [f32; CHUNK + LANES],
}

impl Restarts {
    pub fn samples(&self) -> u64 {
        self.samples
    }

    pub fn time(&self, sample: usize) -> Option<f32> {
        (self.samples >> sample & 1 == 1).then(|| self.times[sample])
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, f32)> {
        set_bits(self.samples).map(|sample| (sample, self.times[sample]))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sync {
    input: History<f32>,
    /// Restarts already known for the first samples of the next chunk, as in [`Restarts`].
    due: u8,
    due_times: [f32; LANES],
    rough_for: u8,
}

impl Sync {
    /// Restarts the cycle exactly at a sample of the next chunk.
    pub fn restart_in(&mut self, samples: usize) {
        self.due |= 1 << samples;
        self.due_times[samples] = 1.0;
    }

    /// Puts this chunk's restarts in `found`, if it has any.
    #[inline(always)]
    pub fn find<S: Simd, M: Motion>(
        &mut self,
        simd: S,
        input: Signal,
        len: usize,
        found: &mut Option<Restarts>,
    ) {
        if let (Some(level), 0) = (input.constant(), self.due)
            && Floats::simd_from(simd, self.input).simd_eq(level).all_true()
        {
            return;
        }
        let mut window = Window::new();
        window.set_history(self.input);
        input.for_each(
            simd,
            len,
            #[inline(always)]
            |at, vector| window.set(at, vector),
        );
        self.input = window.before(len);
        let mut rises = 0;
        for at in vectors(len) {
            let before: Floats<S> = window.vector(simd, at, M::LAG - M::SPARE + 1);
            let after: Floats<S> = window.vector(simd, at, M::LAG - M::SPARE);
            rises |= (before.simd_le(0.0) & after.simd_gt(0.0)).to_bitmask() << at;
        }
        rises &= u64::MAX >> (CHUNK - len);
        if rises != 0 || self.due != 0 {
            let window = &window;
            out_of_line(
                simd,
                #[inline(always)]
                move || self.schedule::<S, M>(simd, window, rises, len, found),
            );
        }
    }

    #[inline(always)]
    fn schedule<S: Simd, M: Motion>(
        &mut self,
        simd: S,
        input: &Window<f32>,
        rises: u64,
        len: usize,
        found: &mut Option<Restarts>,
    ) {
        let restarts = found.insert(Restarts { samples: 0, times: [0.0; CHUNK + LANES] });
        restarts.times[..LANES].copy_from_slice(&self.due_times);
        let mut samples = u128::from(self.due);
        for rise in set_bits(rises) {
            let time = M::sync_time(simd, &input.before(rise + 1), &mut self.rough_for);
            let later = isize::from(time > 1.0) - isize::from(time < 0.0);
            let sample = (rise + M::SPARE).saturating_add_signed(later);
            restarts.times[sample] = time - later as f32;
            samples |= 1 << sample;
        }
        restarts.samples = samples as u64 & (u64::MAX >> (CHUNK - len));
        self.due = (samples >> len) as u8;
        self.due_times.copy_from_slice(&restarts.times[len..len + LANES]);
    }
}

fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
