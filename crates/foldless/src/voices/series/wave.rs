//! What a series voice asks of its wave.

use super::angles::Follower;
use super::memo::Vectors;
use super::partials::Partials;
use super::train::Train;
use crate::simd::vectors::*;

/// All of a wave that depends only on its speed and its tone.
pub trait Spectrum<S: Simd>: Vectors<S> {
    fn partials(&self) -> &Partials<S>;
}

/// A wave as a function of its phase, its width and its spectrum.
pub trait Wave {
    const HAS_WIDTH: bool;
    /// Whether its last input shapes the spectrum: harmonics or bright.
    const HAS_TONE: bool = Self::Train::HAS_TONE;
    /// Whether it uses its followers.
    const FOLLOWS: bool = true;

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
