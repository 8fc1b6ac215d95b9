//! An input as C gives it.

use foldless::Input;
use std::slice;

/// One input over one block: a buffer if `buffer` is not null, and else `value + step * n` at
/// sample n, which is a constant when `step` is 0.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct FoldlessInput {
    /// A value for each sample. It may be an output buffer, but not overlap it otherwise.
    pub buffer: *const f32,
    /// The value at the first sample.
    pub value: f32,
    /// The change from one sample to the next.
    pub step: f32,
}

impl FoldlessInput {
    #[inline(always)]
    pub(crate) fn partly_overlaps(&self, out: *const f32, frames: usize) -> bool {
        !self.buffer.is_null() && self.buffer != out && overlap(self.buffer, out, frames)
    }

    /// The input for a block that goes to `out`.
    ///
    /// # Safety
    /// The buffer is null or has `frames` samples, and does not partly overlap `out`.
    #[inline(always)]
    pub(crate) unsafe fn read(&self, out: *const f32, frames: usize) -> Input<'_> {
        if self.buffer.is_null() {
            Input::Ramp { start: self.value, step: self.step }
        } else if self.buffer == out {
            Input::InPlace
        } else {
            // SAFETY: the caller promises `frames` samples, apart from the output.
            Input::Buffer(unsafe { slice::from_raw_parts(self.buffer, frames) })
        }
    }
}

/// Whether two buffers of this length share any memory.
#[inline(always)]
pub fn overlap(first: *const f32, second: *const f32, frames: usize) -> bool {
    first.addr().abs_diff(second.addr()) < frames * size_of::<f32>()
}

/// The inputs of a voice's last block, so that a repeat is seen before they are converted.
pub(crate) struct LastInputs {
    /// Past all others, unless all were constants.
    count: u32,
    values: [u32; REPEATABLE],
}

/// No kind with more inputs gains by a repeat.
const REPEATABLE: usize = 4;

impl LastInputs {
    pub const NONE: Self = Self { count: u32::MAX, values: [0; _] };

    /// Has no bit set for a constant.
    #[inline(always)]
    fn motion(input: &FoldlessInput) -> usize {
        input.buffer.addr() | input.step.to_bits() as usize
    }

    #[inline(always)]
    pub fn keep(&mut self, inputs: &[FoldlessInput]) {
        self.count = u32::MAX;
        if (1..=REPEATABLE).contains(&inputs.len())
            && inputs.iter().all(|input| Self::motion(input) == 0)
        {
            self.count = inputs.len() as u32;
            self.values
                .iter_mut()
                .zip(inputs)
                .for_each(|(value, input)| *value = input.value.to_bits());
        }
    }

    /// `None` unless all are constants, and the same but for the first. That is given if it is new.
    #[inline(always)]
    pub fn change(&mut self, inputs: &[FoldlessInput]) -> Option<Option<f32>> {
        let same = |(input, value): (&FoldlessInput, &u32)| {
            Self::motion(input) | (input.value.to_bits() ^ value) as usize == 0
        };
        let (first, others) =
            inputs.split_first().filter(|_| inputs.len() == self.count as usize)?;
        if Self::motion(first) != 0 || !others.iter().zip(&self.values[1..]).all(same) {
            return None;
        }
        let (new, old) = (first.value.to_bits(), self.values[0]);
        self.values[0] = new;
        Some((new != old).then_some(first.value))
    }
}
