//! Where each saw of a stack lies: in pitch, between the speakers, and in its cycle.

use crate::phase::position::CYCLE_BITS;
use crate::simd::number::Number;
use std::f32::consts::LN_2;

pub const MOST_SAWS: usize = 16;
pub const MOST_DETUNE: f32 = 1200.0;

/// The logarithm of a cent's ratio.
pub const CENT: f32 = LN_2 / 1200.0;

/// The JP-8000's seven detunings, as Szabo (2010) measured them. Being uneven, they keep the beats
/// from locking. Other counts take theirs from the curve through these.
const SEVEN: [f64; 7] = [-1.0, -0.572, -0.177, 0.0, 0.181, 0.565, 0.977];

/// A value for each saw from the lowest up, and then zeros.
#[derive(Clone, Copy)]
pub struct Layout {
    /// As a share of the detune input.
    pub pitch: [f32; MOST_SAWS],
    /// From -1 on the left to 1 on the right.
    pub side: [f32; MOST_SAWS],
    /// 1 for the middle one or two...
    pub inner: [f32; MOST_SAWS],
    /// ...and for the others.
    pub outer: [f32; MOST_SAWS],
}

impl Layout {
    #[inline(always)]
    pub fn of(count: usize) -> &'static Self {
        static ALL: [Layout; MOST_SAWS] = {
            let (mut all, mut count) = ([Layout::new(1); MOST_SAWS], 1);
            while count < MOST_SAWS {
                (all[count], count) = (Layout::new(count + 1), count + 1);
            }
            all
        };
        &ALL[count.wrapping_sub(1) % MOST_SAWS]
    }

    const fn new(count: usize) -> Self {
        let none = [0.0; MOST_SAWS];
        let mut layout = Self { pitch: none, side: none, inner: none, outer: none };
        let (middle, mut saw, mut sign) = ((count - 1) as f64 / 2.0, 0, -1.0);
        while saw < count {
            let off = saw as f64 - middle;
            if off != 0.0 {
                layout.pitch[saw] = through_seven(3.0 + 3.0 * off / middle) as f32;
                (layout.side[saw], sign) = ((sign * off.abs() / middle) as f32, -sign);
            }
            *(if off.abs() < 1.0 { &mut layout.inner[saw] } else { &mut layout.outer[saw] }) = 1.0;
            saw += 1;
        }
        layout
    }
}

/// Lagrange's polynomial, at a place in 0..=6.
const fn through_seven(place: f64) -> f64 {
    let (mut sum, mut node) = (0.0, 0);
    while node < SEVEN.len() {
        let (mut term, mut other) = (SEVEN[node], 0);
        while other < SEVEN.len() {
            if other != node {
                term *= (place - other as f64) / (node as f64 - other as f64);
            }
            other += 1;
        }
        (sum, node) = (sum + term, node + 1);
    }
    sum
}

/// A saw's freq over the centre's. It is unfused, so that no instruction set drifts from another.
#[inline(always)]
pub fn ratio<N: Number>(detune: N, pitch: N) -> N {
    let power = detune.within(0.0, MOST_DETUNE) * pitch * CENT;
    let mut series = power.like(1.0);
    for term in (1..10u8).rev() {
        series = series * (power * f32::from(term).recip()) + 1.0;
    }
    series
}

/// The position that a saw starts at: a hash, with the multipliers of MurmurHash3's finaliser.
#[inline(always)]
pub fn start(seed: u32, saw: usize) -> i32 {
    let mut bits = seed.wrapping_add(0x9e37_79b9u32.wrapping_mul(saw as u32));
    for multiplier in [0x85eb_ca6b, 0xc2b2_ae35, 0x85eb_ca6b] {
        bits = (bits ^ bits >> 15).wrapping_mul(multiplier);
    }
    if seed == 0 { 0 } else { (bits >> (32 - CYCLE_BITS)) as i32 }
}
