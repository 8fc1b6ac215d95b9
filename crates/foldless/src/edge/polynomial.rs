//! Polynomials of degree 7 from eight samples, at times -3 to 4.

use super::motion::{Jet, within};
use crate::simd::*;
use crate::table;

/// The samples at times 0 and 1.
pub(super) const START: usize = 3;
pub(super) const END: usize = 4;

/// What each sample adds to the polynomial. `build/stencil.rs` designs them.
pub(super) type Stencil = Aligned<[[[f32; LANES]; 4]; 8]>;

/// Through the samples.
pub(super) static LAGRANGE: Stencil = Aligned(table!("lagrange"));
/// Along the samples after a low-pass.
pub(super) static LOW_PASS: Stencil = Aligned(table!("low_pass"));

/// Newton's method squares its error, so after a step this small the time is exact in `f32`.
const CONVERGED: f32 = 2e-4;

/// A polynomial and its first three derivatives, laid out to be evaluated together:
/// row k has their four coefficients of t^2k, and then the four of t^(2k+1).
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Polynomial([[f32; LANES]; 4]);

impl Polynomial {
    #[inline(always)]
    pub fn line<S: Simd>(simd: S, slope: f32) -> Self {
        let unit = Floats::simd_from(simd, [0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
        Self([(unit * slope).to_array(), [0.0; LANES], [0.0; LANES], [0.0; LANES]])
    }

    /// Adds the stencil's share of these of the samples.
    #[inline(always)]
    pub fn plus_fit<S: Simd, const N: usize>(
        mut self,
        stencil: &Stencil,
        samples: Floats<S>,
        which: [usize; N],
    ) -> Self {
        for index in which {
            self = self.plus(samples.token(), &Self(stencil.0[index]), samples[index]);
        }
        self
    }

    #[inline(always)]
    pub fn plus<S: Simd>(mut self, simd: S, other: &Self, scale: f32) -> Self {
        for row in 0..4 {
            self.0[row] = other.row(simd, row).mul_add(scale, self.row(simd, row)).to_array();
        }
        self
    }

    #[inline(always)]
    fn row<S: Simd>(&self, simd: S, row: usize) -> Floats<S> {
        Floats::simd_from(simd, self.0[row])
    }

    #[inline(always)]
    pub fn jet<S: Simd>(&self, simd: S, time: f32) -> Jet {
        let time = Floats::splat(simd, time);
        let square = time * time;
        let low = self.row(simd, 1).mul_add(square, self.row(simd, 0));
        let high = self.row(simd, 3).mul_add(square, self.row(simd, 2));
        let (even, odd) = high.mul_add(square * square, low).split();
        let [value, slope, curvature, jerk] = odd.mul_add(time.split().0, even).to_array();
        Jet { value, slope, curvature, jerk }
    }

    #[inline(always)]
    pub fn jet_at_zero(&self) -> Jet {
        let [value, slope, curvature, jerk, ..] = self.0[0];
        Jet { value, slope, curvature, jerk }
    }

    /// The samples' seventh difference, and a share of the sixth for where that happens to vanish.
    #[inline(always)]
    pub fn roughness(&self) -> f32 {
        5040.0 * self.0[3][4].abs() + 72.0 * self.0[3][0].abs()
    }

    /// When it passes `target` between `early` and `late`: Newton's method, kept in that bracket.
    #[inline(always)]
    pub fn solve<S: Simd>(
        &self,
        simd: S,
        target: f32,
        rising: bool,
        guess: f32,
        [mut early, mut late]: [f32; 2],
    ) -> f32 {
        let mut time = guess;
        for _ in 0..12 {
            let jet = self.jet(simd, time);
            let error = jet.value - target;
            let step = error / jet.slope;
            if step.abs() < CONVERGED {
                return within(time - step, early, late);
            }
            (early, late) = if (error < 0.0) == rising { (time, late) } else { (early, time) };
            time -= step;
            if !(early..=late).contains(&time) {
                time = 0.5 * (early + late);
            }
        }
        time
    }
}
