//! A queue of fixed length that is cheap both a sample at a time and as a whole.

#[derive(Clone, Debug)]
#[repr(C, align(16))] // Some processors store a vector that is out of line several times as slowly.
pub struct Ring<T, const N: usize> {
    values: [T; N],
    first: u32,
}

impl<T: Copy + Default, const N: usize> Default for Ring<T, N> {
    fn default() -> Self {
        Self::filled(T::default())
    }
}

impl<T: Copy, const N: usize> Ring<T, N> {
    #[inline(always)]
    pub fn filled(value: T) -> Self {
        Self { first: 0, values: [value; N] }
    }

    /// Adds a value at the end, and gives back the first.
    #[inline(always)]
    pub fn push(&mut self, value: T) -> T {
        let old = std::mem::replace(self.at(0), value);
        self.first = self.place(1) as u32;
        old
    }

    /// Moves the first `count` values to the end. There are more than that.
    #[inline(always)]
    pub fn rotate(&mut self, count: usize) {
        self.first = self.place(count) as u32;
    }

    /// The value `index` places after the first.
    #[inline(always)]
    pub fn at(&mut self, index: usize) -> &mut T {
        &mut self.values[self.place(index)]
    }

    /// The value `count` places before the last.
    #[inline(always)]
    pub fn back(&self, count: usize) -> T {
        self.values[self.place(N - 1 - count)]
    }

    /// All of them, from the first to the last.
    #[inline(always)]
    pub fn in_order(&mut self) -> &mut [T; N] {
        if self.first != 0 {
            self.unroll();
        }
        &mut self.values
    }

    /// Takes `N` new values, from the first to the last.
    #[inline(always)]
    pub fn set(&mut self, values: &[T]) {
        self.values.copy_from_slice(values);
        self.first = 0;
    }

    /// `index` is under `N`.
    #[inline(always)]
    fn place(&self, index: usize) -> usize {
        let place = self.first as usize + index;
        if N.is_power_of_two() { place % N } else { place.min(place.wrapping_sub(N)) }
    }

    #[cold]
    fn unroll(&mut self) {
        let (twice, first) = ([self.values; 2], std::mem::take(&mut self.first) as usize % N);
        self.values.copy_from_slice(&twice.as_flattened()[first..first + N]);
    }
}
