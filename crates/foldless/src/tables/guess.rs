//! Guesses a frame size that nothing states.
//!
//! Neighbouring frames are alike, so a table differs little from itself one true frame later. That
//! counts only where it is clear. Otherwise the length decides.

use super::error::{LONGEST_FRAME, MOST_FRAMES, TableError};
use super::framing::{GUARD_POINTS, SHORT};

const SIZES: [usize; 5] = [256, 512, 1024, 2048, 4096];
/// The commonest. Up to this length, a wave that nearly repeats is a cycle with strong overtones.
const USUAL: usize = 2048;
const LONGEST_CYCLE: usize = 8192;

/// Differences from itself, on the scale of `Likeness::difference`.
const ALIKE: f64 = 0.2;
const UNLIKE: f64 = 0.7;
const OPPOSED: f64 = 1.3;

/// `whole_loop` is the length of a loop that spans the samples, if there is one.
pub fn frame_size(samples: &[f32], whole_loop: Option<usize>) -> Result<usize, TableError> {
    let (length, likeness) = (samples.len(), Likeness::new(samples));
    let by_length = by_length(samples).or(whole_loop.filter(|&size| size <= LONGEST_FRAME));
    if length > USUAL + GUARD_POINTS {
        let could_be = |&size: &usize| {
            (2..=MOST_FRAMES).contains(&((length + SHORT) / size))
                && (length > LONGEST_CYCLE || nearly_whole(length, size))
        };
        let sizes = SIZES.into_iter().filter(could_be).filter(|&size| likeness.repeats_at(size));
        let usual = by_length.filter(|&size| 2 * size <= length + SHORT);
        if let Some(size) = likeness.clearest(sizes.collect(), usual) {
            return Ok(size);
        }
        // One long cycle is near its own opposite half way on.
        let least = if whole_loop.is_some() && length / USUAL == 2 { UNLIKE } else { OPPOSED };
        let whole = length / USUAL * USUAL;
        if by_length == Some(USUAL)
            && [2 * USUAL, LONGEST_CYCLE].contains(&whole)
            && likeness.difference(whole / 2) > least
        {
            return Ok(whole);
        }
    }
    by_length.ok_or(TableError::NoFrameSize(length))
}

/// Whether it is whole frames, but for a short end or guard points.
fn nearly_whole(length: usize, size: usize) -> bool {
    (length + SHORT) % size <= SHORT + GUARD_POINTS
}

fn by_length(samples: &[f32]) -> Option<usize> {
    let length = samples.len();
    // A short table may be one cycle of any length, so there guard points must repeat its start.
    let (cycle, guards) = samples.split_at(1 << length.ilog2());
    let is_guarded = cycle.len() >= 64 && guards.len() <= GUARD_POINTS && cycle.starts_with(guards);
    match length {
        // A bank from WaveEdit.
        16_382..=16_387 => Some(256),
        _ if length > LONGEST_CYCLE => nearly_whole(length, USUAL).then_some(USUAL),
        _ if is_guarded => Some(cycle.len().min(USUAL)),
        _ if length.is_multiple_of(USUAL)
            || (USUAL - SHORT..=USUAL + GUARD_POINTS).contains(&length) =>
        {
            Some(USUAL)
        }
        _ => Some(length),
    }
}

struct Likeness<'a> {
    samples: &'a [f32],
    variance: f64,
}

impl<'a> Likeness<'a> {
    fn new(samples: &'a [f32]) -> Self {
        let mean = mean_over(samples.len(), |at| samples[at].into());
        Self {
            samples,
            variance: mean_over(samples.len(), |at| (f64::from(samples[at]) - mean).powi(2)),
        }
    }

    /// From itself this much later: 0 if it is the same, 1 if unrelated, and 2 if upside down.
    fn difference(&self, lag: usize) -> f64 {
        let square = |at: usize| f64::from(self.samples[at + lag] - self.samples[at]).powi(2);
        mean_over(self.samples.len() - lag, square) / (2.0 * self.variance)
    }

    /// Against that at shorter lags: a slow wave differs little from itself too, but less yet at those.
    fn dip(&self, lag: usize) -> f64 {
        self.difference(lag) * 7.0
            / (1..8).map(|eighths| self.difference(lag / 8 * eighths)).sum::<f64>()
    }

    fn repeats_at(&self, size: usize) -> bool {
        self.difference(size) < ALIKE && self.dip(size) < 0.35
    }

    /// The least of these sizes that no other beats by far, if it clearly beats the usual one.
    fn clearest(&self, sizes: Vec<usize>, usual: Option<usize>) -> Option<usize> {
        let best = sizes.iter().map(|&size| self.difference(size)).reduce(f64::min)?;
        let size = sizes.into_iter().find(|&size| self.difference(size) <= 2.0 * best + 1e-6)?;
        let beats = |usual: usize| match size < usual {
            true => 3.0 * self.difference(size) + 1e-4 < self.difference(usual),
            // A bank that is laid out as a grid is alike a row later, but a frame later too.
            false => self.dip(usual) > 0.8,
        };
        Some(usual.filter(|&usual| !beats(usual)).unwrap_or(size))
    }
}

/// The mean over enough of `0..len`. The stride is odd, so it comes to every place in a frame.
fn mean_over(len: usize, value: impl Fn(usize) -> f64) -> f64 {
    let places = (0..len).step_by((len >> 14) | 1);
    places.clone().map(value).sum::<f64>() / places.len() as f64
}
