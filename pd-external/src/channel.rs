//! Renders one channel of an object's signals.

use crate::inlet::Inlet;
use crate::sys::Float;
use foldless_ffi::{self as ffi, FOLDLESS_MAX_INPUTS, FoldlessInput, FoldlessVoice};
use std::ptr::null;

/// What the channels of one block share.
pub struct Block<'a> {
    pub inlets: &'a [Inlet],
    /// Empty for none.
    pub table: &'a [f32],
    pub frames: usize,
}

impl Block<'_> {
    /// # Safety
    /// The inlets are alive, and each of `outs` has `frames` samples.
    #[cfg(not(feature = "double"))]
    #[inline(always)]
    pub unsafe fn render(&self, voice: *mut FoldlessVoice, channel: usize, outs: &[*mut Float]) {
        let mut inputs = [const { std::mem::MaybeUninit::uninit() }; FOLDLESS_MAX_INPUTS];
        for (input, inlet) in inputs.iter_mut().zip(self.inlets) {
            let samples = inlet.channel(channel);
            let buffer = if (inlet.length as usize) < self.frames { null() } else { samples };
            // SAFETY: a signal has at least one sample.
            input.write(FoldlessInput { buffer, value: unsafe { *samples }, step: 0.0 });
        }
        // SAFETY: there is an input for each inlet, and each buffer has `frames` samples.
        unsafe { self.render_piece(voice, inputs.as_ptr().cast(), outs, self.frames) }
    }

    /// The core works in single precision, so blocks are converted piece by piece.
    ///
    /// # Safety
    /// The inlets are alive, and each of `outs` has `frames` samples.
    #[cfg(feature = "double")]
    pub unsafe fn render(&self, voice: *mut FoldlessVoice, channel: usize, outs: &[*mut Float]) {
        const PIECE: usize = 64;
        let mut buffers = [[0.0; PIECE]; FOLDLESS_MAX_INPUTS];
        let mut rendered = [[0.0; PIECE]; ffi::FOLDLESS_MAX_OUTPUTS];
        let mut inputs =
            [FoldlessInput { buffer: null(), value: 0.0, step: 0.0 }; FOLDLESS_MAX_INPUTS];
        for start in (0..self.frames).step_by(PIECE) {
            let len = PIECE.min(self.frames - start);
            for ((input, buffer), inlet) in inputs.iter_mut().zip(&mut buffers).zip(self.inlets) {
                let samples = inlet.channel(channel);
                for (index, sample) in buffer[..len].iter_mut().enumerate() {
                    // SAFETY: the index is within the signal's length.
                    *sample =
                        unsafe { *samples.add((start + index).min(inlet.length as usize - 1)) }
                            as f32;
                }
                input.buffer = buffer.as_ptr();
            }
            let pieces = rendered.each_mut().map(|piece| piece.as_mut_ptr());
            // SAFETY: each buffer has `len` samples, and so has each of `outs` from `start` on.
            unsafe {
                self.render_piece(voice, inputs.as_ptr(), &pieces[..outs.len()], len);
                for (out, piece) in outs.iter().zip(&rendered) {
                    for (index, &sample) in piece[..len].iter().enumerate() {
                        *out.add(start + index) = sample.into();
                    }
                }
            }
        }
    }

    /// # Safety
    /// There is an input for each inlet, and their buffers and `outs` have `len` samples.
    #[inline(always)]
    unsafe fn render_piece(
        &self,
        voice: *mut FoldlessVoice,
        inputs: *const FoldlessInput,
        outs: &[*mut f32],
        len: usize,
    ) {
        let (count, table) = (self.inlets.len(), self.table);
        // SAFETY: the caller's promise is the one needed. A failure is silence, and was reported
        // when the voice was started.
        let _ = unsafe {
            match (outs, table) {
                (&[out], []) => ffi::foldless_process(voice, inputs, count, out, len),
                _ => {
                    let floats = if table.is_empty() { null() } else { table.as_ptr() };
                    ffi::foldless_render(
                        voice,
                        inputs,
                        count,
                        floats,
                        table.len(),
                        outs.as_ptr(),
                        outs.len(),
                        len,
                    )
                }
            }
        };
    }
}
