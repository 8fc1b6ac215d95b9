//! Hands a block to the core a chunk at a time.

use crate::catalogue::FOLDLESS_MAX_INPUTS;
use crate::input::{FoldlessInput, overlap};
use crate::status::FoldlessStatus;
use foldless::{CHUNK, Signal};
use std::mem::MaybeUninit;
use std::slice;

/// Calls `render` with the inputs and the outputs of each chunk, in Rust's terms.
///
/// # Safety
/// The outputs and each input's buffer have `frames` samples, and no two outputs overlap.
#[inline(always)]
pub unsafe fn for_each_chunk<const OUTS: usize>(
    inputs: &[FoldlessInput],
    outs: [*mut f32; OUTS],
    frames: usize,
    mut render: impl FnMut(&[Signal], [&mut [f32]; OUTS]),
) -> FoldlessStatus {
    // SAFETY: the caller's promises are the ones needed.
    unsafe {
        // Nearly every block is one chunk, and should not pay for a loop.
        match frames {
            1..=CHUNK => one_chunk(inputs, outs, 0, frames, &mut render),
            _ => many_chunks(inputs, outs, frames, render),
        }
    }
}

/// # Safety
/// As for `for_each_chunk`.
#[inline(never)]
unsafe fn many_chunks<const OUTS: usize>(
    inputs: &[FoldlessInput],
    outs: [*mut f32; OUTS],
    frames: usize,
    mut render: impl FnMut(&[Signal], [&mut [f32]; OUTS]),
) -> FoldlessStatus {
    (0..frames)
        .step_by(CHUNK)
        // SAFETY: the caller's promises are the ones needed, and each starts within the block.
        .map(|start| unsafe { one_chunk(inputs, outs, start, frames, &mut render) })
        .find(|&status| status != FoldlessStatus::Ok)
        .unwrap_or(FoldlessStatus::Ok)
}

/// # Safety
/// As for `for_each_chunk`, and `start` is less than `frames`.
#[inline(always)]
unsafe fn one_chunk<const OUTS: usize>(
    inputs: &[FoldlessInput],
    outs: [*mut f32; OUTS],
    start: usize,
    frames: usize,
    render: &mut impl FnMut(&[Signal], [&mut [f32]; OUTS]),
) -> FoldlessStatus {
    let len = CHUNK.min(frames - start);
    // Left uninitialised: filling them would be a tenth of a steady block's cost.
    let mut signals = [const { MaybeUninit::<Signal>::uninit() }; FOLDLESS_MAX_INPUTS];
    let mut copies = [const { MaybeUninit::<[f32; CHUNK]>::uninit() }; FOLDLESS_MAX_INPUTS];
    for ((signal, copy), input) in signals.iter_mut().zip(&mut copies).zip(inputs) {
        if input.motion() == 0 {
            signal.write(Signal::level(input.value));
        } else if input.buffer.is_null() {
            signal.write(Signal::ramp(input.value, input.step, start));
        } else {
            let mut samples = input.buffer.wrapping_add(start);
            if outs.iter().any(|&out| overlap(input.buffer, out, frames)) {
                if !outs.contains(&input.buffer.cast_mut()) {
                    return FoldlessStatus::BadMemory;
                }
                // SAFETY: there are `len` samples, and the copy has room for a chunk.
                unsafe { samples.copy_to_nonoverlapping(copy.as_mut_ptr().cast(), len) };
                samples = copy.as_ptr().cast();
            }
            // SAFETY: these are `len` samples, apart from the outputs.
            signal.write(Signal::buffer(unsafe { slice::from_raw_parts(samples, len) }));
        }
    }
    let count = inputs.len().min(FOLDLESS_MAX_INPUTS);
    // SAFETY: that many signals were just written, and none lies in an output.
    unsafe {
        let outs = outs.map(|out| slice::from_raw_parts_mut(out.add(start), len));
        render(slice::from_raw_parts(signals.as_ptr().cast(), count), outs);
    }
    FoldlessStatus::Ok
}
