//! Motion along a polynomial through eight samples.
//!
//! Under modulation it is an edge's *time* that limits how clean the wave is: a straight line
//! between two samples misplaces it enough to alias at about -55 dB, whatever the kernel.

use super::motion::{Jet, Line, Motion, Point};
use super::polynomial::{END, LAGRANGE, LOW_PASS, Polynomial, START};
use crate::phase::{CYCLE, UNIT};
use crate::simd::*;
use crate::track::History;

/// A sync input is low-passed from this roughness, against its slope...
const ROUGH_MASTER: f32 = 2e-3;
/// ...until it has stayed under this one for a while.
const SMOOTH_MASTER: f32 = 5e-4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    line: Line,
    /// Cycles travelled since time 0.
    travel: Polynomial,
    /// Whether that is more than the line.
    bent: bool,
}

impl Motion for Curve {
    const CURVED: bool = true;
    const LAG: usize = 4;
    const SPARE: usize = 1;

    #[inline(always)]
    fn through<S: Simd>(simd: S, samples: &History<i32>) -> Self {
        let line = Line([samples[START], samples[END]]);
        let step = samples[END].wrapping_sub(samples[START]);
        let straight =
            Self { line, travel: Polynomial::line(simd, step as f32 * UNIT), bent: false };
        let along = (lane_numbers(simd) - START as i32) * step + samples[START];
        let off_line = Ints::simd_from(simd, *samples) - along;
        // A constant frequency is off the line only by the rounding of its positions.
        if ((off_line + 4) & !7).simd_eq(0).all_true() {
            return straight;
        }
        let travel = straight.travel.plus_fit(
            &LAGRANGE,
            off_line.to_float::<Floats<S>>() * UNIT,
            [0, 1, 2, 5, 6, 7],
        );
        // Across a jump or a sudden start the polynomial rings, and would invent edges.
        let Jet { slope, curvature, jerk, .. } = travel.jet_at_zero();
        let smooth = travel.roughness() <= 0.25 * slope.abs() + curvature.abs() + jerk.abs();
        if smooth { Self { line, travel, bent: true } } else { straight }
    }

    #[inline(always)]
    fn still(position: i32) -> Self {
        Self { line: Line::still(position), travel: Polynomial::default(), bent: false }
    }

    #[inline(always)]
    fn ends(&self) -> [i32; 2] {
        self.line.0
    }

    #[inline(always)]
    fn jet<S: Simd>(&self, simd: S, time: f32) -> Jet {
        self.travel.jet(simd, time)
    }

    #[inline(always)]
    fn relative_to<S: Simd>(&self, simd: S, other: &Self) -> Self {
        Self {
            line: self.line.relative_to(simd, &other.line),
            travel: self.travel.plus(simd, &other.travel, -1.0),
            bent: self.bent | other.bent,
        }
    }

    #[inline(always)]
    fn crossings<S: Simd>(
        &self,
        simd: S,
        from: Point,
        to: Point,
        mut found: impl FnMut(f32, bool),
    ) {
        let (first, last) = (self.jet(simd, from.time), self.jet(simd, to.time));
        let (mut start, mut end) = (from, to);
        // Where it turns round it can cross and come back between two samples.
        let mut turns = first.slope * last.slope < 0.0;
        if turns {
            let time = from.time + (to.time - from.time) * first.slope / (first.slope - last.slope);
            let moved = (self.jet(simd, time).value - first.value) * CYCLE as f32;
            end = Point { time, position: from.position.wrapping_add(moved as i32) };
        }
        loop {
            let (boundaries, forward) = start.boundaries(end);
            for boundary in boundaries {
                let mut time = start.time_of(boundary, end);
                if self.bent {
                    let target = first.value + boundary.wrapping_sub(from.position) as f32 * UNIT;
                    time = self.travel.solve(simd, target, forward, time, [start.time, end.time]);
                }
                found(time, forward);
            }
            if !turns {
                return;
            }
            (start, end, turns) = (end, to, false);
        }
    }

    #[inline(always)]
    fn sync_time<S: Simd>(simd: S, samples: &History<f32>, rough_for: &mut u8) -> f32 {
        const ALL: [usize; 8] = [0, 1, 2, 3, 4, 5, 6, 7];
        let straight = Line::zero(samples[START], samples[END]);
        if straight == 0.0 {
            // A trigger or a gate: it leaves zero exactly at a sample.
            return 0.0;
        }
        let (early, late) = Floats::simd_from(simd, *samples).widen();
        let scale = 1.0 / (f64::from(samples[END]) - f64::from(samples[START]));
        // Adding and taking 16 flushes what would be denormal in single precision.
        let scaled = (early * scale + 16.0 - 16.0).narrow(late * scale + 16.0 - 16.0);
        // Interpolation is exact for a smooth master, and the low-pass repeats for a rough one.
        // Going back and forth between the two would itself be jitter, hence the hysteresis.
        let mut master = Polynomial::default().plus_fit(&LAGRANGE, scaled, ALL);
        *rough_for = match master.roughness() {
            ..SMOOTH_MASTER => rough_for.saturating_sub(1),
            ..ROUGH_MASTER if *rough_for == 0 => 0,
            _ => 32,
        };
        if *rough_for > 0 {
            master = Polynomial::default().plus_fit(&LOW_PASS, scaled, ALL);
        }
        if master.jet(simd, -0.5).value < 0.0 && master.jet(simd, 1.5).value > 0.0 {
            master.solve(simd, 0.0, true, straight, [-0.5, 1.5])
        } else {
            straight
        }
    }
}
