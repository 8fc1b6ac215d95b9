//! When the sync input crosses zero, in each lane of a vector where it rises through it.

use super::polynomial::{LAGRANGE, LOW_PASS, Polynomial};
use crate::simd::*;
use crate::track::Window;

/// A master is low-passed from this roughness, against its slope...
const ROUGH: f32 = 2e-3;
/// ...until it has stayed under this one for a while.
const SMOOTH: f32 = 5e-4;

/// The samples around the intervals that end `delay` samples before the vector at `at`.
pub(super) struct Master<'a, S: Simd> {
    input: &'a Window<f32>,
    at: usize,
    delay: usize,
    /// The exponent bits of the larger of each interval's two samples.
    exponent: Ints<S>,
}

impl<'a, S: Simd> Master<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, input: &'a Window<f32>, at: usize, delay: usize) -> Self {
        let before: Floats<S> = input.vector(simd, at, delay + 1);
        let larger = before.abs().max(input.vector::<S, Floats<S>>(simd, at, delay).abs());
        Self { input, at, delay, exponent: larger.bitcast::<Ints<S>>() & (0xff << 23) }
    }

    /// A sample scaled to that exponent, and kept where nothing can overflow or turn denormal.
    #[inline(always)]
    fn sample(&self, delay: usize) -> Floats<S> {
        let raw: Floats<S> = self.input.vector(self.exponent.token(), self.at, delay);
        let magnitude: Ints<S> = raw.abs().bitcast();
        let relative = (magnitude - self.exponent).min(20 << 23);
        let scaled: Floats<S> = (relative + 1f32.to_bits() as i32).bitcast();
        only(relative.simd_gt(-30 << 23) & magnitude.simd_gt(0), scaled.copysign(raw))
    }

    /// On a straight line between the two samples.
    #[inline(always)]
    pub fn straight(&self, lanes: Mask<S>) -> Floats<S> {
        let before = self.sample(self.delay + 1);
        only(lanes, before / (before - self.sample(self.delay)) - 0.5)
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
            let (earlier, later) =
                (self.sample(self.delay + 1 + out), self.sample(self.delay - out));
            *pair = [later + earlier, later - earlier];
        }

        // Interpolation is exact for a smooth master, and the low-pass repeats for a rough one.
        // Going back and forth between the two would itself be jitter, hence the hysteresis.
        let mut master = Polynomial::fit(&LAGRANGE, &pairs);
        let (roughness, rise) = (master.roughness(), pairs[0][1]);
        let smooth = roughness.simd_lt(rise * SMOOTH).to_bitmask();
        let passable = roughness.simd_lt(rise * ROUGH).to_bitmask();
        let mut rough = 0;
        for lane in set_bits(lanes.to_bitmask()) {
            let bar = if *rough_for == 0 { passable } else { smooth };
            *rough_for = if bar >> lane & 1 == 1 { rough_for.saturating_sub(1) } else { 32 };
            rough |= u64::from(*rough_for > 0) << lane;
        }
        if rough != 0 {
            let rough = Mask::from_bitmask(simd, rough);
            master = master.zip(
                &Polynomial::fit(&LOW_PASS, &pairs),
                #[inline(always)]
                |exact, low_passed| rough.select(low_passed, exact),
            );
        }
        let (zero, one) = (Floats::splat(simd, 0.0), Floats::splat(simd, 1.0));
        let crosses = master.jet(-one).value.simd_lt(0.0) & master.jet(one).value.simd_gt(0.0);
        master.solve(lanes & crosses, zero, Mask::splat(simd, true), straight, [-one, one])
    }
}
