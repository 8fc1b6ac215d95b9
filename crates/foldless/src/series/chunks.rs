//! Renders a chunk of a series, working out its spectrum no more often than the inputs demand.

use super::angles::{Afresh, Angles, Follower, Rotating};
use super::memo::{Drift, Vectors};
use super::train::Train;
use super::{Series, Spectrum, Wave};
use crate::chunk::{CHUNK, Chunk, Rate};
use crate::phase::increment;
use crate::placement::{Placement, Ramp};
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{Track, Window};

/// Where in the cycle each sample is, and the width there.
#[derive(Clone, Copy)]
struct Places<'a> {
    path: &'a Window<i32>,
    width: Track<'a>,
}

impl Places<'_> {
    #[inline(always)]
    fn sample<S: Simd, W: Wave>(
        self,
        simd: S,
        at: usize,
        spectrum: &W::Spectrum<S>,
        followers: &mut [impl Follower<S>; 2],
    ) -> Floats<S> {
        W::sample(
            spectrum,
            self.path.vector(simd, at, 0),
            self.width.vector(simd, at, 0),
            followers,
        )
    }
}

impl<W: Wave> Series<W> {
    #[inline(always)]
    pub(super) fn render_chunk<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        chunk: &mut Chunk<FULL>,
    ) {
        let len = chunk.len();
        let (freq, phase) = (chunk.signal(simd, 0), chunk.signal(simd, 1));
        let absent = Signal::default();
        let width_input = if W::HAS_WIDTH { chunk.signal(simd, 2) } else { absent };
        let tone =
            if W::HAS_TONE { chunk.signal(simd, 2 + usize::from(W::HAS_WIDTH)) } else { absent };
        self.placement.start(simd, phase, width_input);
        let (mut offset_room, mut width_room) = (Window::new(), Window::new());
        let offset = self.placement.follow_offset(simd, phase, len, &mut offset_room);
        let width = match W::HAS_WIDTH {
            true => self.placement.follow_width(simd, width_input, len, &mut width_room),
            false => Track::still(0),
        };
        let mut path = Window::new();
        self.accumulator.trace(simd, rate, freq, offset, len, &mut path);
        let places = Places { path: &path, width };

        if let Some(freq) = freq.constant()
            && offset.is_still()
            && width.is_still()
        {
            if let Some(tone) = tone.constant() {
                let (spectrum, stride) = self.steady(simd, rate, freq, tone);
                let places = Places { width: Track::still(width.level), ..places };
                let mut followers = [Rotating::new(stride); 2];
                for at in vectors(len) {
                    chunk.write(at, places.sample::<S, W>(simd, at, &spectrum, &mut followers));
                }
                return;
            }
            if FULL && W::HAS_TONE && tone.samples.is_empty() {
                let tones = [tone.vector(simd, 0), tone.vector(simd, CHUNK - LANES)];
                if W::drifts_evenly(tones[0][0], tones[1][LANES - 1]) {
                    return self.render_drifting(simd, rate, freq, tones, places, chunk);
                }
            }
        }
        self.memo.key = Default::default();

        let straight = freq.is_constant()
            && tone.is_constant()
            && Ramp::following(phase, 0).is_some()
            && Placement::width_ramp(simd, width_input, len).is_some();
        if FULL && straight {
            let first = [freq.vector(simd, 0), tone.vector(simd, 0)];
            return self.render_straight(simd, rate, first, offset, places, chunk);
        }

        let (mut speeds, mut tones) = (freq.to_array(simd, len), [0.0; CHUNK]);
        let first_tone = W::Train::tone(tone.vector(simd, 0));
        for at in vectors(len) {
            let tone =
                if tone.is_constant() { first_tone } else { W::Train::tone(tone.vector(simd, at)) };
            store(tone, &mut tones, at);
            let speed =
                self.speedometer.read(rate, load(simd, &speeds, at), offset, width, at..len);
            store::<S, Floats<S>>(speed, &mut speeds, at);
        }
        for at in vectors(len) {
            let spectrum = W::spectrum(load(simd, &speeds, at), load(simd, &tones, at));
            chunk.write(at, places.sample::<S, W>(simd, at, &spectrum, &mut [Afresh; 2]));
        }
    }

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
            let speed = self.speedometer.read_steady(simd, rate, freq);
            let spectrum = W::spectrum(speed, W::Train::tone(one * tone));
            let stride = Rotating::stride(spectrum.partials(), increment(freq, rate));
            self.memo.keep(&mut (spectrum, stride));
        }
        // These only give the shape: every value is overwritten, so none is worked out.
        let mut recalled = (W::spectrum(one, one), Angles::new(one, one));
        self.memo.recall(simd, &mut recalled);
        recalled
    }

    /// A whole chunk in which only the tone moves, from its first vector to its last.
    #[inline(always)]
    fn render_drifting<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: f32,
        [first, last]: [Floats<S>; 2],
        places: Places,
        chunk: &mut Chunk<FULL>,
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                self.memo.key = Default::default();
                let speed = self.speedometer.read_steady(simd, rate, freq);
                let mut spectrum = W::spectrum(speed, W::Train::tone(first));
                let drift = Drift::new(
                    simd,
                    &mut spectrum,
                    &mut W::spectrum(speed, W::Train::tone(last)),
                    CHUNK / LANES - 1,
                );
                let stride = Rotating::stride(spectrum.partials(), increment(freq, rate));
                let mut followers = [Rotating::new(stride); 2];
                for at in vectors(CHUNK) {
                    chunk.write(at, places.sample::<S, W>(simd, at, &spectrum, &mut followers));
                    drift.apply(&mut spectrum);
                }
            },
        );
    }

    /// A whole chunk with a constant freq and tone, and ramps of phase and width. Those keep one
    /// speed once their bend at the chunk's start is past.
    #[inline(always)]
    fn render_straight<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        [freq, tone]: [Floats<S>; 2],
        offset: Track,
        places: Places,
        chunk: &mut Chunk<FULL>,
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let speed = self.speedometer.read(rate, freq, offset, places.width, 0..CHUNK);
                let mut spectrum = W::spectrum(speed, W::Train::tone(tone));
                for at in vectors(CHUNK) {
                    chunk.write(at, places.sample::<S, W>(simd, at, &spectrum, &mut [Afresh; 2]));
                    if at == 0 {
                        spectrum.for_each(
                            #[inline(always)]
                            |_, vector| *vector = Floats::splat(simd, vector[LANES - 1]),
                        );
                    }
                }
            },
        );
    }
}
