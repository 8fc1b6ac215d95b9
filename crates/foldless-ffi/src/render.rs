//! Rendering a block.

use crate::catalogue::FOLDLESS_MAX_INPUTS;
use crate::chunks::for_each_chunk;
use crate::input::{Change, FoldlessInput, overlap};
use crate::status::FoldlessStatus;
use crate::voice::{FoldlessVoice, Marked, forget_inputs, guarded, live, prefetch, with_voice};
use foldless::{CHUNK, Oscillator, TableView};
use std::slice;

/// Renders `frames` samples, from 0 up, from one input for each of the kind's. A stereo kind gives
/// the mean of its channels, and one that takes a table a sine.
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
    // SAFETY: the caller's promises are the ones needed.
    unsafe {
        let Some(voice) = live(voice)
            .filter(|_| !inputs.is_null() && !out.is_null() && count <= FOLDLESS_MAX_INPUTS)
        else {
            return refuse(voice, inputs.is_null() || out.is_null(), &[out], frames);
        };
        let inputs = slice::from_raw_parts(inputs, count);
        match voice.last.change(inputs, frames) {
            Change::Repeat(first) => repeat(voice, inputs, out, frames, first),
            Change::FirstMoves => follow_first(voice, inputs, out),
            Change::Any => process_in_full(voice, inputs, out, frames),
        }
    }
}

/// For a block in which only the `first` input may be new.
///
/// # Safety
/// `out` and each input's buffer have `frames` samples.
#[inline(never)]
unsafe fn repeat(
    voice: &mut Marked,
    inputs: &[FoldlessInput],
    out: *mut f32,
    frames: usize,
    first: Option<f32>,
) -> FoldlessStatus {
    // SAFETY: the caller's promises are the ones needed.
    unsafe {
        let samples = slice::from_raw_parts_mut(out, frames);
        match guarded(false, || voice.oscillator.try_repeat_but(first, samples)) {
            true => FoldlessStatus::Ok,
            false => process_in_full(voice, inputs, out, frames),
        }
    }
}

/// For a chunk in which only the first input moves.
///
/// # Safety
/// `out` and each input's buffer have `CHUNK` samples.
#[inline(never)]
unsafe fn follow_first(
    voice: &mut Marked,
    inputs: &[FoldlessInput],
    out: *mut f32,
) -> FoldlessStatus {
    let mut done = false;
    // SAFETY: the caller's promises are the ones needed.
    unsafe {
        // Whatever fails here, the full path meets again and reports.
        let _ = guarded(FoldlessStatus::Internal, || {
            for_each_chunk(&inputs[..1], [out], CHUNK, |signals, [out]| {
                done = voice.oscillator.try_chunk_with(&signals[0], out)
            })
        });
        if done { FoldlessStatus::Ok } else { process_in_full(voice, inputs, out, CHUNK) }
    }
}

/// Out of line, so that a repeated block does not pay for its registers and stack.
///
/// # Safety
/// `out` and each input's buffer have `frames` samples.
#[inline(never)]
unsafe fn process_in_full(
    Marked { last, oscillator, .. }: &mut Marked,
    inputs: &[FoldlessInput],
    out: *mut f32,
    frames: usize,
) -> FoldlessStatus {
    last.keep(inputs, frames);
    let status = guarded(FoldlessStatus::Internal, || {
        if inputs.len() != oscillator.kind().params().len() {
            return FoldlessStatus::BadInputCount;
        }
        // SAFETY: the caller's promise is the one needed.
        unsafe {
            for_each_chunk(inputs, [out], frames, |signals, [out]| {
                oscillator.process_chunk(signals, out)
            })
        }
    });
    if status != FoldlessStatus::Ok {
        last.forget();
    }
    // SAFETY: as above.
    unsafe { silent_on_error(status, &[out], frames) }
}

/// What comes of a call that has no voice, a null pointer, or else too many inputs.
///
/// # Safety
/// `voice` is null or memory that was given to `foldless_init`; each of `outs` is null or has `frames` samples.
#[cold]
unsafe fn refuse(
    voice: *mut FoldlessVoice,
    null: bool,
    outs: &[*mut f32],
    frames: usize,
) -> FoldlessStatus {
    let fault = match (null, frames) {
        (false, _) => FoldlessStatus::BadInputCount,
        (true, 0) => FoldlessStatus::Ok,
        (true, _) => FoldlessStatus::NullPointer,
    };
    // SAFETY: the caller's promises are the ones needed.
    unsafe {
        forget_inputs(voice);
        silent_on_error(with_voice(voice, |_| fault), outs, frames)
    }
}

/// As `foldless_process`, with one of `outs` for each of the kind's outputs, and with a table if it
/// takes one: the `table_size` floats of `foldless_table_floats` or a copy of them, or null for a sine.
///
/// # Safety
/// As for `foldless_process`. `outs` is null or has `out_count` entries, each null or of `frames`
/// samples. `table` is null or has `table_size` floats, apart from the outputs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn foldless_render(
    voice: *mut FoldlessVoice,
    inputs: *const FoldlessInput,
    count: usize,
    table: *const f32,
    table_size: usize,
    outs: *const *mut f32,
    out_count: usize,
    frames: usize,
) -> FoldlessStatus {
    // SAFETY: the caller promises this many of each.
    let outs = if outs.is_null() { &[] } else { unsafe { slice::from_raw_parts(outs, out_count) } };
    let null = inputs.is_null() || outs.is_empty() || outs.iter().any(|out| out.is_null());
    // SAFETY: the caller's promises are the ones needed.
    unsafe {
        if null || count > FOLDLESS_MAX_INPUTS {
            return refuse(voice, null, outs, frames);
        }
        forget_inputs(voice);
        if slice::from_raw_parts(inputs, count).iter().any(|input| !input.buffer.is_null()) {
            prefetch(voice);
        }
    }
    let render = |oscillator: &mut Oscillator| {
        // SAFETY: the caller promises this many of each, and `frames` samples in each buffer.
        unsafe {
            let table = match table.is_null() {
                true => Some(TableView::SINE),
                false => TableView::new(slice::from_raw_parts(table, table_size)),
            };
            let Some(table) = &table else { return FoldlessStatus::BadTable };
            let (inputs, kind) = (slice::from_raw_parts(inputs, count), oscillator.kind());
            match *outs {
                [left, right] if overlap(left, right, frames) => FoldlessStatus::BadMemory,
                _ if out_count != kind.outputs() => FoldlessStatus::BadOutputCount,
                _ if count != kind.params().len() => FoldlessStatus::BadInputCount,
                [left, right] => for_each_chunk(inputs, [left, right], frames, |signals, outs| {
                    oscillator.render_chunk(signals, table, outs)
                }),
                _ => for_each_chunk(inputs, [outs[0]], frames, |signals, [out]| {
                    oscillator.render_chunk(signals, table, [out, &mut []])
                }),
            }
        }
    };
    // SAFETY: the caller's promises are the ones needed.
    unsafe { silent_on_error(with_voice(voice, render), outs, frames) }
}

/// # Safety
/// Each of `outs` is null or has `frames` samples.
#[inline(always)]
unsafe fn silent_on_error(
    status: FoldlessStatus,
    outs: &[*mut f32],
    frames: usize,
) -> FoldlessStatus {
    for out in outs.iter().filter(|out| status != FoldlessStatus::Ok && !out.is_null()) {
        // SAFETY: the caller promises `frames` samples.
        unsafe { out.write_bytes(0, frames) };
    }
    status
}

/// Renders from the same constants as in the last block, or does nothing and returns false.
/// `foldless_process` sees that for itself: this only saves it reading the inputs.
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

/// As `foldless_try_repeat`, but freq may change. Every other input must be the same constant as in
/// the last block. It is no faster than `foldless_process`.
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
        forget_inputs(voice);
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
