//! Polynomials from eight samples, at times -3.5 to 3.5: one in each lane.

use super::jet::Jet;
use crate::simd::*;
use crate::table;

/// What the sum and the difference of the samples at ±0.5, ±1.5 and so on add to the even and to
/// the odd ones of `N` coefficients. `build/stencil.rs` designs them.
pub(super) type Stencil<const N: usize> = [[f32; N]; 4];

/// Through the samples.
pub(super) const LAGRANGE: Stencil<8> = table!("lagrange");
/// As good as that between the middle two, with fewer terms.
pub(super) const QUINTIC: Stencil<6> = table!("quintic");
/// Along the samples after a low-pass.
pub(super) const LOW_PASS: Stencil<8> = table!("low_pass");

/// The sum and the difference of each pair of samples, inmost first. Any inner pairs that are left
/// out are zero.
pub(super) type Pairs<S, const PAIRS: usize> = [[Floats<S>; 2]; PAIRS];

/// A step towards a root is the last if its terms are this small: the time is then off by about a
/// millionth of a sample at most.
const CONVERGED: f32 = 0.02;

/// The samples' seventh difference, and a share of the sixth for where that happens to vanish.
#[inline(always)]
pub(super) fn roughness<S: Simd, const PAIRS: usize>(pairs: &Pairs<S, PAIRS>) -> Floats<S> {
    let Polynomial([.., sixth, seventh]) = Polynomial::fit(&LAGRANGE, pairs);
    seventh.abs().mul_add(5040.0, sixth.abs() * 72.0)
}

/// Its `N` coefficients, from the constant up.
#[derive(Clone, Copy)]
pub(super) struct Polynomial<S: Simd, const N: usize>(pub [Floats<S>; N]);

impl<S: Simd, const N: usize> Polynomial<S, N> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self([Floats::splat(simd, 0.0); N])
    }

    #[inline(always)]
    pub fn fit<const PAIRS: usize>(stencil: &Stencil<N>, pairs: &Pairs<S, PAIRS>) -> Self {
        let mut fit = Self::zero(pairs[0][0].token());
        for power in 0..N {
            fit.0[power] = pairs[PAIRS - 1][power % 2] * stencil[3][power];
            for pair in (0..PAIRS - 1).rev() {
                let weight = stencil[4 - PAIRS + pair][power];
                fit.0[power] = pairs[pair][power % 2].mul_add(weight, fit.0[power]);
            }
        }
        fit
    }

    /// Merges each coefficient with that of `other`.
    #[inline(always)]
    pub fn zip(mut self, other: &Self, merge: impl Fn(Floats<S>, Floats<S>) -> Floats<S>) -> Self {
        for power in 0..N {
            self.0[power] = merge(self.0[power], other.0[power]);
        }
        self
    }

    /// The first four coefficients of its Taylor series at `time`.
    #[inline(always)]
    fn around(&self, time: Floats<S>) -> [Floats<S>; 4] {
        // Each pass of Horner's rule leaves one more.
        let mut terms = self.0;
        for order in 0..4 {
            for power in (order..N - 1).rev() {
                terms[power] = terms[power + 1].mul_add(time, terms[power]);
            }
        }
        [terms[0], terms[1], terms[2], terms[3]]
    }

    #[inline(always)]
    pub fn jet(&self, time: Floats<S>) -> Jet<S> {
        let [value, slope, square, cube] = self.around(time);
        Jet { value, slope, curvature: square * 2.0, jerk: cube * 6.0 }
    }

    /// At `-time` and at `time`, for little more than the work of one.
    #[inline(always)]
    pub fn jets_either_side(&self, time: f32) -> [Jet<S>; 2] {
        let [mut earlier, mut later] = [[self.0[0]; 4]; 2];
        let mut factorial = 1.0;
        for order in 0..4 {
            let (mut parts, mut share) = ([Floats::splat(self.0[0].token(), -0.0); 2], factorial);
            for (above, term) in self.0[order..].iter().enumerate() {
                parts[above % 2] = term.mul_add(share, parts[above % 2]);
                share *= time * (order + above + 1) as f32 / (above + 1) as f32;
            }
            (earlier[order], later[order]) = (parts[0] - parts[1], parts[0] + parts[1]);
            factorial *= (order + 1) as f32;
        }
        [Jet::from(earlier), Jet::from(later)]
    }

    /// When it passes `target` between `first` and `last`, give or take rounding; or else the end
    /// that is nearer to that. Other lanes than `open` keep their guess.
    ///
    /// This is Newton's method, kept in that bracket, with two more terms of the inverse series.
    /// One step is then nearly always enough, and it is the wait for each step that costs.
    #[inline(always)]
    pub fn solve(
        &self,
        mut open: Mask<S>,
        target: Floats<S>,
        rising: Mask<S>,
        guess: Floats<S>,
        [first, last]: [Floats<S>; 2],
    ) -> Floats<S> {
        // The nearest times tried on either side of the root.
        let (mut time, mut early, mut late) = (guess, first - 1.0, last + 1.0);
        for _ in 0..12 {
            let [value, slope, square, cube] = self.around(time);
            let (error, pace) = (value - target, slope.recip());
            let step = error * pace;
            let (second, third) = (square * pace * step, cube * pace * (step * step));
            let next =
                (-step).mul_add(second.mul_add(second.mul_add(2.0, 1.0), -third), time - step);
            let size = third.abs().mul_add(50.0, step.abs().mul_add(0.25, second.abs()));
            // Where it runs the other way, the root nearby is another one.
            let converged = size.simd_lt(CONVERGED) & (slope.simd_lt(0.0) ^ rising);
            // As a branch, which is predicted, this spares the result the wait for that test.
            if !(open & !converged).any_true() {
                return open.select(next, time);
            }
            let solved = (open & converged).select(next, time);
            let past = error.simd_lt(0.0) ^ rising;
            (early, late) = (past.select(early, time), past.select(time, late));
            open &= !converged & early.simd_lt(last) & late.simd_gt(first);
            if !open.any_true() {
                return solved;
            }
            // Far from the root the series diverges.
            let next = (second.abs() + third.abs()).simd_lt(0.3).select(next, time - step);
            let next = next.max(first).min(last);
            let inside = next.simd_gt(early) & next.simd_lt(late);
            let middle = (early.max(first) + late.min(last)) * 0.5;
            time = open.select(inside.select(next, middle), solved);
        }
        time
    }
}
