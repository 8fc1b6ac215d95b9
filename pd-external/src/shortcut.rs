//! The C ABI's shortcuts, for one voice with a float at every inlet after the first.

use crate::inlet::Inlet;
use crate::sys::Float;
use foldless_ffi::{self as ffi, FOLDLESS_MAX_INPUTS, FoldlessInput, FoldlessVoice};
use std::ptr::null;

/// All that such a block needs. It is kept together, since with hundreds of objects each cache line
/// that a block touches shows in the cost.
#[repr(C)]
pub struct Shortcut {
    voice: *mut FoldlessVoice,
    out: *mut f32,
    frames: u32,
    others: u8,
    freq_is_signal: bool,
    /// Freq, and then the other inlets.
    floats: [Watched; FOLDLESS_MAX_INPUTS],
}

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Watched {
    place: *const f32,
    /// Its bits in the last block.
    last: u32,
}

impl Watched {
    /// Whether it is as it was at the last call.
    ///
    /// # Safety
    /// Its signal is alive.
    #[inline(always)]
    unsafe fn repeats(&mut self) -> bool {
        // SAFETY: a signal has at least one sample.
        let bits = unsafe { *self.place }.to_bits();
        let same = bits == self.last;
        if !same {
            self.last = bits;
        }
        same
    }
}

impl Shortcut {
    pub fn new(
        voice: *mut FoldlessVoice,
        inlets: &[Inlet],
        out: *mut Float,
        frames: usize,
    ) -> Option<Self> {
        let (freq, others) = inlets.split_first()?;
        // The C ABI cannot write double precision.
        if cfg!(feature = "double") || others.iter().any(|inlet| inlet.length >= frames) {
            return None;
        }
        // A NaN, so that the first block takes no shortcut: the floats may have changed meanwhile.
        let mut floats = [Watched { place: null(), last: u32::MAX }; FOLDLESS_MAX_INPUTS];
        for (float, inlet) in floats.iter_mut().zip(inlets) {
            float.place = inlet.samples.cast();
        }
        Some(Self {
            voice,
            out: out.cast(),
            frames: frames as u32,
            others: others.len() as u8,
            freq_is_signal: freq.length >= frames,
            floats,
        })
    }

    /// Renders the block, unless a float other than freq has changed or the voice declines.
    ///
    /// # Safety
    /// The voice is started, and it and the signals are still where they were.
    #[inline(always)]
    pub unsafe fn try_render(&mut self) -> bool {
        let [freq, others @ ..] = &mut self.floats;
        let mut same = true;
        // SAFETY: the caller vouches for the voice and the signals. The outlet has `frames`
        // samples, and so has freq if it is a signal.
        unsafe {
            for float in others.iter_mut().take(self.others.into()) {
                same &= float.repeats();
            }
            if !self.freq_is_signal && freq.repeats() {
                return same
                    && ffi::foldless_try_repeat(self.voice, self.out, self.frames as usize);
            }
            let buffer = if self.freq_is_signal { freq.place } else { null() };
            let freq = FoldlessInput { buffer, value: f32::from_bits(freq.last), step: 0.0 };
            same && ffi::foldless_try_with_freq(self.voice, &freq, self.out, self.frames as usize)
        }
    }
}
