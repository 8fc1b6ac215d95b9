//! A chunk's output and the samples after it, as one run of vectors. Drawing on both where they are
//! saves copying them.

use crate::chunk::CHUNK;
use crate::simd::*;
use std::hint::select_unpredictable;

/// A whole chunk of samples.
pub(super) type Vectors = [[f32; LANES]; CHUNK / LANES];

pub(super) struct Canvas<'a> {
    pub chunk: &'a mut Vectors,
    pub tail: &'a mut Vectors,
}

impl Canvas<'_> {
    /// The vector that is `later` vectors after the one with this sample.
    #[inline(always)]
    pub fn vector(&mut self, sample: usize, later: usize) -> &mut [f32; LANES] {
        let (index, count) = (sample % CHUNK / LANES + later, CHUNK / LANES);
        &mut select_unpredictable(index < count, &mut *self.chunk, &mut *self.tail)[index % count]
    }

    /// Adds `size` times these vectors, from the one with this sample on.
    #[inline(always)]
    pub fn add<S: Simd, const N: usize>(
        &mut self,
        sample: usize,
        vectors: [Floats<S>; N],
        size: f32,
    ) {
        for (later, vector) in vectors.into_iter().enumerate() {
            let samples = self.vector(sample, later);
            *samples = vector.mul_add(size, Floats::simd_from(vector.token(), *samples)).to_array();
        }
    }
}
