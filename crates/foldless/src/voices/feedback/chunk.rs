//! A chunk of a sine with feedback: what `plain` defines, with the eight copies in one vector.

use super::motion::{self, clipped};
use super::voice::{BENDS_UP, COPIES, DOWN, FeedbackSine, LAGS, TAPS, UP, gains, tamed};
use crate::filters::fir;
use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, sane_lanes};
use crate::inputs::trace::{Room, Trace};
use crate::phase::accumulator::travel;
use crate::phase::position::{CYCLE, UNIT};
use crate::simd::math::sin_pi;
use crate::simd::vectors::*;
use std::f32::consts::FRAC_1_PI;

/// A chunk of a signal, after those before it.
type Line = Aligned<[f32; TAPS + CHUNK]>;

/// For each sample of a chunk, a value for each copy.
type Copies = [[f32; COPIES]];

/// Up to this many bends are cheaper one by one, as those of a control-rate freq are.
const FEW: u32 = 8;

/// `BENDS_UP` for all copies at once, newest first.
static ROUNDING: [[f32; COPIES]; TAPS] = table!("bends_up_by_age");

impl FeedbackSine {
    #[inline(always)]
    pub fn render_chunk<S: Simd>(&mut self, simd: S, rate: Rate, chunk: &Chunk, out: &mut [f32]) {
        // The phases, and then the outputs in their place.
        let (len, mut copies) = (out.len().min(CHUNK), Aligned([[0.0; COPIES]; TAPS + CHUNK]));
        self.find_phases(simd, rate, chunk, len, &mut copies.0[TAPS..TAPS + len]);

        let (signal, mut line) = (chunk.signal(2, len), Aligned([0.0; _]));
        for at in vectors(len) {
            store(tamed(signal.vector(simd, at)), &mut line.0, TAPS + at);
        }
        self.feedback.prepend(&mut line.0, len);
        if line.0[..TAPS + len].iter().fold(true, |same, &sample| same & (sample == line.0[0])) {
            let gains = gains(Floats::splat(simd, line.0[0]));
            self.run_loop(
                simd,
                &mut copies.0[TAPS..TAPS + len],
                #[inline(always)]
                |_| gains,
            );
        } else {
            let mut feedback = Aligned([[0.0; _]; CHUNK]);
            bring_up(simd, &UP, &line, len, &mut feedback.0);
            self.run_loop(
                simd,
                &mut copies.0[TAPS..TAPS + len],
                #[inline(always)]
                |at| gains(Floats::simd_from(simd, feedback.0[at % CHUNK])),
            );
        }

        self.outputs.prepend(&mut copies.0, len);
        for at in vectors(len) {
            store_cut(sane_lanes(fir::run_interleaved(simd, &DOWN, &copies.0[1 + at..])), out, at);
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
        // Each has the sample before the chunk first.
        let ([mut freqs, mut offsets, mut steps], mut places) =
            ([[0.0; 1 + CHUNK]; 3], [0.0; CHUNK]);
        ([freqs[0], offsets[0]], steps[0]) = (self.motion.inputs, self.motion.step);
        chunk.signal(0, len).write(simd, len, &mut freqs[1..]);
        chunk.signal(1, len).write(simd, len, &mut offsets[1..]);
        let mut room = Room::uninit();
        let travels = travel(
            simd,
            rate,
            &mut self.motion.travel,
            chunk.signal(0, len),
            (&[], len),
            &mut room,
        );
        for at in vectors(len.min(CHUNK)) {
            let travel = Trace::moving(travels, 0).vector(simd, at, 0);
            let (before, offset) =
                ([load(simd, &freqs, at), load(simd, &offsets, at)], load(simd, &offsets, at + 1));
            store::<S, Floats<S>>(motion::step(rate, before, offset), &mut steps, at + 1);
            store(
                (travel & (CYCLE - 1))
                    .to_float::<Floats<S>>()
                    .mul_add(UNIT, clipped(offset).fract()),
                &mut places,
                at,
            );
        }
        (self.motion.inputs, self.motion.step) = ([freqs[len], offsets[len]], steps[len]);
        let mut bends = Aligned([0.0; _]);
        for at in vectors(len) {
            store(
                load::<S, Floats<S>>(simd, &steps, at + 1) - load::<S, Floats<S>>(simd, &steps, at),
                &mut bends.0,
                TAPS + at,
            );
        }
        self.bends.prepend(&mut bends.0, len);
        for ((phases, place), step) in phases.iter_mut().zip(places).zip(&steps[1..]) {
            *phases = (-Floats::simd_from(simd, LAGS)).mul_add(*step, place).to_array();
        }
        round_off(simd, &bends, len, phases);
    }

    /// Turns phases into outputs.
    #[inline(always)]
    fn run_loop<S: Simd>(
        &self,
        simd: S,
        copies: &mut Copies,
        gains: impl Fn(usize) -> [Floats<S>; 2],
    ) {
        let [.., older, last] = self.outputs.0;
        let (mut last, mut older) = (Floats::simd_from(simd, last), Floats::simd_from(simd, older));
        for (at, copies) in copies.iter_mut().enumerate() {
            let [last_gain, older_gain] = gains(at);
            let half_turns = older
                .mul_add(older_gain * FRAC_1_PI, Floats::simd_from(simd, *copies).fract() * 2.0);
            (last, older) = (sin_pi(last.mul_add(last_gain * FRAC_1_PI, half_turns)), last);
            *copies = last.to_array();
        }
    }
}

/// Moves the phases off their straight lines by each bend.
#[inline(always)]
fn round_off<S: Simd>(simd: S, bends: &Line, len: usize, phases: &mut Copies) {
    let mut places = 0;
    for at in vectors(TAPS + len) {
        places |=
            u128::from(load::<S, Floats<S>>(simd, &bends.0, at).abs().simd_gt(0.0).to_bitmask())
                << at;
    }
    places &= (1 << (TAPS + len)) - 1;
    if places.count_ones() > FEW {
        return bring_up(simd, &BENDS_UP, bends, len, phases);
    }
    while places != 0 {
        let place = places.trailing_zeros() as usize;
        let reached = phases[place.saturating_sub(TAPS)..len].iter_mut();
        for (phases, &shape) in reached.zip(&ROUNDING[TAPS.saturating_sub(place)..]) {
            *phases = Floats::simd_from(simd, shape)
                .mul_add(bends.0[place], Floats::simd_from(simd, *phases))
                .to_array();
        }
        places &= places - 1;
    }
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
        fir::write(simd, &weights[copy..=copy], &[&line.0[1..]], len, &mut stream.0);
    }
    for (at, sums) in to[..len].iter_mut().enumerate() {
        sums.iter_mut().zip(&streams).for_each(|(sum, stream)| *sum += stream.0[at]);
    }
}
