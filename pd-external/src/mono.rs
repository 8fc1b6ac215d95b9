//! The usual object: one channel, one outlet and no table.

use crate::inlet::Inlet;
use crate::sys::Float;
use foldless_ffi::{self as ffi, FOLDLESS_MAX_INPUTS, FoldlessInput, FoldlessVoice};
use std::mem::MaybeUninit;
use std::ptr::null;

/// With hundreds of objects each cache line that a block touches shows in the cost, so all that it
/// needs is kept together.
#[repr(C)]
pub struct Mono {
    voice: *mut FoldlessVoice,
    out: *mut f32,
    frames: u32,
    count: u8,
    has_signals: bool,
    /// Whether it has rendered a block, from floats alone.
    can_repeat: bool,
    sources: [Watched; FOLDLESS_MAX_INPUTS],
}

#[derive(Clone, Copy)]
struct Watched {
    samples: *const f32,
    is_signal: bool,
    /// The first sample's bits in the last block.
    last: u32,
}

impl Mono {
    /// `None` in double precision, which the C ABI cannot read or write.
    pub fn new(
        voice: *mut FoldlessVoice,
        inlets: &[Inlet],
        out: *mut Float,
        frames: u32,
    ) -> Option<Self> {
        let mut sources = [Watched { samples: null(), is_signal: false, last: 0 }; _];
        for (source, inlet) in sources.iter_mut().zip(inlets) {
            (source.samples, source.is_signal) = (inlet.samples.cast(), inlet.length >= frames);
        }
        cfg!(not(feature = "double")).then(|| Self {
            voice,
            out: out.cast(),
            frames,
            count: inlets.len() as u8,
            has_signals: sources.iter().any(|source| source.is_signal),
            can_repeat: false,
            sources,
        })
    }

    /// # Safety
    /// The voice and the signals are still where they were.
    #[inline(always)]
    pub unsafe fn render(&mut self) {
        let (sources, frames) = (&mut self.sources[..self.count.into()], self.frames as usize);
        // SAFETY: a signal has at least one sample, and the outlet and each whole signal have `frames`.
        // A failure is silence, and was reported when the voice was started.
        unsafe {
            if self.can_repeat
                && sources.iter().all(|source| (*source.samples).to_bits() == source.last)
                && ffi::foldless_try_repeat(self.voice, self.out, frames)
            {
                return;
            }
            let mut inputs = [const { MaybeUninit::uninit() }; FOLDLESS_MAX_INPUTS];
            for (input, source) in inputs.iter_mut().zip(&mut *sources) {
                let (buffer, value) =
                    (if source.is_signal { source.samples } else { null() }, *source.samples);
                input.write(FoldlessInput { buffer, value, step: 0.0 });
                source.last = value.to_bits();
            }
            self.can_repeat = !self.has_signals;
            let inputs = inputs.as_ptr().cast();
            let _ = ffi::foldless_process(self.voice, inputs, sources.len(), self.out, frames);
        }
    }
}
