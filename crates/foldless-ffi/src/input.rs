//! An input as C gives it.

use foldless::{CHUNK, Input};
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
    /// Has no bit set for a constant.
    #[inline(always)]
    pub(crate) fn motion(&self) -> usize {
        self.buffer.addr() | self.step.to_bits() as usize
    }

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
    /// Past all others, unless they can be repeated.
    count: u32,
    /// The first is NaN if it was no constant.
    values: [f32; REPEATABLE],
}

/// No kind with more inputs gains by a repeat.
const REPEATABLE: usize = 4;

impl LastInputs {
    pub const NONE: Self = Self { count: u32::MAX, values: [0.0; _] };

    #[inline(always)]
    pub fn forget(&mut self) {
        self.count = u32::MAX;
    }

    #[inline(always)]
    pub fn keep(&mut self, inputs: &[FoldlessInput], frames: usize) {
        self.forget();
        if let [first, others @ ..] = inputs
            && (first.motion() == 0 && frames > 0 || frames == 1 || frames == CHUNK)
            && inputs.len() <= REPEATABLE
            && others.iter().all(|input| input.motion() == 0)
        {
            self.count = inputs.len() as u32;
            self.values[0] = if first.motion() == 0 { first.value } else { f32::NAN };
            self.values[1..].iter_mut().zip(others).for_each(|(value, input)| *value = input.value);
        }
    }

    /// A buffer of one sample is as good as a constant.
    ///
    /// # Safety
    /// Each buffer is null or has `frames` samples.
    #[inline(always)]
    pub unsafe fn change(&mut self, inputs: &[FoldlessInput], frames: usize) -> Change {
        let same = |(input, value): (&FoldlessInput, &f32)| {
            input.motion() | (input.value.to_bits() ^ value.to_bits()) as usize == 0
        };
        let Some((first, others)) = inputs.split_first() else { return Change::Any };
        if inputs.len() != self.count as usize || !others.iter().zip(&self.values[1..]).all(same) {
            return Change::Any;
        }
        let new = match first.motion() {
            0 => first.value,
            // SAFETY: the caller promises that sample.
            _ if frames == 1 && !first.buffer.is_null() => unsafe { *first.buffer },
            _ => {
                self.values[0] = f32::NAN;
                return if frames == CHUNK { Change::FirstMoves } else { Change::Any };
            }
        };
        Change::Repeat((std::mem::replace(&mut self.values[0], new) != new).then_some(new))
    }
}

/// How a block's inputs differ from the last one's.
pub(crate) enum Change {
    /// All are the same constants, but that the first may have this new value.
    Repeat(Option<f32>),
    /// The others are, and the block is one whole chunk.
    FirstMoves,
    Any,
}
