//! A signal over one chunk, with the samples just before it.

use crate::chunk::CHUNK;
use crate::gather::{Places, gather, gather_runs};
use crate::signal::Signal;
use crate::simd::*;

/// The samples before a chunk, oldest first.
pub(crate) type History<T> = [T; LANES];

/// The history and then the chunk, so that a vector can be read at any delay.
pub(crate) struct Window<T>(Aligned<[T; ROOM]>);

/// A delayed vector can start past the chunk's end.
const ROOM: usize = LANES + CHUNK + LANES;

impl<T: Copy + Default> Window<T> {
    /// All zeros. Filling it only once it is in place saves a copy.
    #[inline(always)]
    pub fn new() -> Self {
        Self(Aligned([T::default(); ROOM]))
    }

    #[inline(always)]
    pub fn set_history(&mut self, history: History<T>) {
        self.0.0[..LANES].copy_from_slice(&history);
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, at: usize, vector: impl SimdBase<S, Element = T>) {
        self.set_delayed(at, 0, vector);
    }

    #[inline(always)]
    pub fn set_delayed<S: Simd>(
        &mut self,
        at: usize,
        delay: usize,
        vector: impl SimdBase<S, Element = T>,
    ) {
        store(vector, &mut self.0.0, LANES + at - delay);
    }

    /// The vector that starts `delay` samples before sample `at`.
    #[inline(always)]
    pub fn vector<S: Simd, V: SimdBase<S, Element = T>>(
        &self,
        simd: S,
        at: usize,
        delay: usize,
    ) -> V {
        load(simd, &self.0.0, LANES + at - delay)
    }

    #[inline(always)]
    pub fn sample(&self, at: usize, delay: usize) -> T {
        self.0.0[LANES + at - delay]
    }

    /// The history of sample `at`.
    #[inline(always)]
    pub fn before(&self, at: usize) -> History<T> {
        let mut history = [T::default(); LANES];
        history.copy_from_slice(&self.0.0[at..at + LANES]);
        history
    }
}

impl Window<i32> {
    /// The eight samples around the intervals that end `delay` samples before these places.
    #[inline(always)]
    pub fn around<S: Simd>(&self, simd: S, places: &Places, delay: usize) -> Around<S> {
        gather_runs(simd, &self.0.0[LANES / 2 - delay..], places)
    }

    /// The samples `delay` before these places.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, simd: S, places: &Places, delay: usize) -> Ints<S> {
        gather(simd, &self.0.0[LANES - delay..], places)
    }
}

/// The eight samples around an interval in each lane, oldest first.
pub(crate) type Around<S> = [Ints<S>; LANES];

/// A position in the cycle over one chunk and its history.
#[derive(Clone, Copy)]
pub(crate) struct Track<'a> {
    /// Added to the window, of which one or the other is zero: so reading takes no branch.
    pub level: i32,
    window: &'a Window<i32>,
    still: bool,
}

impl<'a> Track<'a> {
    #[inline(always)]
    pub fn still(level: i32) -> Self {
        Self { level, window: &Window(Aligned([0; ROOM])), still: true }
    }

    #[inline(always)]
    pub fn moving(window: &'a Window<i32>) -> Self {
        Self { level: 0, window, still: false }
    }

    /// Takes each vector from `next`, given that of `input`, and moves `history` past the chunk.
    #[inline(always)]
    pub fn fill<S: Simd>(
        simd: S,
        input: Signal,
        len: usize,
        window: &'a mut Window<i32>,
        history: &mut History<i32>,
        mut next: impl FnMut(Floats<S>) -> Ints<S>,
    ) -> Self {
        window.set_history(*history);
        input.for_each(
            simd,
            len,
            #[inline(always)]
            |at, vector| window.set(at, next(vector)),
        );
        *history = window.before(len);
        Self::moving(window)
    }

    #[inline(always)]
    pub fn is_still(self) -> bool {
        self.still
    }

    /// The vector that starts `delay` samples before sample `at`.
    #[inline(always)]
    pub fn vector<S: Simd>(self, simd: S, at: usize, delay: usize) -> Ints<S> {
        self.window.vector::<S, Ints<S>>(simd, at, delay) + self.level
    }

    /// The samples around the intervals that lead to those of that vector.
    #[inline(always)]
    pub fn around_vector<S: Simd>(self, simd: S, at: usize, delay: usize) -> Around<S> {
        let mut around = [Ints::splat(simd, 0); LANES];
        for (later, samples) in around.iter_mut().enumerate() {
            *samples = self.vector(simd, at + later, delay + LANES / 2);
        }
        around
    }

    /// The same for the samples at these places, if it is not still.
    #[inline(always)]
    pub fn around<S: Simd>(self, simd: S, places: &Places, delay: usize) -> Around<S> {
        self.window.around(simd, places, delay)
    }

    /// The samples before those of that vector, and its own.
    #[inline(always)]
    pub fn intervals<S: Simd>(self, simd: S, at: usize, delay: usize) -> [Ints<S>; 2] {
        [self.vector(simd, at, delay + 1), self.vector(simd, at, delay)]
    }

    /// The step to each sample of that vector from the one before.
    #[inline(always)]
    pub fn steps<S: Simd>(self, simd: S, at: usize, delay: usize) -> Ints<S> {
        self.vector(simd, at, delay) - self.vector(simd, at, delay + 1)
    }

    /// For each vector of a chunk, read at this delay: the sample before it, and its own last one.
    #[inline(always)]
    pub fn vector_ends<S: Simd>(self, simd: S, delay: usize) -> [Ints<S>; 2] {
        let window = self.window;
        if self.still {
            return [Ints::splat(simd, self.level); 2];
        }
        let mut lasts = [0; LANES];
        for (vector, last) in lasts.iter_mut().enumerate() {
            *last = window.sample(LANES * (vector + 1), delay + 1);
        }
        let lasts = Ints::simd_from(simd, lasts);
        [Ints::splat(simd, window.sample(0, delay + 1)).slide::<{ LANES - 1 }>(lasts), lasts]
    }
}
