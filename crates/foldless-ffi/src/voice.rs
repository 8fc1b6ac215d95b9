//! Starting and running a voice in the caller's memory.

use crate::catalogue::kind_at;
use crate::{FOLDLESS_MAX_INPUTS, FoldlessStatus};
use foldless::{Input, Oscillator};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;

/// Marks memory that holds a voice.
const LIVE: u32 = u32::from_be_bytes(*b"Fold");

/// One voice, in memory that the caller owns. It may be copied or moved with memcpy.
pub struct FoldlessVoice(Marked);

/// Laid out so that a steady block touches as few cache lines as it can.
#[repr(C, align(64))]
struct Marked {
    mark: u32,
    oscillator: Oscillator,
}

/// One input over one block: a buffer if `buffer` is not null, and else `value + step * n` at
/// sample n, which is a constant when `step` is 0.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct FoldlessInput {
    /// A value for each sample. It may be the output buffer, but not overlap it otherwise.
    pub buffer: *const f32,
    /// The value at the first sample.
    pub value: f32,
    /// The change from one sample to the next.
    pub step: f32,
}

impl FoldlessInput {
    #[inline(always)]
    fn partly_overlaps(&self, out: *const f32, frames: usize) -> bool {
        !self.buffer.is_null()
            && self.buffer != out
            && self.buffer.addr().abs_diff(out.addr()) / size_of::<f32>() < frames
    }

    /// The input for a block that goes to `out`.
    ///
    /// # Safety
    /// The buffer is null or has `frames` samples, and does not partly overlap `out`.
    #[inline(always)]
    unsafe fn read(&self, out: *const f32, frames: usize) -> Input<'_> {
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

/// The bytes that a voice of this kind needs; 0 if there is no such kind.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_voice_size(kind: i32) -> usize {
    kind_at(kind).map_or(0, |_| size_of::<FoldlessVoice>())
}

/// The alignment that a voice needs: a power of two.
#[unsafe(no_mangle)]
pub extern "C" fn foldless_voice_align() -> usize {
    align_of::<FoldlessVoice>()
}

/// Starts a voice in `size` bytes of memory, whatever they held.
///
/// # Safety
/// `voice` is null or points to `size` writable bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_init(
    voice: *mut FoldlessVoice,
    size: usize,
    kind: i32,
    sample_rate: f64,
) -> FoldlessStatus {
    if voice.is_null() {
        return FoldlessStatus::NullPointer;
    }
    if !voice.is_aligned() || size < size_of::<FoldlessVoice>() {
        return if kind_at(kind).is_some() {
            FoldlessStatus::BadMemory
        } else {
            FoldlessStatus::UnknownKind
        };
    }
    // SAFETY: the memory is writable, aligned and large enough; nothing is read from it.
    unsafe { (&raw mut (*voice).0.mark).write(0) };
    let Some(kind) = kind_at(kind) else {
        return FoldlessStatus::UnknownKind;
    };
    guarded(|| {
        // SAFETY: as above.
        let place =
            |oscillator| unsafe { voice.write(FoldlessVoice(Marked { mark: LIVE, oscillator })) };
        Oscillator::new(kind, sample_rate).map(place).into()
    })
}

/// Changes the sample rate and keeps the phase.
///
/// # Safety
/// `voice` is null or memory that was given to `foldless_init`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_set_sample_rate(
    voice: *mut FoldlessVoice,
    sample_rate: f64,
) -> FoldlessStatus {
    // SAFETY: the caller's promise is the one needed.
    unsafe { with_voice(voice, |oscillator| oscillator.set_sample_rate(sample_rate).into()) }
}

/// Restarts the cycle at the next sample.
///
/// # Safety
/// `voice` is null or memory that was given to `foldless_init`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_reset(voice: *mut FoldlessVoice) -> FoldlessStatus {
    let reset = |oscillator: &mut Oscillator| {
        oscillator.reset();
        FoldlessStatus::Ok
    };
    // SAFETY: the caller's promise is the one needed.
    unsafe { with_voice(voice, reset) }
}

/// Sets `*input` for a block of `frames` samples from a control-rate signal that goes from `last`
/// to `next`. `index` says which of the voice's inputs it is: freq is held, sync restarts the
/// cycle at the block's start, phase ramps the shorter way round, and the others ramp.
///
/// # Safety
/// `voice` is null or memory that was given to `foldless_init`; `input` is null or writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_follow_control(
    voice: *mut FoldlessVoice,
    index: usize,
    last: f32,
    next: f32,
    frames: usize,
    input: *mut FoldlessInput,
) -> FoldlessStatus {
    let follow = |oscillator: &mut Oscillator| {
        let Some(control) = oscillator.kind().params().get(index).map(|param| param.control())
        else {
            return FoldlessStatus::BadInputCount;
        };
        let (value, step) = match control.input(last, next, frames) {
            Input::Ramp { start, step } => (start, step),
            Input::Constant(value) => (value, 0.0),
            _ => return FoldlessStatus::Internal,
        };
        if input.is_null() {
            return FoldlessStatus::NullPointer;
        }
        // SAFETY: the caller promises that it is writable.
        unsafe { input.write(FoldlessInput { buffer: std::ptr::null(), value, step }) };
        if control.fires(last, next) {
            oscillator.reset();
        }
        FoldlessStatus::Ok
    };
    // SAFETY: the caller's promise is the one needed.
    unsafe { with_voice(voice, follow) }
}

/// Renders `frames` samples, from 0 up, from one input for each of the kind's.
/// On an error the output, if there is one, is silent.
///
/// # Safety
/// `voice` is null or memory that was given to `foldless_init`. `inputs` is null or has `count`
/// entries. `out` and each input's buffer are null or have `frames` samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_process(
    voice: *mut FoldlessVoice,
    inputs: *const FoldlessInput,
    count: usize,
    out: *mut f32,
    frames: usize,
) -> FoldlessStatus {
    let render = |oscillator: &mut Oscillator| {
        if inputs.is_null() || out.is_null() {
            return if frames == 0 { FoldlessStatus::Ok } else { FoldlessStatus::NullPointer };
        }
        if count > FOLDLESS_MAX_INPUTS {
            return FoldlessStatus::BadInputCount;
        }
        // Left uninitialised: filling it would be a tenth of a steady block's cost.
        let mut converted = [const { MaybeUninit::<Input>::uninit() }; FOLDLESS_MAX_INPUTS];
        // SAFETY: the caller promises `count` entries.
        let inputs = unsafe { slice::from_raw_parts(inputs, count) };
        for (slot, input) in converted.iter_mut().zip(inputs) {
            if input.partly_overlaps(out, frames) {
                return FoldlessStatus::BadMemory;
            }
            // SAFETY: the caller promises `frames` samples, and the overlap was just checked.
            slot.write(unsafe { input.read(out, frames) });
        }
        // SAFETY: the first `count` were just written.
        let converted = unsafe { slice::from_raw_parts(converted.as_ptr().cast(), count) };
        // SAFETY: the caller promises `frames` samples, and no input slice overlaps them.
        oscillator.process(converted, unsafe { slice::from_raw_parts_mut(out, frames) }).into()
    };
    // SAFETY: the caller's promise is the one needed.
    let status = unsafe { with_voice(voice, render) };
    if status != FoldlessStatus::Ok && !out.is_null() {
        // SAFETY: the caller promises `frames` samples.
        unsafe { out.write_bytes(0, frames) };
    }
    status
}

/// An optional shortcut for when every input is the same constant as in the last block. It either
/// renders just what `foldless_process` would, with less overhead, or does nothing and returns
/// false; then call that.
///
/// # Safety
/// `voice` is null or memory that was given to `foldless_init`; `out` is null or has `frames` samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_try_repeat(
    voice: *mut FoldlessVoice,
    out: *mut f32,
    frames: usize,
) -> bool {
    // SAFETY: the caller's promise is the one needed.
    unsafe { try_shortcut(voice, out, frames, Oscillator::try_repeat) }
}

/// As `foldless_try_repeat`, but freq may change: for vibrato, glides and FM. Every other input must
/// be the same constant as in the last block.
///
/// # Safety
/// `voice` is null or memory that was given to `foldless_init`. `freq` is null or an input. `out`
/// and the input's buffer are null or have `frames` samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_try_with_freq(
    voice: *mut FoldlessVoice,
    freq: *const FoldlessInput,
    out: *mut f32,
    frames: usize,
) -> bool {
    // SAFETY: the caller promises that it is null or an input.
    let freq = unsafe { freq.as_ref() };
    let Some(freq) = freq.filter(|freq| !freq.partly_overlaps(out, frames)) else {
        return false;
    };
    // SAFETY: the overlap was just checked, and the caller's promise is the rest of what is needed.
    unsafe {
        let freq = freq.read(out, frames);
        try_shortcut(voice, out, frames, |oscillator, out| oscillator.try_with_freq(freq, out))
    }
}

/// # Safety
/// `voice` is null or memory that was given to `foldless_init`; `out` is null or has `frames` samples.
#[inline(always)]
unsafe fn try_shortcut(
    voice: *mut FoldlessVoice,
    out: *mut f32,
    frames: usize,
    shortcut: impl FnOnce(&mut Oscillator, &mut [f32]) -> bool,
) -> bool {
    let attempt = |oscillator: &mut Oscillator| {
        // SAFETY: the caller promises `frames` samples.
        let done = !out.is_null()
            && shortcut(oscillator, unsafe { slice::from_raw_parts_mut(out, frames) });
        if done { FoldlessStatus::Ok } else { FoldlessStatus::Internal }
    };
    // SAFETY: the caller's promise is the one needed.
    unsafe { with_voice(voice, attempt) == FoldlessStatus::Ok }
}

/// # Safety
/// `voice` is null or memory that was given to `foldless_init`.
#[inline(always)]
unsafe fn with_voice(
    voice: *mut FoldlessVoice,
    action: impl FnOnce(&mut Oscillator) -> FoldlessStatus,
) -> FoldlessStatus {
    if voice.is_null() {
        return FoldlessStatus::NullPointer;
    }
    // SAFETY: `foldless_init` wrote the mark of any aligned memory of a voice's size.
    if !voice.is_aligned() || unsafe { (*voice).0.mark } != LIVE {
        return FoldlessStatus::NotInitialised;
    }
    // SAFETY: the mark shows that a whole voice was written.
    guarded(|| action(unsafe { &mut (*voice).0.oscillator }))
}

/// The core has no known panic; this keeps an unknown one from taking the host down.
#[inline(always)]
fn guarded(action: impl FnOnce() -> FoldlessStatus) -> FoldlessStatus {
    catch_unwind(AssertUnwindSafe(action)).unwrap_or(FoldlessStatus::Internal)
}
