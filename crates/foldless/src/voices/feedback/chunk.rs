//! A chunk of a sine with feedback: what `plain` defines, with the eight copies in one vector.

use super::voice::{BENDS_UP, COPIES, DOWN, FeedbackSine, LAGS, TAPS, UP, gains, tamed};
use crate::filters::fir;
use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::simd::math::sin_pi;
use crate::simd::vectors::*;
use std::f32::consts::FRAC_1_PI;

/// A chunk of a signal, after those before it.
type Line = Aligned<[f32; TAPS + CHUNK]>;

/// For each sample of a chunk, a value for each copy.
type Copies = Aligned<[[f32; COPIES]; CHUNK]>;

impl FeedbackSine {
    #[inline(always)]
    pub fn render_chunk<S: Simd>(&mut self, simd: S, rate: Rate, chunk: &Chunk, out: &mut [f32]) {
        let len = out.len().min(CHUNK);
        let (mut phases, mut feedback) = (Aligned([[0.0; _]; _]), Aligned([[0.0; _]; _]));
        self.find_phases(simd, rate, chunk, len, &mut phases);
        let (signal, mut line) = (chunk.given(2, len), Aligned([0.0; _]));
        for at in vectors(len) {
            store(tamed(signal.vector(simd, at)), &mut line.0, TAPS + at);
        }
        self.feedback.prepend(&mut line.0, len);
        match level(&line.0[..TAPS + len]) {
            Some(level) => feedback.0 = [[level; _]; _],
            None => bring_up(simd, &UP, &line, len, &mut feedback),
        }

        // Each sample waits for the last, so this loop has time to spare for sorting the copies.
        let mut outputs = [Aligned([0.0; TAPS + CHUNK]); COPIES];
        let [last, older] =
            [1, 2].map(|age| self.outputs.each_ref().map(|past| past.0[TAPS - age]));
        let (mut last, mut older) = (Floats::simd_from(simd, last), Floats::simd_from(simd, older));
        for at in 0..len {
            let [last_gain, older_gain] = gains(Floats::simd_from(simd, feedback.0[at]));
            let half_turns = older.mul_add(
                older_gain * FRAC_1_PI,
                Floats::simd_from(simd, phases.0[at]).fract() * 2.0,
            );
            (last, older) = (sin_pi(last.mul_add(last_gain * FRAC_1_PI, half_turns)), last);
            outputs
                .iter_mut()
                .zip(last.to_array())
                .for_each(|(line, value)| line.0[TAPS + at] = value);
        }

        self.outputs
            .iter_mut()
            .zip(&mut outputs)
            .for_each(|(past, line)| past.prepend(&mut line.0, len));
        let mut down = Aligned([0.0; CHUNK]);
        fir::run(simd, &DOWN, &outputs.each_ref().map(|line| &line.0[1..]), len, &mut down.0);
        for at in vectors(len) {
            store_cut(sane_lanes(load(simd, &down.0, at)), out, at);
        }
    }

    #[inline(always)]
    fn find_phases<S: Simd>(
        &mut self,
        simd: S,
        rate: Rate,
        chunk: &Chunk,
        len: usize,
        phases: &mut Copies,
    ) {
        let (mut inputs, mut bends) = ([[0.0; CHUNK]; 2], Aligned([0.0; _]));
        chunk.given(0, len).write(simd, len, &mut inputs[0]);
        chunk.given(1, len).write(simd, len, &mut inputs[1]);
        for (at, phases) in phases.0[..len].iter_mut().enumerate() {
            let step = self.motion.next(rate, inputs[0][at], inputs[1][at]);
            bends.0[TAPS + at] = step.bend;
            *phases = Floats::simd_from(simd, LAGS).mul_add(-step.length, step.place).to_array();
        }
        self.bends.prepend(&mut bends.0, len);
        if level(&bends.0[..TAPS + len]) != Some(0.0) {
            bring_up(simd, &BENDS_UP, &bends, len, phases);
        }
    }
}

/// The value of all these samples, if they have one. With no early exit, so that it is done in vectors.
#[inline(always)]
fn level(samples: &[f32]) -> Option<f32> {
    samples.iter().fold(true, |same, &sample| same & (sample == samples[0])).then_some(samples[0])
}

/// Adds a signal at the time of each copy.
#[inline(always)]
fn bring_up<S: Simd>(
    simd: S,
    weights: &[[f32; TAPS]; COPIES],
    line: &Line,
    len: usize,
    to: &mut Copies,
) {
    let mut streams = [Aligned([0.0; CHUNK]); COPIES];
    for (copy, stream) in streams.iter_mut().enumerate() {
        fir::run(simd, &weights[copy..=copy], &[&line.0[1..]], len, &mut stream.0);
    }
    for (at, sums) in to.0[..len].iter_mut().enumerate() {
        sums.iter_mut().zip(&streams).for_each(|(sum, stream)| *sum += stream.0[at]);
    }
}
