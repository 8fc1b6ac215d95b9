//! An object's voices, one for each channel, wired to Pd's signals.

use crate::catalogue::Kind;
use crate::pd::{Signal, sys::t_sample};
use crate::probe::Probe;
use crate::shortcut::Shortcut;
use foldless_ffi::{
    self as ffi, FOLDLESS_MAX_INPUTS, FoldlessInput, FoldlessStatus, FoldlessVoice,
};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

/// The signal at an inlet. A float that is read as it is has length 1.
pub struct Inlet {
    pub samples: *const t_sample,
    pub length: usize,
    pub channels: usize,
}

pub struct Voices {
    shortcut: Option<Shortcut>,
    out: *mut t_sample,
    frames: usize,
    probes: Vec<Probe>,
    voices: Vec<MaybeUninit<FoldlessVoice>>,
    inlets: Vec<Inlet>,
    kind: Kind,
}

impl Voices {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            voices: Vec::new(),
            inlets: Vec::new(),
            probes: Vec::new(),
            out: null_mut(),
            frames: 0,
            shortcut: None,
        }
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Takes on a new DSP chain. Voices that were already playing keep their phase.
    pub fn connect(
        &mut self,
        inlets: Vec<Inlet>,
        outlet: &Signal,
        channels: usize,
    ) -> Result<(), FoldlessStatus> {
        (self.inlets, self.out, self.frames) = (inlets, outlet.samples, outlet.length as usize);
        self.voices.resize_with(channels, MaybeUninit::zeroed);
        self.find_shortcut();
        let mut result = Ok(());
        for voice in &mut self.voices {
            let (voice, rate) = (voice.as_mut_ptr(), outlet.rate as _);
            // SAFETY: it is a voice's memory, either in use or zeroed, which reads as not initialised.
            let status = unsafe {
                match ffi::foldless_set_sample_rate(voice, rate) {
                    FoldlessStatus::NotInitialised => {
                        ffi::foldless_init(voice, size_of::<FoldlessVoice>(), self.kind.0, rate)
                    }
                    status => status,
                }
            };
            if status != FoldlessStatus::Ok {
                result = Err(status);
            }
        }
        result
    }

    fn find_shortcut(&mut self) {
        self.shortcut = match &mut self.voices[..] {
            [voice] if self.probes.is_empty() => {
                Shortcut::new(voice.as_mut_ptr(), &self.inlets, self.out, self.frames)
            }
            _ => None,
        };
    }

    /// Starts probing the inlets anew, for a new DSP chain.
    ///
    /// # Safety
    /// These probes, and all earlier ones, are of the object that owns the voices.
    pub unsafe fn set_probes(&mut self, probes: Vec<Probe>) {
        for unfinished in std::mem::replace(&mut self.probes, probes) {
            // SAFETY: the owner is alive.
            unsafe { unfinished.unmark() };
        }
    }

    /// # Safety
    /// The signals last given to `connect` are still alive.
    #[cold]
    unsafe fn probe(&mut self) {
        // SAFETY: the owner is alive, and the caller vouches for the signals.
        self.probes.retain_mut(|probe| !unsafe { probe.settle(&mut self.inlets) });
        self.find_shortcut();
    }

    pub fn reset(&mut self) {
        for voice in &mut self.voices {
            // SAFETY: `connect` gave it to `foldless_init`, and has reported any failure.
            let _ = unsafe { ffi::foldless_reset(voice.as_mut_ptr()) };
        }
    }

    /// Renders a block. A voice that failed to start is silent.
    ///
    /// # Safety
    /// The signals last given to `connect` are still alive.
    #[inline(always)]
    pub unsafe fn render(&mut self) {
        // SAFETY: the caller vouches for the signals, and the voice stays put until the next `connect`.
        unsafe {
            if !self.shortcut.as_mut().is_some_and(|shortcut| shortcut.try_render()) {
                self.render_in_full();
            }
        }
    }

    /// Out of line, so that the shortcut does not pay for its registers and stack.
    ///
    /// # Safety
    /// The signals last given to `connect` are still alive.
    #[inline(never)]
    unsafe fn render_in_full(&mut self) {
        if !self.probes.is_empty() {
            // SAFETY: the caller vouches for the signals.
            unsafe { self.probe() };
        }
        // From the top down: the outlet may reuse the memory of an inlet whose channels repeat.
        for (channel, voice) in self.voices.iter_mut().enumerate().rev() {
            // SAFETY: the outlet has a channel for each voice, and the caller vouches for the rest.
            unsafe {
                let out = self.out.add(channel * self.frames);
                render_channel(voice.as_mut_ptr(), &self.inlets, channel, out, self.frames);
            }
        }
    }
}

impl Inlet {
    #[inline(always)]
    fn channel(&self, channel: usize) -> *const t_sample {
        let channel = if channel < self.channels { channel } else { channel % self.channels };
        self.samples.wrapping_add(channel * self.length)
    }
}

/// # Safety
/// The inlets are alive, and `out` has `frames` samples.
#[cfg(not(feature = "double"))]
#[inline(always)]
unsafe fn render_channel(
    voice: *mut FoldlessVoice,
    inlets: &[Inlet],
    channel: usize,
    out: *mut f32,
    frames: usize,
) {
    let mut inputs = [const { MaybeUninit::uninit() }; FOLDLESS_MAX_INPUTS];
    for (input, inlet) in inputs.iter_mut().zip(inlets) {
        let samples = inlet.channel(channel);
        // SAFETY: a signal has at least one sample.
        let value = unsafe { *samples };
        input.write(FoldlessInput {
            buffer: if inlet.length < frames { null() } else { samples },
            value,
            step: 0.0,
        });
    }
    // SAFETY: there is an input for each inlet, and each buffer has `frames` samples.
    let _ =
        unsafe { ffi::foldless_process(voice, inputs.as_ptr().cast(), inlets.len(), out, frames) };
}

/// The core works in single precision, so blocks are converted piece by piece.
///
/// # Safety
/// The inlets are alive, and `out` has `frames` samples.
#[cfg(feature = "double")]
unsafe fn render_channel(
    voice: *mut FoldlessVoice,
    inlets: &[Inlet],
    channel: usize,
    out: *mut f64,
    frames: usize,
) {
    const PIECE: usize = 64;
    let (mut buffers, mut rendered) = ([[0.0; PIECE]; FOLDLESS_MAX_INPUTS], [0.0; PIECE]);
    let mut inputs = [FoldlessInput { buffer: null(), value: 0.0, step: 0.0 }; FOLDLESS_MAX_INPUTS];
    for start in (0..frames).step_by(PIECE) {
        let len = PIECE.min(frames - start);
        for ((input, buffer), inlet) in inputs.iter_mut().zip(&mut buffers).zip(inlets) {
            let samples = inlet.channel(channel);
            for (index, sample) in buffer[..len].iter_mut().enumerate() {
                // SAFETY: the index is within the signal's length.
                *sample = unsafe { *samples.add((start + index).min(inlet.length - 1)) } as f32;
            }
            input.buffer = buffer.as_ptr();
        }
        // SAFETY: each buffer has `len` samples, and so has `out` from `start` on.
        unsafe {
            let _ = ffi::foldless_process(
                voice,
                inputs.as_ptr(),
                inlets.len(),
                rendered.as_mut_ptr(),
                len,
            );
            for (index, &sample) in rendered[..len].iter().enumerate() {
                *out.add(start + index) = sample.into();
            }
        }
    }
}
