//! The public face of a voice.

use crate::catalogue::{Kind, Voice};
use crate::chunk::Rate;
use crate::{Error, Input, InstructionSet};

/// One voice. It is plain data: under 1 KiB, with nothing on the heap.
#[derive(Clone, Debug)]
#[repr(C)] // What each block needs comes first, to share a cache line.
pub struct Oscillator {
    rate: Rate,
    kind: Kind,
    isa: InstructionSet,
    voice: Voice,
}

impl Oscillator {
    /// A voice at the start of its cycle, on the [best](InstructionSet::best) instruction set.
    pub fn new(kind: Kind, sample_rate: f64) -> Result<Self, Error> {
        Self::with_instruction_set(kind, sample_rate, InstructionSet::best())
    }

    /// A voice on a chosen instruction set. All of them give the same output, to 1e-4.
    pub fn with_instruction_set(
        kind: Kind,
        sample_rate: f64,
        isa: InstructionSet,
    ) -> Result<Self, Error> {
        let (rate, voice) = (Rate::new(sample_rate)?, Voice::new(kind));
        Ok(Self { kind, isa, rate, voice })
    }

    /// Which oscillator this is.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Changes the sample rate and keeps the phase.
    pub fn set_sample_rate(&mut self, sample_rate: f64) -> Result<(), Error> {
        self.rate = Rate::new(sample_rate)?;
        Ok(())
    }

    /// Restarts the cycle at the next sample. Kinds with a sync input anti-alias the jump.
    pub fn reset(&mut self) {
        self.voice.reset();
    }

    /// Renders `out.len()` samples from one input for each of [`Kind::params`].
    ///
    /// On an error the output is silent and the voice does not advance.
    #[inline]
    pub fn process(&mut self, inputs: &[Input], out: &mut [f32]) -> Result<(), Error> {
        self.voice.render(self.isa, self.rate, inputs, out)
    }

    /// A shortcut for a caller that knows every input to be the same constant as in the last block.
    ///
    /// It either renders just what [`process`](Self::process) would, with less overhead, or does
    /// nothing and returns `false`; then call that. At present it takes blocks of 64 from the
    /// MinBlep, PolyBlep and Ptr families, where reading the inputs is a third of the cost.
    #[inline]
    #[must_use]
    pub fn try_repeat(&mut self, out: &mut [f32]) -> bool {
        out.try_into().is_ok_and(|out| self.voice.try_repeat(self.isa, self.rate, out))
    }

    /// As [`try_repeat`](Self::try_repeat), but freq may change: for vibrato, glides and FM.
    /// Every other input must be the same constant as in the last block.
    #[inline]
    #[must_use]
    pub fn try_with_freq(&mut self, freq: Input, out: &mut [f32]) -> bool {
        out.try_into().is_ok_and(|out| self.voice.try_with_freq(self.isa, self.rate, &freq, out))
    }
}
