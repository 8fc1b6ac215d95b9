//! An input between two of its samples, and when it passes a given value.
//!
//! Time runs from -0.5 at the first sample to 0.5 at the second. Values are integers, which wrap:
//! they alone decide which side of an edge a sample is on, and floats only say when it was crossed.

use crate::simd::number::Number;
use crate::simd::vectors::*;
use std::ops::{Add, Sub};

pub const START: f32 = -0.5;
pub const END: f32 = 0.5;

/// How many coefficients a bend has.
pub const TERMS: usize = 8;

/// What each of them is multiplied by in the first four coefficients of a Taylor series.
const BINOMIALS: [[f32; TERMS]; 4] = [
    [1.0; TERMS],
    [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0],
    [0.0, 0.0, 1.0, 3.0, 6.0, 10.0, 15.0, 21.0],
    [0.0, 0.0, 0.0, 1.0, 4.0, 10.0, 20.0, 35.0],
];

/// A straight line from one sample to the next, plus a bend.
#[derive(Clone, Copy, Debug)]
pub struct Curve {
    pub start: i32,
    pub step: i32,
    /// A polynomial in time, from the constant up. It need not be 0 at the samples.
    pub bend: [f32; TERMS],
    /// Whether that is anything but 0.
    pub bent: bool,
}

/// A place on a curve.
#[derive(Clone, Copy, Debug)]
pub struct Knot {
    pub time: f32,
    pub value: i32,
}

impl Curve {
    #[inline(always)]
    pub fn line(start: i32, end: i32) -> Self {
        Self { start, step: end.wrapping_sub(start), bend: [0.0; TERMS], bent: false }
    }

    #[inline(always)]
    pub fn bent_by(self, bend: [f32; TERMS], bent: bool) -> Self {
        Self { bend, bent, ..self }
    }

    #[inline(always)]
    pub fn lowered(&self, by: i32) -> Self {
        Self { start: self.start.wrapping_sub(by), ..*self }
    }

    /// The second sample.
    #[inline(always)]
    pub fn end(&self) -> i32 {
        self.start.wrapping_add(self.step)
    }

    #[inline(always)]
    pub fn at(&self, time: f32) -> i32 {
        match time {
            _ if self.bent => self.bent_at(time),
            START => self.start,
            END => self.end(),
            _ => self.start.wrapping_add(whole(self.step as f32 * (time - START))),
        }
    }

    /// Inlined, this would be worked out for straight lines too.
    #[inline(never)]
    fn bent_at(&self, time: f32) -> i32 {
        match time {
            START => self.start.wrapping_add(whole(lean(&self.bend, START))),
            END => self.end().wrapping_add(whole(lean(&self.bend, END))),
            _ => self.start.wrapping_add(whole(
                self.step as f32 * (time - START) + taylor(0, &self.bend, time),
            )),
        }
    }

    #[inline(always)]
    pub fn slope(&self, time: f32) -> f32 {
        self.step as f32 + taylor(1, &self.bend, time)
    }

    /// Its first three derivatives.
    #[inline(always)]
    pub fn derivatives(&self, time: f32) -> [f32; 3] {
        if !self.bent {
            return [self.step as f32, 0.0, 0.0];
        }
        [self.slope(time), 2.0 * taylor(2, &self.bend, time), 6.0 * taylor(3, &self.bend, time)]
    }

    /// How far it may be from its straight line, up to half a cycle.
    #[inline(always)]
    pub fn margin<S: Simd>(&self, simd: S) -> i32 {
        let powers =
            Floats::simd_from(simd, std::array::from_fn(|power| 1.0 / (1 << power) as f32));
        let reach = (Floats::simd_from(simd, self.bend).abs() * powers).reduce_sum();
        whole(reach.within(0.0, (1 << 28) as f32))
    }

    /// Whether its slope surely keeps one sign.
    #[inline(always)]
    pub fn goes_one_way(&self) -> bool {
        let [_, slope, higher @ ..] = self.bend;
        let reach = [1.0, 0.75, 0.5, 0.3125, 0.1875, 0.109_375];
        let swing =
            || higher.iter().zip(reach).map(|(term, reach)| term.abs() * reach).sum::<f32>();
        !self.bent || (self.step as f32 + slope).abs() > swing()
    }

    /// When it turns round between two times, if it does so an odd number of times.
    pub fn turn(&self, mut early: f32, mut late: f32) -> Option<Knot> {
        let (mut before, mut after) = (self.slope(early), self.slope(late));
        if (before < 0.0) == (after < 0.0) {
            return None;
        }
        // The curve is flat here, so a few steps of false position find its value exactly.
        let mut time = early;
        for _ in 0..3 {
            time = early + (late - early) * (before / (before - after));
            match self.slope(time) {
                slope if (slope < 0.0) == (before < 0.0) => (early, before) = (time, slope),
                slope => (late, after) = (time, slope),
            }
        }
        Some(Knot { time, value: self.at(time) })
    }

    /// When it passes `value`, on its one way from `from` to `to`.
    #[inline(always)]
    pub fn time_of(&self, value: i32, from: Knot, to: Knot) -> f32 {
        let rise = to.value.wrapping_sub(from.value);
        let share = value.wrapping_sub(from.value) as f32 / rise as f32;
        let guess = (from.time + share * (to.time - from.time)).within(from.time, to.time);
        if !self.bent {
            return guess;
        }
        let mut terms = self.bend;
        terms[0] += self.start.wrapping_sub(value).wrapping_add(self.step / 2) as f32;
        terms[1] += self.step as f32;
        root(&terms, guess, [from.time, to.time], rise > 0)
    }
}

/// How far the low-pass has moved a curve off its samples: exactly so at both, and evenly between.
#[inline(always)]
pub fn lean<N: Number>(&[a, b, c, d, e, f, g, h]: &[N; TERMS], time: N) -> N {
    let [even, odd] = [
        (a + c * 0.25) + (e * 0.0625 + g * 0.015_625),
        (b + d * 0.25) + (f * 0.0625 + h * 0.015_625),
    ];
    even + odd * time
}

/// How large a bend's fourth and fifth derivatives are.
#[inline(always)]
pub fn roughness<N: Number>(bend: &[N; TERMS]) -> N {
    bend[4].magnitude() * 24.0 + bend[5].magnitude() * 360.0
}

/// The nearest integer, wrapped. A cast would check for overflow first.
#[inline(always)]
fn whole(value: f32) -> i32 {
    (f64::from(value) + 6_755_399_441_055_744.0).to_bits() as i32
}

/// Where a polynomial passes 0 between two times: Halley's method, kept within a bracket.
/// One step is nearly always enough.
#[inline(always)]
pub fn root(terms: &[f32; TERMS], guess: f32, [first, last]: [f32; 2], rising: bool) -> f32 {
    let (mut time, mut early, mut late) = (guess, first, last);
    for _ in 0..10 {
        let (value, slope) = (taylor(0, terms, time), taylor(1, terms, time));
        let pace = slope.recip();
        let newton = value * pace;
        let curving = taylor(2, terms, time) * pace * newton;
        let next = time - newton * (1.0 + curving.within(-0.5, 0.5));
        if newton.abs() < 0.01 && curving.abs() < 0.004 && (slope > 0.0) == rising {
            return next.within(first, last);
        }
        *(if (value < 0.0) == rising { &mut early } else { &mut late }) = time;
        time = if early < next && next < late { next } else { 0.5 * (early + late) };
    }
    time
}

/// One coefficient of a polynomial's Taylor series at `time`. The 0th is its value.
#[inline(always)]
pub fn taylor<N: Number>(order: usize, terms: &[N; TERMS], time: N) -> N {
    let square = time * time;
    // In pairs, so that the products need not wait for each other.
    let low = pair(order, terms, 2, time).times_plus(square, pair(order, terms, 0, time));
    let mut high = pair(order, terms, 4, time);
    if order + 6 < TERMS {
        high = pair(order, terms, 6, time).times_plus(square, high);
    }
    high.times_plus(square * square, low)
}

/// Two terms of that coefficient, from this power of time on, over that power.
#[inline(always)]
fn pair<N: Number>(order: usize, terms: &[N; TERMS], power: usize, time: N) -> N {
    let first = terms[order + power] * BINOMIALS[order][order + power];
    match terms.get(order + power + 1) {
        Some(&second) => (second * BINOMIALS[order][order + power + 1]).times_plus(time, first),
        None => first,
    }
}

impl Add for &Curve {
    type Output = Curve;

    #[inline(always)]
    fn add(self, other: Self) -> Curve {
        Curve {
            start: self.start.wrapping_add(other.start),
            step: self.step.wrapping_add(other.step),
            bend: std::array::from_fn(|power| self.bend[power] + other.bend[power]),
            bent: self.bent.max(other.bent),
        }
    }
}

impl Sub for &Curve {
    type Output = Curve;

    #[inline(always)]
    fn sub(self, other: Self) -> Curve {
        Curve {
            start: self.start.wrapping_sub(other.start),
            step: self.step.wrapping_sub(other.step),
            bend: std::array::from_fn(|power| self.bend[power] - other.bend[power]),
            bent: self.bent.max(other.bent),
        }
    }
}
