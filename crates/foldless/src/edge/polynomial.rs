//! Polynomials of degree 7 from eight samples, at times -3.5 to 3.5: one in each lane.

use super::jet::Jet;
use crate::simd::*;
use crate::table;

/// What the sum and the difference of the samples at ±0.5, ±1.5 and so on add to the even and to
/// the odd coefficients. `build/stencil.rs` designs them.
pub(super) type Stencil = [[f32; 8]; 4];

/// Through the samples.
pub(super) const LAGRANGE: Stencil = table!("lagrange");
/// Along the samples after a low-pass.
pub(super) const LOW_PASS: Stencil = table!("low_pass");

/// Newton's method squares its error, so after a step this small the time is exact in `f32`.
const CONVERGED: f32 = 2e-4;

/// Its coefficients, from the constant up.
#[derive(Clone, Copy)]
pub(super) struct Polynomial<S: Simd>(pub [Floats<S>; 8]);

impl<S: Simd> Polynomial<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self([Floats::splat(simd, 0.0); 8])
    }

    /// From the sum and the difference of each pair of samples, inmost first. Any inner pairs that
    /// are left out are zero.
    #[inline(always)]
    pub fn fit<const N: usize>(stencil: &Stencil, pairs: &[[Floats<S>; 2]; N]) -> Self {
        let mut fit = Self::zero(pairs[0][0].token());
        for power in 0..8 {
            fit.0[power] = pairs[N - 1][power % 2] * stencil[3][power];
            for pair in (0..N - 1).rev() {
                let weight = stencil[4 - N + pair][power];
                fit.0[power] = pairs[pair][power % 2].mul_add(weight, fit.0[power]);
            }
        }
        fit
    }

    /// Merges each coefficient with that of `other`.
    #[inline(always)]
    pub fn zip(mut self, other: &Self, merge: impl Fn(Floats<S>, Floats<S>) -> Floats<S>) -> Self {
        for power in 0..8 {
            self.0[power] = merge(self.0[power], other.0[power]);
        }
        self
    }

    #[inline(always)]
    pub fn jet(&self, time: Floats<S>) -> Jet<S> {
        // Each pass of Horner's rule leaves one more coefficient of the Taylor series at `time`.
        let mut terms = self.0;
        for order in 0..4 {
            for power in (order..7).rev() {
                terms[power] = terms[power + 1].mul_add(time, terms[power]);
            }
        }
        Jet { value: terms[0], slope: terms[1], curvature: terms[2] * 2.0, jerk: terms[3] * 6.0 }
    }

    /// The samples' seventh difference, and a share of the sixth for where that happens to vanish.
    #[inline(always)]
    pub fn roughness(&self) -> Floats<S> {
        self.0[7].abs().mul_add(5040.0, self.0[6].abs() * 72.0)
    }

    /// When it passes `target` between `early` and `late`: Newton's method, kept in that bracket.
    /// Other lanes than `open` keep their guess.
    #[inline(always)]
    pub fn solve(
        &self,
        mut open: Mask<S>,
        target: Floats<S>,
        rising: Mask<S>,
        guess: Floats<S>,
        [mut early, mut late]: [Floats<S>; 2],
    ) -> Floats<S> {
        let mut time = guess;
        for _ in 0..12 {
            let jet = self.jet(time);
            let error = jet.value - target;
            let step = error / jet.slope;
            let (next, converged) = (time - step, step.abs().simd_lt(CONVERGED));
            let solved = (open & converged).select(next.max(early).min(late), time);
            open &= !converged;
            if !open.any_true() {
                return solved;
            }
            let past = error.simd_lt(0.0) ^ rising;
            (early, late) = (past.select(early, time), past.select(time, late));
            let inside = next.simd_ge(early) & next.simd_le(late);
            time = open.select(inside.select(next, (early + late) * 0.5), solved);
        }
        time
    }
}
