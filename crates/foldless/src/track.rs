//! A signal over one chunk, with the samples just before it.

use crate::chunk::CHUNK;
use crate::simd::*;

/// The samples before a chunk, oldest first.
pub(crate) type History<T> = [T; LANES];

/// The history and then the chunk, so that a vector can be read at any delay.
#[derive(Clone)]
pub(crate) struct Window<T>(Aligned<[T; LANES + CHUNK]>);

impl<T: Copy + Default> Window<T> {
    /// All zeros. Filling it only once it is in place saves a copy.
    #[inline(always)]
    pub fn new() -> Self {
        Self(Aligned([T::default(); LANES + CHUNK]))
    }

    #[inline(always)]
    pub fn set_history(&mut self, history: History<T>) {
        self.0.0[..LANES].copy_from_slice(&history);
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, at: usize, vector: impl SimdBase<S, Element = T>) {
        store(vector, &mut self.0.0, LANES + at);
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

    /// The samples from `delay` before sample `at` up to `delay` before sample `end`.
    pub fn range_mut(&mut self, at: usize, end: usize, delay: usize) -> &mut [T] {
        &mut self.0.0[LANES + at - delay..LANES + end - delay]
    }
}

/// A position in the cycle over one chunk. It costs no window while it stands still.
pub(crate) struct Track {
    level: i32,
    window: Option<Window<i32>>,
}

impl Track {
    /// A track that stands at 0.
    #[inline(always)]
    pub fn new() -> Self {
        Self { level: 0, window: None }
    }

    /// Stands at `level` throughout the chunk, if all of the history did too.
    #[inline(always)]
    pub fn try_stand<S: Simd>(&mut self, history: Ints<S>, level: i32) -> bool {
        self.level = level;
        history.simd_eq(level).all_true()
    }

    /// Takes each vector from `next`, and moves `history` past the chunk.
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        history: &mut History<i32>,
        len: usize,
        mut next: impl FnMut(usize) -> Ints<S>,
    ) {
        let window = self.window.insert(Window::new());
        window.set_history(*history);
        for at in vectors(len) {
            window.set(at, next(at));
        }
        *history = window.before(len);
    }

    /// Where it stands, if it is still.
    #[inline(always)]
    pub fn level(&self) -> Option<i32> {
        self.is_still().then_some(self.level)
    }

    #[inline(always)]
    pub fn is_still(&self) -> bool {
        self.window.is_none()
    }

    #[inline(always)]
    pub fn vector<S: Simd>(&self, simd: S, at: usize, delay: usize) -> Ints<S> {
        match &self.window {
            Some(window) => window.vector(simd, at, delay),
            None => Ints::splat(simd, self.level),
        }
    }

    #[inline(always)]
    pub fn before(&self, at: usize) -> History<i32> {
        match &self.window {
            Some(window) => window.before(at),
            None => [self.level; LANES],
        }
    }
}
