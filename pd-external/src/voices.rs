//! An object's voices, one for each channel, wired to Pd's signals.

use crate::catalogue::Kind;
use crate::channel::Block;
use crate::inlet::Inlet;
use crate::probe::Probe;
use crate::shortcut::Shortcut;
use crate::sys::{Float, Signal};
use crate::tables::Table;
use foldless_ffi::{self as ffi, FOLDLESS_MAX_OUTPUTS, FoldlessStatus, FoldlessVoice};
use std::mem::MaybeUninit;
use std::ptr::null_mut;
use std::sync::Arc;

pub struct Voices {
    shortcut: Option<Shortcut>,
    outs: [*mut Float; FOLDLESS_MAX_OUTPUTS],
    outlets: usize,
    frames: usize,
    probes: Vec<Probe>,
    voices: Vec<MaybeUninit<FoldlessVoice>>,
    inlets: Vec<Inlet>,
    kind: Kind,
    pub table: Option<Arc<Table>>,
}

impl Voices {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            voices: Vec::new(),
            inlets: Vec::new(),
            probes: Vec::new(),
            outs: [null_mut(); _],
            outlets: kind.outlets(),
            table: None,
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
        outlets: &[Signal],
        channels: usize,
    ) -> Result<(), FoldlessStatus> {
        (self.inlets, self.frames) = (inlets, outlets[0].length as usize);
        self.outs.iter_mut().zip(outlets).for_each(|(out, outlet)| *out = outlet.samples);
        self.voices.resize_with(channels, MaybeUninit::zeroed);
        self.find_shortcut();
        let mut result = Ok(());
        for voice in &mut self.voices {
            let (voice, rate) = (voice.as_mut_ptr(), outlets[0].rate as _);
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
            [voice] if self.probes.is_empty() && self.outlets == 1 && !self.kind.takes_table() => {
                Shortcut::new(voice.as_mut_ptr(), &self.inlets, self.outs[0], self.frames)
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
        let table = self.table.as_deref().map_or(&[][..], Table::floats);
        let block = Block { inlets: &self.inlets, table, frames: self.frames };
        // From the top down: an outlet may reuse the memory of an inlet whose channels repeat.
        for (channel, voice) in self.voices.iter_mut().enumerate().rev() {
            let outs = self.outs.map(|out| out.wrapping_add(channel * self.frames));
            // SAFETY: each outlet has a channel for each voice, and the caller vouches for the rest.
            unsafe { block.render(voice.as_mut_ptr(), channel, &outs[..self.outlets]) };
        }
    }
}
