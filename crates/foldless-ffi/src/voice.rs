//! Starting and steering a voice in the caller's memory.

use crate::catalogue::kind_at;
use crate::input::{FoldlessInput, LastInputs};
use crate::status::FoldlessStatus;
use foldless::{Input, Oscillator};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Marks memory that holds a voice.
const LIVE: u32 = u32::from_be_bytes(*b"Fold");

/// One voice, in memory that the caller owns. It may be copied or moved with memcpy.
pub struct FoldlessVoice(Marked);

/// Laid out so that a steady block touches as few cache lines as it can.
#[repr(C, align(64))]
pub(crate) struct Marked {
    mark: u32,
    pub last: LastInputs,
    pub oscillator: Oscillator,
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
    guarded(FoldlessStatus::Internal, || {
        // Moved out of its `Result`, it would be copied twice.
        match &Oscillator::new(kind, sample_rate) {
            // SAFETY: as above, and an oscillator is plain data.
            Ok(oscillator) => unsafe {
                (&raw mut (*voice).0.oscillator).copy_from_nonoverlapping(oscillator, 1);
                (&raw mut (*voice).0.last).write(LastInputs::NONE);
                (&raw mut (*voice).0.mark).write(LIVE);
                FoldlessStatus::Ok
            },
            &Err(error) => Err(error).into(),
        }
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

/// Restarts the cycle at the next sample, and reads the inputs voices and seed again.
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
/// cycle at the block's start, a phase that wraps ramps the shorter way round, and the others ramp.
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
        if index < oscillator.kind().params().len() && input.is_null() {
            return FoldlessStatus::NullPointer;
        }
        let (value, step) = match oscillator.follow_control(index, last, next, frames) {
            Ok(Input::Ramp { start, step }) => (start, step),
            Ok(Input::Constant(value)) => (value, 0.0),
            Ok(_) => return FoldlessStatus::Internal,
            Err(error) => return Err(error).into(),
        };
        // SAFETY: the caller promises that it is writable.
        unsafe { input.write(FoldlessInput { buffer: std::ptr::null(), value, step }) };
        FoldlessStatus::Ok
    };
    // SAFETY: the caller's promise is the one needed.
    unsafe { with_voice(voice, follow) }
}

/// # Safety
/// `voice` is null or memory that was given to `foldless_init`.
#[inline(always)]
pub(crate) unsafe fn with_voice(
    voice: *mut FoldlessVoice,
    action: impl FnOnce(&mut Oscillator) -> FoldlessStatus,
) -> FoldlessStatus {
    // SAFETY: the caller's promise is the one needed.
    match unsafe { live(voice) } {
        Some(voice) => guarded(FoldlessStatus::Internal, || action(&mut voice.oscillator)),
        None if voice.is_null() => FoldlessStatus::NullPointer,
        None => FoldlessStatus::NotInitialised,
    }
}

/// `None` if it is no voice.
///
/// # Safety
/// `voice` is null or memory that was given to `foldless_init`.
#[inline(always)]
pub(crate) unsafe fn live<'a>(voice: *mut FoldlessVoice) -> Option<&'a mut Marked> {
    // SAFETY: `foldless_init` wrote the mark of any aligned memory of a voice's size, and the mark
    // shows that a whole voice was written.
    unsafe {
        (!voice.is_null() && voice.is_aligned() && (*voice).0.mark == LIVE).then(|| &mut (*voice).0)
    }
}

/// # Safety
/// `voice` is null or memory that was given to `foldless_init`.
#[inline(always)]
pub(crate) unsafe fn forget_inputs(voice: *mut FoldlessVoice) {
    // SAFETY: the caller's promise is the one needed.
    if let Some(voice) = unsafe { live(voice) } {
        voice.last.forget();
    }
}

/// Asks for all of a voice's memory at once. Under signals the largest kinds read most of it, and would wait
/// for one cache line after another.
#[inline(always)]
pub(crate) fn prefetch(voice: *const FoldlessVoice) {
    #[cfg(target_arch = "x86_64")]
    for offset in (0..size_of::<FoldlessVoice>()).step_by(align_of::<FoldlessVoice>()) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 has the instruction, and it reads nothing.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(voice.wrapping_byte_add(offset).cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = voice;
}

/// The core has no known panic; this keeps an unknown one from taking the host down.
#[inline(always)]
pub(crate) fn guarded<R>(on_panic: R, action: impl FnOnce() -> R) -> R {
    catch_unwind(AssertUnwindSafe(action)).unwrap_or(on_panic)
}
