//! The end of one chunk of a signal, kept for the next.

#[derive(Clone, Debug)]
#[repr(align(16))] // As a `Ring` is.
pub struct History<T, const N: usize>(pub [T; N]);

impl<T: Copy + Default, const N: usize> Default for History<T, N> {
    fn default() -> Self {
        Self([T::default(); N])
    }
}

impl<T: Copy, const N: usize> History<T, N> {
    #[inline(always)]
    pub fn push(&mut self, sample: T) {
        self.0.copy_within(1.., 0);
        self.0[N - 1] = sample;
    }

    /// Puts its samples before the `len` new ones that start at `line[N]`, and keeps the last.
    #[inline(always)]
    pub fn prepend(&mut self, line: &mut [T], len: usize) {
        line[..N].copy_from_slice(&self.0);
        self.0.copy_from_slice(&line[len..len + N]);
    }
}
