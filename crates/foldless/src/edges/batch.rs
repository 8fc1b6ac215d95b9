//! Lays a few intervals of a search out in lanes, for `lone`.

use super::edge::Edges;
use super::lone::{self, Lone};
use super::survey::{clearing, reach};
use super::waves::Wave;
use crate::inputs::curves::Curves;
use crate::inputs::trace::{CURVED, Trace};
use crate::phase::position::{CYCLE, Point};
use crate::simd::vectors::*;

/// A width this near to 0 or 1 may be clipped between two samples.
const NEAR_LIMIT: i32 = CYCLE / 1024;

/// The intervals that are read at the first `count` of these samples.
pub struct Batch {
    pub samples: [usize; FEW],
    pub count: usize,
}

impl Batch {
    /// Takes the earliest out of a set that has a bit for each sample.
    #[inline(always)]
    pub fn take(bits: &mut u64) -> Self {
        let count = FEW.min(bits.count_ones() as usize);
        let mut next =
            || std::mem::replace(bits, *bits & bits.wrapping_sub(1)).trailing_zeros() as usize;
        Self { samples: [next(), next(), next(), next()], count }
    }

    /// Their edges, were they to have no restart. The closures give the phase's and the width's bend at a sample.
    #[inline(always)]
    pub fn edges<S: Simd, W: Wave, const N: usize>(
        &self,
        simd: S,
        [phases, width]: [Trace; 2],
        margins: Point,
        phase_bend: impl Fn(usize) -> Floats<S>,
        width_bend: impl Fn(usize) -> Floats<S>,
    ) -> Lone<S, Edges<S>> {
        let (&Self { samples, count }, margin) = (self, margins.phase + margins.width);
        let (mut paths, mut widths) =
            (phases.lines::<S, N>(simd, samples), width.lines::<S, N>(simd, samples));
        let (mut at_width, mut usual) = (FewMask::splat(simd, false), FewMask::splat(simd, true));
        if W::HAS_WIDTH {
            let leads = Curves::lines(paths.start - widths.start, paths.step - widths.step);
            let off_middle = (widths.start - CYCLE / 2).abs().max((widths.end() - CYCLE / 2).abs());
            at_width = is_clear(&paths, margin);
            usual = (at_width | is_clear(&leads, margin))
                & off_middle.simd_lt(CYCLE / 2 - NEAR_LIMIT - margins.width);
            paths = Curves::lines(
                at_width.select(leads.start, paths.start),
                at_width.select(leads.step, paths.step),
            );
        }

        // A step needs the width's bend only if it lies at the width.
        let (lanes, falls) = (low_bits(count), at_width.to_bitmask());
        let by_phase = if margins.phase > 0 { lanes } else { 0 };
        let by_width = if W::HAS_WIDTH && margins.width > 0 {
            lanes & if W::HAS_CORNERS { !0 } else { falls }
        } else {
            0
        };
        if N == CURVED && by_phase | by_width != 0 {
            let [mut bends, mut of_width] = [[Floats::splat(simd, 0.0); FEW]; 2];
            for lane in 0..if margins.phase > 0 { count } else { 0 } {
                bends[lane] = phase_bend(samples[lane]);
            }
            for lane in set_bits(by_width).map(|lane| lane % FEW) {
                of_width[lane] = width_bend(samples[lane]);
                if !W::HAS_CORNERS || falls >> lane & 1 == 1 {
                    bends[lane] -= of_width[lane];
                }
            }
            if W::HAS_CORNERS && by_width != 0 {
                widths.bend_by(of_width);
            }
            paths.bend_by(bends);
        }
        let lone = lone::edges::<S, W>(&paths, &widths, at_width, margin);
        Lone { nothing: lone.nothing & usual, one: lone.one & usual, ..lone }
    }
}

/// Which lines stay a margin away from every whole cycle.
#[inline(always)]
fn is_clear<S: Simd>(lines: &Curves<S>, margin: i32) -> FewMask<S> {
    reach(lines.end(), lines.step, margin).simd_lt(clearing(margin))
}
