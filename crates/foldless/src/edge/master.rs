//! When the sync input crosses zero: one interval in which it rises through zero in each lane.

use super::motion::Timing;
use super::polynomial::{LAGRANGE, LOW_PASS, Polynomial, roughness};
use crate::gather::Places;
use crate::simd::*;
use crate::track::{Around, Window};

/// A master is low-passed from this roughness, against its slope...
const ROUGH: f32 = 2e-3;
/// ...until it has stayed under this one for a while.
const SMOOTH: f32 = 5e-4;

/// The eight samples around each interval, as bits.
pub(super) struct Master<S: Simd> {
    samples: Around<S>,
    /// The exponent bits of the larger of each interval's two samples.
    exponent: Ints<S>,
}

const EXPONENT: i32 = 0xff << 23;

/// Which of them come just before and just after it.
const BEFORE: usize = LANES / 2 - 1;
const AFTER: usize = LANES / 2;

impl<S: Simd> Master<S> {
    /// For the intervals that end `delay` samples before these `places` in the chunk.
    #[inline(always)]
    pub fn new(simd: S, input: &Window<i32>, places: &Places, delay: usize) -> Self {
        let samples = input.around(simd, places, delay);
        let larger = (samples[BEFORE] & EXPONENT).max(samples[AFTER] & EXPONENT);
        Self { samples, exponent: larger }
    }

    /// A sample scaled to that exponent, and kept where nothing can overflow or turn denormal.
    #[inline(always)]
    fn sample(&self, index: usize) -> Floats<S> {
        let (raw, exponent) = (self.samples[index], self.exponent);
        let magnitude = raw & i32::MAX;
        let scaled =
            (magnitude - exponent).min(20 << 23) + (raw & i32::MIN) + 1f32.to_bits() as i32;
        only(magnitude.simd_gt((exponent - (30 << 23)).max(0)), scaled.bitcast())
    }

    /// On a straight line between the two samples, or else on a curve through eight: a time may
    /// then lie up to half a sample outside its interval. `rough_for` is the memory from one
    /// crossing to the next.
    #[inline(always)]
    pub fn times<T: Timing>(&self, lanes: Mask<S>, rough_for: &mut u8) -> Floats<S> {
        let (simd, before) = (self.exponent.token(), self.sample(BEFORE));
        let straight = only(lanes, before / (before - self.sample(AFTER)) - 0.5);
        // A trigger or a gate leaves zero exactly at a sample.
        let lanes = lanes & straight.simd_gt(-0.5);
        if !T::CURVED || !lanes.any_true() {
            return straight;
        }
        let mut pairs = [[straight; 2]; 4];
        for (out, pair) in pairs.iter_mut().enumerate() {
            let (earlier, later) = (self.sample(BEFORE - out), self.sample(AFTER + out));
            *pair = [later + earlier, later - earlier];
        }

        // Interpolation is exact for a smooth master, and the low-pass repeats for a rough one.
        let (roughness, rise) = (roughness(&pairs), pairs[0][1]);
        let smooth = roughness.simd_lt(rise * SMOOTH).to_bitmask();
        let passable = roughness.simd_lt(rise * ROUGH).to_bitmask();
        let rough = rough_lanes(lanes.to_bitmask(), smooth, passable, rough_for);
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
        let [first, last] = master.jets_either_side(1.0);
        let crosses = first.value.simd_lt(0.0) & last.value.simd_gt(0.0);
        master
            .solve(lanes & crosses, zero, Mask::splat(simd, true), straight, [-one, one])
            .max(-one)
            .min(one)
    }
}

/// The lanes to low-pass. Going back and forth would itself be jitter, hence the hysteresis.
#[inline(always)]
fn rough_lanes(lanes: u64, smooth: u64, passable: u64, rough_for: &mut u8) -> u64 {
    const HOLD: u8 = 32;
    if *rough_for == 0 && lanes & !passable == 0 {
        return 0;
    }
    if *rough_for > LANES as u8 {
        // All of them are rough, and only those after the last that is not smooth count down.
        let failed = lanes & !smooth;
        let since = lanes >> (u64::BITS - failed.leading_zeros());
        *rough_for = if failed == 0 { *rough_for } else { HOLD } - since.count_ones() as u8;
        return lanes;
    }
    let mut rough = 0;
    for lane in set_bits(lanes) {
        let bar = if *rough_for == 0 { passable } else { smooth };
        *rough_for = if bar >> lane & 1 == 1 { rough_for.saturating_sub(1) } else { HOLD };
        rough |= u64::from(*rough_for > 0) << lane;
    }
    rough
}
