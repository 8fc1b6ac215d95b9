//! Integrates an impulse train over phase, in a fixed number of steps for any number of partials.
//!
//! Within a few ripples of the impulse, a Gauss-Legendre rule integrates the train from the
//! impulse outwards. Further away the train oscillates too often for that. There the integral is
//! that of the endless series, which is elementary, less that of the partials past N. With
//! `a exp(iθ) = exp(-σ)` these sum to `∫ exp(-m u) / (2 sinh(u/2)) du` from σ to infinity: a
//! decaying integrand with no oscillation, which suits a Gauss-Laguerre rule.

use super::angles::{Angles, Follower, cycles, turn};
use super::memo::{Vectors, visit_fields};
use super::partials::Partials;
use super::train::{Blit, Train};
use super::wave::Spectrum;
use crate::simd::number::Number;
use crate::simd::vectors::*;
use std::f32::consts::{FRAC_2_PI, PI, TAU};

/// Nodes and their weights.
type Rule<const N: usize> = [[f32; 2]; N];

const EVEN_LEGENDRE: Rule<5> = table!("legendre_even");
const LEGENDRE: Rule<8> = table!("legendre_8");
const LAGUERRE_4: Rule<4> = table!("laguerre_4");
const LAGUERRE_5: Rule<5> = table!("laguerre_5");

/// The |mσ| at which both rules are good to about 1e-6, and one hands over to the other.
const NEAR: f32 = 8.5;

/// sinh A / A and cosh A, in A². Short series do: where A is large, the node's weight or a^m is tiny.
const SINH: [f32; 4] = [1.0, 1.0 / 6.0, 1.0 / 120.0, 1.0 / 5040.0];
const COSH: [f32; 4] = [1.0, 1.0 / 2.0, 1.0 / 24.0, 1.0 / 720.0];
/// While every A is under this, two terms of each do.
const SHORT: f32 = 0.2;

/// A Laguerre node at u = σ + x/m. With A the real part of u/2, its term of the sum is
/// `weight × (sinh A cos θ/2 + i cosh A sin θ/2) / (sinh² A + sin² θ/2)`.
#[derive(Clone, Copy)]
struct Node<S: Simd> {
    sinh_squared: Floats<S>,
    weighted_sinh: Floats<S>,
    weighted_cosh: Floats<S>,
}

impl<S: Simd> Vectors<S> for Node<S> {
    visit_fields!(sinh_squared, weighted_sinh, weighted_cosh);
}

/// A train, ready to be integrated with `NODES` Laguerre nodes.
pub struct Integral<S: Simd, T: Train, const NODES: usize> {
    partials: Partials<S>,
    decay: T::Decay<S>,
    nodes: [Node<S>; NODES],
    /// The square of the phase, in cycles, up to which the Legendre rule is used.
    near: Floats<S>,
    /// What the fade takes from the amplitude of the last partial's integral.
    faded: Floats<S>,
    /// 1 / m.
    spacing: Floats<S>,
}

impl<S: Simd, T: Train, const NODES: usize> Spectrum<S> for Integral<S, T, NODES> {
    #[inline(always)]
    fn partials(&self) -> &Partials<S> {
        &self.partials
    }
}

impl<S: Simd, T: Train, const NODES: usize> Vectors<S> for Integral<S, T, NODES> {
    visit_fields!(partials, decay, nodes, near, faded, spacing);
}

impl<S: Simd, T: Train, const NODES: usize> Integral<S, T, NODES> {
    const RULE: &[[f32; 2]] = match NODES {
        4 => &LAGUERRE_4,
        5 => &LAGUERRE_5,
        _ => panic!("no Laguerre rule has this many nodes"),
    };

    #[inline(always)]
    pub fn new(speed: Floats<S>, tone: Floats<S>) -> Self {
        let partials = Partials::new(speed, None);
        let decay = T::decay(&partials, speed, tone);
        let both = (partials.top * partials.order).recip();
        let spacing = both * partials.top;
        let mut near = spacing * spacing * (NEAR * NEAR / (TAU * TAU));
        let (mut faded, mut scale) = (partials.faded * both * partials.order, spacing);
        if let Some([rate, last, middle]) = T::powers(&decay) {
            near -= rate * rate * (1.0 / (PI * PI));
            (faded, scale) = (faded * last, scale * middle);
        }
        let rate = T::powers(&decay).map_or(Floats::splat(speed.token(), -0.0), |[rate, ..]| rate);
        let farthest = spacing.mul_add(0.5 * Self::RULE[NODES - 1][0], rate);
        let nodes = match farthest.simd_lt(SHORT).all_true() {
            true => Self::nodes(spacing, rate, scale, [1.0, SINH[1]], [1.0, COSH[1]]),
            false => Self::nodes(spacing, rate, scale, SINH, COSH),
        };
        Self { partials, decay, nodes, near, faded, spacing }
    }

    #[inline(always)]
    fn nodes<const TERMS: usize>(
        spacing: Floats<S>,
        rate: Floats<S>,
        scale: Floats<S>,
        sinh: [f32; TERMS],
        cosh: [f32; TERMS],
    ) -> [Node<S>; NODES] {
        let mut nodes =
            [Node { sinh_squared: rate, weighted_sinh: rate, weighted_cosh: rate }; NODES];
        for (node, &[x, weight]) in nodes.iter_mut().zip(Self::RULE) {
            let along = spacing.mul_add(0.5 * x, rate);
            let (square, weight) = (along * along, scale * (0.5 * weight));
            let sinh = along * square.polynomial(sinh);
            *node = Node {
                sinh_squared: sinh * sinh,
                weighted_sinh: sinh * weight,
                weighted_cosh: square.polynomial(cosh) * weight,
            };
        }
        nodes
    }

    /// The first integral, scaled to be the saw `2p - 1`.
    #[inline(always)]
    pub fn saw(&self, position: Ints<S>, follower: &mut impl Follower<S>) -> Floats<S> {
        let phase = cycles(turn(position));
        let angles = follower.angles(&self.partials, position);
        let [sinh, cosh] = self.laguerre(&angles, [1.0; NODES]);
        let (sin_cos, cos_sin) =
            (angles.top_sin * angles.half_cos, angles.top_cos * angles.half_sin);
        let endless = T::endless_integral(&self.decay, &angles).copysign(phase);
        let mut area = endless - sin_cos.mul_add(sinh, cos_sin * cosh);

        let near = (phase * phase).simd_lt(self.near);
        if near.any_true() {
            area = near.select(self.legendre(phase, &EVEN_LEGENDRE) * (phase * PI), area);
        }
        // The difference is -sin Nθ. Taking out the train's mean leaves the ramp.
        self.faded.mul_add(cos_sin - sin_cos, area).mul_add(-FRAC_2_PI, phase + phase)
    }

    /// The sums of the nodes' two parts, each node scaled by its `factors` entry.
    #[inline(always)]
    fn laguerre(&self, angles: &Angles<S>, factors: [f32; NODES]) -> [Floats<S>; 2] {
        let simd = self.near.token();
        let square = angles.half_sin * angles.half_sin;
        let mut sums = [Floats::splat(simd, -0.0); 2];
        for (node, factor) in self.nodes.iter().zip(factors) {
            let share = Floats::splat(simd, factor) / (node.sinh_squared + square);
            sums = [
                node.weighted_sinh.mul_add(share, sums[0]),
                node.weighted_cosh.mul_add(share, sums[1]),
            ];
        }
        sums
    }

    /// The weighted mean of the train from the impulse to `phase`.
    #[inline(always)]
    fn legendre(&self, phase: Floats<S>, rule: &[[f32; 2]]) -> Floats<S> {
        // Lanes that are not near are discarded, but must stay in range of the sine.
        let top = (phase * self.partials.order * 2.0).max(-NEAR).min(NEAR);
        let mut sum = Floats::splat(phase.token(), 0.0);
        for &[node, weight] in rule {
            sum =
                T::height(&self.decay, &Angles::new(phase * node, top * node)).mul_add(weight, sum);
        }
        sum
    }
}

impl<S: Simd> Integral<S, Blit, 5> {
    /// What the second integral lacks: Σ cos kθ / k² over the partials that are left out.
    #[inline(always)]
    pub fn parabola_remainder(&self, position: Ints<S>) -> Floats<S> {
        let phase = cycles(turn(position)).abs();
        let angles = Angles::at(&self.partials, turn(position));
        // Integrating again weights the same integrand by the distance along it.
        let [sinh, cosh] = self.laguerre(&angles, LAGUERRE_5.map(|[x, _]| x));
        let far = angles.top_cos * angles.half_cos * sinh - angles.top_sin * angles.half_sin * cosh;
        let mut remainder = far * self.spacing;

        let near = (phase * phase).simd_lt(self.near);
        if near.any_true() {
            // Σ 1/k² past N is the trigamma function. Its series fails for N < 3, but then the
            // whole cycle is near, and the constant cancels in the triangle.
            let trigamma = [1.0, -1.0 / 12.0, 7.0 / 240.0, -31.0 / 1344.0, 127.0 / 3840.0];
            let at_impulse = self.spacing * (self.spacing * self.spacing).polynomial(trigamma);
            let twice =
                self.legendre(phase, &LEGENDRE.map(|[node, weight]| [node, weight * (1.0 - node)]));
            let change = (phase * twice).mul_add(2.0, -1.0) * (phase * (PI * PI));
            remainder = near.select(at_impulse + change, remainder);
        }
        (self.faded / self.partials.top).mul_add(angles.last_cos(), remainder)
    }
}
