//! An object's voices, one for each channel, wired to Pd's signals.

use crate::catalogue::Kind;
use crate::channel::Block;
use crate::inlet::{Inlet, Outlet};
use crate::mono::Mono;
use crate::probe::Probe;
use crate::sys::Float;
use crate::table::Table;
use foldless_ffi::{
    self as ffi, FOLDLESS_MAX_INPUTS, FOLDLESS_MAX_OUTPUTS, FoldlessStatus, FoldlessVoice,
};
use std::mem::MaybeUninit;
use std::ptr::null_mut;
use std::sync::Arc;

#[repr(C)] // What a block touches comes first, to share cache lines.
pub struct Voices {
    /// Renders in place of the rest, once the probes have settled.
    mono: Option<Mono>,
    voices: Vec<MaybeUninit<FoldlessVoice>>,
    probes: Vec<Probe>,
    pub table: Option<Arc<Table>>,
    outs: [*mut Float; FOLDLESS_MAX_OUTPUTS],
    frames: u32,
    outlet_count: u8,
    inlet_count: u8,
    /// Whether it has one outlet and takes no table.
    is_plain: bool,
    inlets: [Inlet; FOLDLESS_MAX_INPUTS],
    kind: Kind,
}

impl Voices {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            mono: None,
            voices: Vec::new(),
            inlets: [Inlet::NONE; _],
            inlet_count: kind.inlets().len() as u8,
            probes: Vec::new(),
            outs: [null_mut(); _],
            outlet_count: kind.outlets() as u8,
            is_plain: kind.outlets() == 1 && !kind.takes_table(),
            table: None,
            frames: 0,
        }
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Takes on a new DSP chain. Voices that were already playing keep their phase.
    pub fn connect(
        &mut self,
        inlets: &[Inlet],
        outlets: &[Outlet],
        channels: usize,
    ) -> Result<(), FoldlessStatus> {
        (self.mono, self.frames) = (None, outlets[0].length);
        self.inlets[..inlets.len()].copy_from_slice(inlets);
        self.outs.iter_mut().zip(outlets).for_each(|(out, outlet)| *out = outlet.samples);
        self.voices.resize_with(channels, MaybeUninit::zeroed);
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
        // SAFETY: the caller vouches for the signals, and the voices stay put until the next `connect`.
        unsafe {
            match &mut self.mono {
                Some(mono) => mono.render(),
                None => self.render_any(),
            }
        }
    }

    /// Out of line, so that a mono voice does not pay for its registers and stack.
    ///
    /// # Safety
    /// The signals last given to `connect` are still alive.
    #[inline(never)]
    unsafe fn render_any(&mut self) {
        if !self.probes.is_empty() {
            // SAFETY: the caller vouches for the signals.
            unsafe { self.probe() };
        }
        let table = self.table.as_deref().map_or(&[][..], Table::floats);
        let (inlets, frames) = (&self.inlets[..self.inlet_count.into()], self.frames as usize);
        if let [voice] = &mut self.voices[..]
            && self.is_plain
            && self.probes.is_empty()
        {
            self.mono = Mono::new(voice.as_mut_ptr(), inlets, self.outs[0], self.frames);
        }
        let block = Block { inlets, table, frames };
        // From the top down: an outlet may reuse the memory of an inlet whose channels repeat.
        for channel in (0..self.voices.len()).rev() {
            let (voice, [left, right]) = (&mut self.voices[channel], self.outs);
            let outs = [left.wrapping_add(channel * frames), right.wrapping_add(channel * frames)];
            // SAFETY: each outlet has a channel for each voice, and the caller vouches for the rest.
            unsafe { block.render(voice.as_mut_ptr(), channel, &outs[..self.outlet_count.into()]) };
        }
    }
}
