//! Motion along a polynomial through eight samples.
//!
//! Under modulation it is an edge's *time* that limits how clean the wave is: a straight line
//! between two samples misplaces it enough to alias at about -55 dB, whatever the kernel.

use super::motion::{Jet, Line, Motion, Point};
use crate::phase::{CYCLE, UNIT};
use crate::table;
use crate::track::History;

/// What each of eight samples, at times -3 to 4, adds to each coefficient.
type Stencil = [[f32; 8]; 8];

const LAGRANGE: Stencil = table!("lagrange");
const LOW_PASS: Stencil = table!("low_pass");

/// The samples at times 0 and 1.
const START: usize = 3;
const END: usize = 4;

/// Newton's method squares its error, so after a step this small the time is exact in `f32`.
const CONVERGED: f32 = 2e-4;

/// A sync input is low-passed from this roughness, against its slope...
const ROUGH_MASTER: f32 = 2e-3;
/// ...until it has stayed under this one for a while.
const SMOOTH_MASTER: f32 = 5e-4;

/// Coefficients, from the constant up.
#[derive(Clone, Copy, Debug, Default)]
struct Polynomial([f32; 8]);

impl Polynomial {
    #[inline(always)]
    fn fit(stencil: &Stencil, samples: [f32; 8]) -> Self {
        let mut sums = [[0.0; 8]; 2];
        for (index, (row, sample)) in stencil.iter().zip(samples).enumerate() {
            for (sum, weight) in sums[index % 2].iter_mut().zip(row) {
                *sum += weight * sample;
            }
        }
        Self(std::array::from_fn(|power| sums[0][power] + sums[1][power]))
    }

    #[inline(always)]
    fn jet(&self, t: f32) -> Jet {
        // Estrin's scheme: shorter chains of dependent operations than Horner's.
        let [c0, c1, c2, c3, c4, c5, c6, c7] = self.0;
        let square = t * t;
        let cubic = |a: f32, b: f32, c: f32, d: f32| (a + b * t) + (c + d * t) * square;
        let fourth = square * square;
        Jet {
            value: cubic(c0, c1, c2, c3) + cubic(c4, c5, c6, c7) * fourth,
            slope: cubic(c1, 2.0 * c2, 3.0 * c3, 4.0 * c4)
                + (5.0 * c5 + 6.0 * c6 * t + 7.0 * c7 * square) * fourth,
            curvature: cubic(2.0 * c2, 6.0 * c3, 12.0 * c4, 20.0 * c5)
                + (30.0 * c6 + 42.0 * c7 * t) * fourth,
            jerk: cubic(6.0 * c3, 24.0 * c4, 60.0 * c5, 120.0 * c6),
        }
    }

    /// The samples' seventh difference, or a share of the sixth where that happens to vanish.
    #[inline(always)]
    fn roughness(&self) -> f32 {
        (5040.0 * self.0[7].abs()).max(72.0 * self.0[6].abs())
    }

    /// When it passes `target` between `early` and `late`: Newton's method, kept in that bracket.
    #[inline(always)]
    fn solve(&self, target: f32, rising: bool, guess: f32, [mut early, mut late]: [f32; 2]) -> f32 {
        let mut time = guess;
        for _ in 0..12 {
            let jet = self.jet(time);
            let error = jet.value - target;
            let step = error / jet.slope;
            if step.abs() < CONVERGED {
                return (time - step).max(early).min(late);
            }
            *(if (error < 0.0) == rising { &mut early } else { &mut late }) = time;
            time -= step;
            if !(early..=late).contains(&time) {
                time = 0.5 * (early + late);
            }
        }
        time
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    line: Line,
    /// Cycles travelled since time 0, unless the line says it all.
    travel: Option<Polynomial>,
}

impl Curve {
    #[inline(always)]
    fn polynomial(&self) -> Polynomial {
        let speed = self.line.jet(0.0).slope;
        self.travel.unwrap_or(Polynomial([0.0, speed, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]))
    }
}

impl Motion for Curve {
    const CURVED: bool = true;
    const LAG: usize = 4;
    const SPARE: usize = 1;

    #[inline(always)]
    fn through(samples: &History<i32>) -> Self {
        let line = Line([samples[START], samples[END]]);
        let step = samples[END].wrapping_sub(samples[START]);
        let off_line: [i32; 8] = std::array::from_fn(|index| {
            let along = step.wrapping_mul(index as i32 - START as i32);
            samples[index].wrapping_sub(samples[START]).wrapping_sub(along)
        });
        // A constant frequency is off the line only by the rounding of its positions.
        if off_line.iter().fold(0, |all, off| all | off.wrapping_add(4)) & !7 == 0 {
            return Self { line, travel: None };
        }
        let mut travel = Polynomial::fit(&LAGRANGE, off_line.map(|off| off as f32 * UNIT));
        travel.0[1] += step as f32 * UNIT;
        // Across a jump or a sudden start the polynomial rings, and would invent edges.
        let [_, speed, curvature, jerk, ..] = travel.0.map(f32::abs);
        let smooth = travel.roughness() <= 0.25 * speed + 2.0 * curvature + 6.0 * jerk;
        Self { line, travel: smooth.then_some(travel) }
    }

    #[inline(always)]
    fn ends(&self) -> [i32; 2] {
        self.line.0
    }

    #[inline(always)]
    fn jet(&self, time: f32) -> Jet {
        match &self.travel {
            Some(travel) => travel.jet(time),
            None => self.line.jet(time),
        }
    }

    #[inline(always)]
    fn relative_to(&self, other: &Self) -> Self {
        let line = self.line.relative_to(&other.line);
        if self.travel.is_none() && other.travel.is_none() {
            return Self { line, travel: None };
        }
        let (ours, theirs) = (self.polynomial().0, other.polynomial().0);
        let travel = Polynomial(std::array::from_fn(|power| ours[power] - theirs[power]));
        Self { line, travel: Some(travel) }
    }

    #[inline(always)]
    fn crossings(&self, from: Point, to: Point, mut found: impl FnMut(f32, bool)) {
        let Some(travel) = &self.travel else {
            return self.line.crossings(from, to, found);
        };
        let (first, last) = (travel.jet(from.time), travel.jet(to.time));
        // Where it turns round it can cross and come back between two samples.
        let turn = (first.slope * last.slope < 0.0).then(|| {
            let time = from.time + (to.time - from.time) * first.slope / (first.slope - last.slope);
            let moved = (travel.jet(time).value - first.value) * CYCLE as f32;
            Point { time, position: from.position.wrapping_add(moved as i32) }
        });
        let mut start = from;
        for end in turn.into_iter().chain([to]) {
            let (boundaries, forward) = start.boundaries(end);
            for boundary in boundaries {
                let target = first.value + boundary.wrapping_sub(from.position) as f32 * UNIT;
                let guess = start.time_of(boundary, end);
                found(travel.solve(target, forward, guess, [start.time, end.time]), forward);
            }
            start = end;
        }
    }

    fn sync_time(samples: &History<f32>, rough_for: &mut u8) -> f32 {
        let (before, after) = (samples[START], samples[END]);
        let straight = Line::zero(before, after);
        let scale = 1.0 / (f64::from(after) - f64::from(before));
        let scaled = samples.map(|sample| (f64::from(sample) * scale + 16.0 - 16.0) as f32);
        if scaled[START] == 0.0 {
            // A trigger or a gate: it leaves zero exactly at a sample.
            return 0.0;
        }
        // Interpolation is exact for a smooth master, and the low-pass repeats for a rough one.
        // Going back and forth between the two would itself be jitter, hence the hysteresis.
        let exact = Polynomial::fit(&LAGRANGE, scaled);
        *rough_for = match exact.roughness() {
            ..SMOOTH_MASTER => rough_for.saturating_sub(1),
            ..ROUGH_MASTER if *rough_for == 0 => 0,
            _ => 32,
        };
        let master = if *rough_for == 0 { exact } else { Polynomial::fit(&LOW_PASS, scaled) };
        if master.jet(-0.5).value < 0.0 && master.jet(1.5).value > 0.0 {
            master.solve(0.0, true, straight, [-0.5, 1.5])
        } else {
            straight
        }
    }
}
