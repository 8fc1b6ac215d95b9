//! The naive wave in continuous time, heavily oversampled.

use crate::kinds::Wave;
use crate::patch::{Drive, Patch};
use foldless::Param;
use std::f64::consts::PI;

/// Cells a sample.
pub const OVERSAMPLING: usize = 256;

/// The ideal saw, square or triangle.
pub fn ideal(wave: Wave, phase: f64, width: f64) -> f64 {
    let (p, width) = (phase.rem_euclid(1.0), width.clamp(0.0, 1.0));
    match (wave, p < width) {
        (Wave::Saw, _) => 2.0 * p - 1.0,
        (Wave::Square, true) => 1.0,
        (Wave::Square, false) => -1.0,
        (Wave::Tri, true) => 2.0 * p / width - 1.0,
        (Wave::Tri, false) => 1.0 - 2.0 * (p - width) / (1.0 - width),
        (Wave::Impulse, _) => panic!("an impulse has no value"),
    }
}

/// What the inputs do between samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Between {
    /// They follow the sines that they were sampled from.
    Smooth,
    /// They move in straight lines.
    Straight,
}

/// A wave under a patch.
pub struct Naive {
    wave: Wave,
    between: Between,
    rate: f64,
    freq: Drive,
    phase: Drive,
    width: Drive,
    restarts: Vec<f64>,
    len: usize,
}

impl Naive {
    /// The first `len` samples. The patch's freq is a level or a sine.
    pub fn new(wave: Wave, patch: &Patch, between: Between, len: usize) -> Self {
        let [freq, phase, width] =
            [Param::Freq, Param::Phase, Param::Width].map(|p| patch.drive(p));
        let rate = patch.rate;
        let mut naive = Self { wave, between, rate, freq, phase, width, restarts: vec![0.0], len };
        let sync = patch.drive(Param::Sync);
        for sample in 0..len {
            let positive = |time: f64| naive.follow(time, |time| sync.at(time, rate)) > 0.0;
            let (mut early, mut late) = (sample as f64, sample as f64 + 1.0);
            if !positive(early) && positive(late) {
                while late - early > 1e-10 {
                    let middle = 0.5 * (early + late);
                    *(if positive(middle) { &mut late } else { &mut early }) = middle;
                }
                naive.restarts.push(late);
            }
        }
        naive
    }

    fn follow(&self, time: f64, signal: impl Fn(f64) -> f64) -> f64 {
        match self.between {
            Between::Smooth => signal(time),
            Between::Straight => {
                let from = signal(time.floor());
                from + (signal(time.floor() + 1.0) - from) * time.fract()
            }
        }
    }

    /// The sum of the freq samples before `time`, in cycles, continued smoothly between them.
    fn turns(&self, time: f64) -> f64 {
        let sum = match self.freq {
            Drive::Sine(mean, depth, freq) => {
                let half = PI * freq / self.rate;
                mean * time
                    + depth * (half.cos() - (half * (2.0 * time - 1.0)).cos()) / (2.0 * half.sin())
            }
            Drive::Level(_) => self.freq.at(0.0, self.rate) * time,
            _ => panic!("no closed form for this freq"),
        };
        sum / self.rate
    }

    /// The wave at a time in samples.
    pub fn at(&self, time: f64) -> f64 {
        let restart = self.restarts[self.restarts.partition_point(|&restart| restart <= time) - 1];
        let turns = |time: f64| self.follow(time, |time| self.turns(time));
        let input = |drive: &Drive| self.follow(time, |time| drive.at(time, self.rate));
        ideal(self.wave, turns(time) - turns(restart) + input(&self.phase), input(&self.width))
    }

    /// The wave at each sample: what an aliasing oscillator gives.
    pub fn sampled(&self) -> Vec<f32> {
        (0..self.len).map(|sample| self.at(sample as f64) as f32).collect()
    }

    /// The wave's mean over each cell.
    pub fn cells(&self) -> Vec<f64> {
        let cell = 1.0 / OVERSAMPLING as f64;
        (0..self.len * OVERSAMPLING).map(|index| self.mean(index as f64 * cell, cell)).collect()
    }

    /// Halves the span for as long as it holds an edge.
    fn mean(&self, from: f64, span: f64) -> f64 {
        let [start, middle, end] = [0.0, 0.5, 1.0].map(|share| self.at(from + share * span));
        if (start + end - 2.0 * middle).abs() < 1e-6 || span < 1e-8 {
            return middle;
        }
        0.5 * (self.mean(from, 0.5 * span) + self.mean(from + 0.5 * span, 0.5 * span))
    }

    /// The wave through a filter whose impulse response lasts `taps` samples.
    pub fn filtered(&self, taps: usize, response: impl Fn(f64) -> f64) -> Vec<f64> {
        let cell = 1.0 / OVERSAMPLING as f64;
        let weight = |index: usize| response((index as f64 + 0.5) * cell) * cell;
        let weights: Vec<f64> = (0..taps * OVERSAMPLING).map(weight).collect();
        let cells = [vec![self.at(0.0); weights.len()], self.cells()].concat();
        let at_sample = |past: &[f64]| past.iter().rev().zip(&weights).map(|(x, w)| x * w).sum();
        cells.windows(weights.len()).step_by(OVERSAMPLING).take(self.len).map(at_sample).collect()
    }
}
