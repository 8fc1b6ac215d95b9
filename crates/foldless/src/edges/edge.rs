//! What the waves hand to the filters.

use crate::inputs::curve::END;
use crate::inputs::signal::CHUNK;
use crate::simd::vectors::*;

/// The naive wave over a chunk, between zeros: a vector before it, and the rest of `ROOM` after. A filter
/// may add its edges there.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Naive<const ROOM: usize = { LANES + CHUNK + 5 * LANES }>(pub [f32; ROOM]);

impl<const ROOM: usize> Naive<ROOM> {
    pub const SILENT: Self = Self([0.0; _]);

    /// From the chunk's first sample on.
    #[inline(always)]
    pub fn wave(&mut self) -> &mut [f32] {
        &mut self.0[LANES..]
    }

    /// The vector that starts at a sample, were the wave up to a vector late.
    #[inline(always)]
    pub fn delayed<S: Simd>(&self, simd: S, at: usize, delay: usize) -> Floats<S> {
        load(simd, &self.0, LANES + at - delay)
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
