//! The Blit and Dsf families: a closed-form impulse train and its integrals.
//!
//! The train is integrated over *phase*, anew for each sample (see `integral`), and not by a
//! running sum over time. So there is no integrator state to leak, drift or be left wrong by a
//! jump in pitch: each sample is the band-limited wave for its phase and its speed.

mod angles;
mod chunks;
mod integral;
mod memo;
mod partials;
mod speed;
mod train;
mod waves;

pub(crate) use train::{Blit, Dsf};
pub(crate) use waves::{Impulse, Saw, Square, Tri};

use crate::chunk::{Chunk, Rate, Render};
use crate::phase::Accumulator;
use crate::placement::Placement;
use crate::simd::*;
use angles::Follower;
use memo::{Memo, Vectors};
use partials::Partials;
use speed::Speedometer;
use std::marker::PhantomData;
use train::Train;

/// All of a wave that depends only on its speed and its tone.
pub(crate) trait Spectrum<S: Simd>: Vectors<S> {
    fn partials(&self) -> &Partials<S>;
}

/// A wave as a function of its phase, its width and its spectrum.
pub(crate) trait Wave {
    const HAS_WIDTH: bool;
    /// Whether its last input shapes the spectrum: harmonics or bright.
    const HAS_TONE: bool = Self::Train::HAS_TONE;

    type Train: Train;
    type Spectrum<S: Simd>: Spectrum<S>;

    /// Whether the spectrum moves in a straight line, as near as matters, between two values of
    /// that input. For bright, a change of under 1 % does.
    #[inline(always)]
    fn drifts_evenly(from: f32, to: f32) -> bool {
        (to - from).abs() < 0.008 * from && from > 1e-3 && from.max(to) <= 1.0
    }

    /// `speed` is in cycles a sample, and not negative. `tone` has been through [`Train::tone`].
    fn spectrum<S: Simd>(speed: Floats<S>, tone: Floats<S>) -> Self::Spectrum<S>;

    /// The next vector. It may use a follower for the wrap and one for the width.
    fn sample<S: Simd>(
        spectrum: &Self::Spectrum<S>,
        phase: Ints<S>,
        width: Ints<S>,
        followers: &mut [impl Follower<S>; 2],
    ) -> Floats<S>;
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Series<W> {
    accumulator: Accumulator,
    speedometer: Speedometer,
    placement: Placement,
    memo: Memo,
    wave: PhantomData<W>,
}

impl<W: Wave> Render for Series<W> {
    const INPUTS: usize = 2 + W::HAS_WIDTH as usize + W::HAS_TONE as usize;

    #[inline(always)]
    fn render<S: Simd, const FULL: bool>(&mut self, simd: S, rate: Rate, mut chunk: Chunk<FULL>) {
        self.render_chunk(simd, rate, &mut chunk);
    }

    fn reset(&mut self) {
        self.accumulator = Accumulator::default();
    }
}
