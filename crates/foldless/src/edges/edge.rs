//! What the waves hand to the filters.

use crate::inputs::curve::END;
use crate::inputs::signal::CHUNK;
use crate::simd::vectors::*;

/// The naive wave over a chunk, and then zeros. A vector can start at any of its samples.
pub type Naive = Aligned<[f32; CHUNK + LANES]>;

/// The vector that starts at a sample, were the wave less than a vector late.
#[inline(always)]
pub fn delayed<S: Simd, const DELAY: usize>(
    simd: S,
    Aligned(naive): &Naive,
    at: usize,
) -> Floats<S> {
    match at.checked_sub(DELAY) {
        Some(first) => load(simd, naive, first),
        None => load::<S, Floats<S>>(simd, naive, 0).shift_elements_right::<DELAY>(0.0),
    }
}

/// A jump in the naive wave, or in its derivatives, between two samples.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// How long before the second sample it comes, 0..=1.
    pub age: f32,
    pub step: f32,
    /// The jumps in slope, curvature and jerk, with time in samples.
    pub corner: [f32; 3],
}

impl Edge {
    #[inline(always)]
    pub fn step(time: f32, step: f32) -> Self {
        Self { age: END - time, step, corner: [0.0; 3] }
    }
}

/// An edge in each lane.
pub struct Edges<S: Simd> {
    pub time: FewFloats<S>,
    pub step: FewFloats<S>,
    pub corner: Option<[FewFloats<S>; 3]>,
}

impl<S: Simd> Edges<S> {
    /// With the opposite sizes in some lanes.
    #[inline(always)]
    pub fn opposed(mut self, lanes: FewMask<S>) -> Self {
        let signs = lanes.to_vector() & i32::MIN;
        if let Some([a, b, c]) = self.corner {
            self.corner = Some([flipped(a, signs), flipped(b, signs), flipped(c, signs)]);
        }
        Self { step: flipped(self.step, signs), ..self }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Edge {
        let corner = self.corner.as_ref().map_or([0.0; 3], |[a, b, c]| [a[lane], b[lane], c[lane]]);
        Edge { corner, ..Edge::step(self.time[lane], self.step[lane]) }
    }
}

#[inline(always)]
fn flipped<S: Simd>(sizes: FewFloats<S>, signs: FewInts<S>) -> FewFloats<S> {
    (sizes.bitcast::<FewInts<S>>() ^ signs).bitcast()
}

/// A size, or its opposite. A branch would be mispredicted half the time.
#[inline(always)]
pub fn signed(size: f32, opposite: bool) -> f32 {
    f32::from_bits(size.to_bits() ^ u32::from(opposite) << 31)
}
