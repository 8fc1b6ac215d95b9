//! When the sync input crosses zero: one interval in which it rises through zero in each lane.

use super::polynomial::{LAGRANGE, LOW_PASS, Polynomial, roughness};
use crate::chunk::CHUNK;
use crate::simd::*;
use crate::track::Window;

/// A master is low-passed from this roughness, against its slope...
const ROUGH: f32 = 2e-3;
/// ...until it has stayed under this one for a while.
const SMOOTH: f32 = 5e-4;

/// The eight samples around each interval, oldest first.
pub(super) struct Master<S: Simd> {
    samples: [Floats<S>; LANES],
    /// The exponent bits of the larger of each interval's two samples.
    exponent: Ints<S>,
}

/// Which of them come just before and just after it.
const BEFORE: usize = LANES / 2 - 1;
const AFTER: usize = LANES / 2;

impl<S: Simd> Master<S> {
    /// For the intervals that end `delay` samples before these `places` in the chunk.
    #[inline(always)]
    pub fn new(simd: S, input: &Window<f32>, places: &[usize; LANES], delay: usize) -> Self {
        let mut rows = [Floats::splat(simd, 0.0); LANES];
        for (row, place) in rows.iter_mut().zip(places) {
            *row = input.vector(simd, place % CHUNK, delay + AFTER);
        }
        let samples = transposed(rows);
        let larger = samples[BEFORE].abs().max(samples[AFTER].abs());
        Self { samples, exponent: larger.bitcast::<Ints<S>>() & (0xff << 23) }
    }

    /// A sample scaled to that exponent, and kept where nothing can overflow or turn denormal.
    #[inline(always)]
    fn sample(&self, index: usize) -> Floats<S> {
        let raw = self.samples[index];
        let magnitude: Ints<S> = raw.abs().bitcast();
        let relative = (magnitude - self.exponent).min(20 << 23);
        let scaled: Floats<S> = (relative + 1f32.to_bits() as i32).bitcast();
        only(relative.simd_gt(-30 << 23) & magnitude.simd_gt(0), scaled.copysign(raw))
    }

    /// On a straight line between the two samples.
    #[inline(always)]
    pub fn straight(&self, lanes: Mask<S>) -> Floats<S> {
        let before = self.sample(BEFORE);
        only(lanes, before / (before - self.sample(AFTER)) - 0.5)
    }

    /// On a curve through eight. The time may lie up to half a sample outside the interval.
    /// `rough_for` is the memory from one crossing to the next.
    #[inline(always)]
    pub fn curved(&self, lanes: Mask<S>, rough_for: &mut u8) -> Floats<S> {
        let (simd, straight) = (self.exponent.token(), self.straight(lanes));
        // A trigger or a gate leaves zero exactly at a sample.
        let lanes = lanes & straight.simd_gt(-0.5);
        if !lanes.any_true() {
            return straight;
        }
        let mut pairs = [[straight; 2]; 4];
        for (out, pair) in pairs.iter_mut().enumerate() {
            let (earlier, later) = (self.sample(BEFORE - out), self.sample(AFTER + out));
            *pair = [later + earlier, later - earlier];
        }

        // Interpolation is exact for a smooth master, and the low-pass repeats for a rough one.
        // Going back and forth between the two would itself be jitter, hence the hysteresis.
        let (roughness, rise) = (roughness(&pairs), pairs[0][1]);
        let smooth = roughness.simd_lt(rise * SMOOTH).to_bitmask();
        let passable = roughness.simd_lt(rise * ROUGH).to_bitmask();
        let mut rough = 0;
        for lane in set_bits(lanes.to_bitmask()) {
            let bar = if *rough_for == 0 { passable } else { smooth };
            *rough_for = if bar >> lane & 1 == 1 { rough_for.saturating_sub(1) } else { 32 };
            rough |= u64::from(*rough_for > 0) << lane;
        }
        let mut master = Polynomial::fit(if rough == 0 { &LAGRANGE } else { &LOW_PASS }, &pairs);
        if rough != 0 && rough != lanes.to_bitmask() {
            let rough = Mask::from_bitmask(simd, rough);
            master = master.zip(
                &Polynomial::fit(&LAGRANGE, &pairs),
                #[inline(always)]
                |low_passed, exact| rough.select(low_passed, exact),
            );
        }
        let (zero, one) = (Floats::splat(simd, 0.0), Floats::splat(simd, 1.0));
        let crosses = master.jet(-one).value.simd_lt(0.0) & master.jet(one).value.simd_gt(0.0);
        master
            .solve(lanes & crosses, zero, Mask::splat(simd, true), straight, [-one, one])
            .max(-one)
            .min(one)
    }
}
