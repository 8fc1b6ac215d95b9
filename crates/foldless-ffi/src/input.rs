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
        !self.buffer.is_null()
            && self.buffer != out
            && self.buffer.addr().abs_diff(out.addr()) / size_of::<f32>() < frames
    }

    /// The same from this sample on.
    pub(crate) fn skip(&self, samples: usize) -> Self {
        match self.buffer {
            buffer if !buffer.is_null() => Self { buffer: buffer.wrapping_add(samples), ..*self },
            _ if !self.step.is_normal() => *self,
            _ => Self { value: self.value + self.step * samples as f32, ..*self },
        }
    }

    /// The input for a block that goes to `out`.
    ///
    /// # Safety
    /// The buffer is null or has `frames` samples, and does not partly overlap `out`.
    #[inline(always)]
    pub(crate) unsafe fn read(&self, out: *const f32, frames: usize) -> Input<'_> {
        if self.buffer.is_null() {
            // The sign bit is shifted out.
            match self.step.to_bits() << 1 {
                0 => Input::Constant(self.value),
                _ => Input::Ramp { start: self.value, step: self.step },
            }
        } else if self.buffer == out {
            Input::InPlace
        } else {
            // SAFETY: the caller promises `frames` samples, apart from the output.
            Input::Buffer(unsafe { slice::from_raw_parts(self.buffer, frames) })
        }
    }
}
