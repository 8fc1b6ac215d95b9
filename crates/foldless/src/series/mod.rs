//! The Blit and Dsf families: a closed-form impulse train and its integrals.
//!
//! The train is integrated over *phase*, anew for each sample (see `integral`), and not by a
//! running sum over time. So there is no integrator state to leak, drift or be left wrong by a
//! jump in pitch: each sample is the band-limited wave for its phase and its speed.

mod angles;
mod integral;
mod memo;
mod partials;
mod speed;
mod train;
mod waves;

pub(crate) use train::{Blit, Dsf};
pub(crate) use waves::{Impulse, Saw, Square, Tri};

use crate::chunk::{CHUNK, Chunk, Rate, Render};
use crate::phase::{self, Accumulator};
use crate::placement::Placement;
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{Track, Window};
use angles::{Afresh, Angles, Follower, Rotating};
use memo::{Memo, Vectors};
use partials::Partials;
use speed::Speedometer;
use std::marker::PhantomData;

/// All of a wave that depends only on its speed and its tone.
pub(crate) trait Spectrum<S: Simd>: Vectors<S> {
    fn partials(&self) -> &Partials<S>;
}

/// A wave as a function of its phase, its width and its spectrum.
pub(crate) trait Wave {
    const HAS_WIDTH: bool;
    /// Whether its last input shapes the spectrum: harmonics or bright.
    const HAS_TONE: bool;

    type Spectrum<S: Simd>: Spectrum<S>;

    /// `speed` is in cycles a sample, and not negative.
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

impl<W: Wave> Series<W> {
    /// The spectrum at a constant freq and tone, and its angles' stride.
    #[inline(always)]
    fn steady<S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: f32,
        tone: f32,
    ) -> (W::Spectrum<S>, Angles<S>) {
        let one = Floats::splat(simd, 1.0);
        if self.memo.key != (rate, freq, tone) {
            self.memo.key = (rate, freq, tone);
            let still = Track::new();
            let speed = self.speedometer.read(rate, one * freq, &still, &still, 0..1);
            let spectrum = W::spectrum(speed, one * tone);
            let stride = Rotating::stride(spectrum.partials(), phase::increment(freq, rate));
            self.memo.keep(&mut (spectrum, stride));
        }
        // These only give the shape: every value is overwritten, so none is worked out.
        let mut recalled = (W::spectrum(one, one), Angles::new(one, one));
        self.memo.recall(simd, &mut recalled);
        recalled
    }
}

impl<W: Wave> Render for Series<W> {
    const INPUTS: usize = 2 + W::HAS_WIDTH as usize + W::HAS_TONE as usize;

    #[inline(always)]
    fn render<S: Simd, const FULL: bool>(&mut self, simd: S, rate: Rate, mut chunk: Chunk<FULL>) {
        let len = chunk.len();
        let (freq, phase) = (chunk.signal(simd, 0), chunk.signal(simd, 1));
        let absent = Signal::default();
        let width_input = if W::HAS_WIDTH { chunk.signal(simd, 2) } else { absent };
        let tone =
            if W::HAS_TONE { chunk.signal(simd, 2 + usize::from(W::HAS_WIDTH)) } else { absent };
        self.placement.start(simd, phase, width_input);
        let (mut offset, mut width) = (Track::new(), Track::new());
        self.placement.follow_offset(simd, phase, len, &mut offset);
        if W::HAS_WIDTH {
            self.placement.follow_width(simd, width_input, len, &mut width);
        }
        let mut path = Window::new();
        self.accumulator.trace(simd, rate, freq, &offset, len, &mut path);

        if let (Some(freq), Some(tone)) = (freq.constant(), tone.constant())
            && offset.is_still()
            && width.is_still()
        {
            let (spectrum, stride) = self.steady(simd, rate, freq, tone);
            let mut followers = [Rotating::new(stride); 2];
            for at in vectors(len) {
                let (phase, width) = (path.vector(simd, at, 0), width.vector(simd, at, 0));
                chunk.write(at, W::sample(&spectrum, phase, width, &mut followers));
            }
            return;
        }
        self.memo.key = Default::default();
        let (mut speeds, mut tones) = ([0.0; CHUNK], [0.0; CHUNK]);
        freq.for_each(
            simd,
            len,
            #[inline(always)]
            |at, freq| store(freq, &mut speeds, at),
        );
        tone.for_each(
            simd,
            len,
            #[inline(always)]
            |at, tone| store(tone, &mut tones, at),
        );
        for at in vectors(len) {
            let speed =
                self.speedometer.read(rate, load(simd, &speeds, at), &offset, &width, at..len);
            store::<S, Floats<S>>(speed, &mut speeds, at);
        }
        for at in vectors(len) {
            let spectrum = W::spectrum(load(simd, &speeds, at), load(simd, &tones, at));
            let (phase, width) = (path.vector(simd, at, 0), width.vector(simd, at, 0));
            chunk.write(at, W::sample(&spectrum, phase, width, &mut [Afresh; 2]));
        }
    }

    fn reset(&mut self) {
        self.accumulator = Accumulator::default();
    }
}
