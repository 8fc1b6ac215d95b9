//! The public face of a voice.

use crate::catalogue::{AnyVoice, Kind};
use crate::inputs::block::{check, for_each_chunk};
use crate::inputs::chunk::Chunk;
use crate::inputs::error::Error;
use crate::inputs::input::{Input, sane};
use crate::inputs::param::Control;
use crate::inputs::rate::Rate;
use crate::inputs::signal::{CHUNK, Signal};
use crate::phase::master::Wraps;
use crate::simd::isa::InstructionSet;
use crate::tables::prepared::TableView;
use crate::voices::voice::Context;

/// One voice. It is plain data: under 4 KiB, with nothing on the heap.
#[derive(Clone, Debug)]
#[repr(C)] // What each block needs comes first, to share a cache line.
pub struct Oscillator {
    context: Context,
    kind: Kind,
    wraps: Wraps,
    /// A control-rate master's two values before the last, to tell a ramp by.
    master: [f32; 2],
    voice: AnyVoice,
}

impl Oscillator {
    /// A voice at the start of its cycle, on the [best](InstructionSet::best) instruction set.
    #[inline]
    pub fn new(kind: Kind, sample_rate: f64) -> Result<Self, Error> {
        Self::with_instruction_set(kind, sample_rate, InstructionSet::best())
    }

    /// A voice on a chosen instruction set. All of them give the same output, to 1e-4, unless it is
    /// chaos: a shaper under huge input, or feedback past 2.
    #[inline(never)] // Inlined, it builds the voice aside and copies it.
    pub fn with_instruction_set(
        kind: Kind,
        sample_rate: f64,
        isa: InstructionSet,
    ) -> Result<Self, Error> {
        let rate = Rate::new(sample_rate).ok_or(Error::SampleRate)?;
        Ok(Self {
            kind,
            context: Context { rate, isa },
            wraps: Wraps::default(),
            master: [0.0; 2],
            voice: AnyVoice::new(kind),
        })
    }

    /// Which oscillator this is.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Changes the sample rate and keeps the phase.
    pub fn set_sample_rate(&mut self, sample_rate: f64) -> Result<(), Error> {
        self.context.rate = Rate::new(sample_rate).ok_or(Error::SampleRate)?;
        Ok(())
    }

    /// Restarts the cycle at the next sample. Kinds with a sync input anti-alias the jump.
    /// [`Voices`](crate::Param::Voices) and [`Seed`](crate::Param::Seed) are read again.
    pub fn reset(&mut self) {
        self.voice.reset();
    }

    /// The input for a block of `len` samples from a control-rate signal that goes from `last` to
    /// `next`, as [`Kind::control`] says for input `index`. A trigger or the jump of a ramp
    /// at sync restarts the cycle.
    #[inline]
    pub fn follow_control(
        &mut self,
        index: usize,
        last: f32,
        next: f32,
        len: usize,
    ) -> Result<Input<'static>, Error> {
        let control = self.kind.control(index).ok_or(Error::InputCount)?;
        if control == Control::Trigger {
            let ([oldest, older], last, next) = (self.master, sane(last), sane(next));
            self.master = [older, last];
            // A ramp that lands on 0 fires as it leaves it.
            let wraps = self.wraps.time([oldest, older, last, next]).is_some() && next != 0.0;
            if wraps || control.fires(last, next) {
                self.voice.restart();
            }
        }
        Ok(control.input(last, next, len))
    }

    /// Renders `out.len()` samples from one input for each of [`Kind::params`]. A stereo kind gives
    /// the mean of its channels, and one that takes a table a sine.
    ///
    /// On an error the output is silent and the voice does not advance.
    pub fn process(&mut self, inputs: &[Input], out: &mut [f32]) -> Result<(), Error> {
        check(inputs, self.kind.params().len(), out.len()).inspect_err(|_| out.fill(0.0))?;
        for_each_chunk::<{ Kind::MAX_INPUTS }>(inputs, out, |signals, out| {
            self.process_chunk(signals, out)
        });
        Ok(())
    }

    /// As [`process`](Self::process), with a buffer for each of the kind's [outputs](Kind::outputs),
    /// and with a table if it [takes one](Kind::takes_table). An input in place is in the first.
    pub fn render(
        &mut self,
        inputs: &[Input],
        table: Option<TableView>,
        outs: &mut [&mut [f32]],
    ) -> Result<(), Error> {
        let len = outs.first().map_or(0, |out| out.len());
        let fits = outs.len() == self.kind.outputs() && outs.iter().all(|out| out.len() == len);
        let checked =
            if fits { check(inputs, self.kind.params().len(), len) } else { Err(Error::Outputs) };
        checked.inspect_err(|_| outs.iter_mut().for_each(|out| out.fill(0.0)))?;
        let (first, rest) = outs.split_first_mut().ok_or(Error::Outputs)?;
        let mut seconds = rest.iter_mut().flat_map(|second| second.chunks_mut(CHUNK));
        for_each_chunk::<{ Kind::MAX_INPUTS }>(inputs, first, |signals, first| {
            self.render_chunk(
                signals,
                table.as_ref().unwrap_or(&TableView::SINE),
                [first, seconds.next().unwrap_or_default()],
            );
        });
        Ok(())
    }

    /// One chunk of [`process`](Self::process). The C ABI cuts its blocks up itself.
    #[doc(hidden)]
    #[inline]
    pub fn process_chunk(&mut self, signals: &[Signal], out: &mut [f32]) {
        self.voice.render(&self.context, Chunk(signals), out);
    }

    /// One chunk of [`render`](Self::render). In mono the second output is empty.
    #[doc(hidden)]
    #[inline]
    pub fn render_chunk(&mut self, signals: &[Signal], table: &TableView, outs: [&mut [f32]; 2]) {
        if self.kind.outputs() == 1 && !self.kind.takes_table() {
            return self.process_chunk(signals, outs[0]);
        }
        self.voice.render_whole(&self.context, &Chunk(signals), table, outs);
    }

    /// Renders from the same constants as in the last block, or does nothing and returns `false`.
    /// [`process`](Self::process) gives the same samples, and sees for itself that nothing moves.
    #[inline]
    #[must_use]
    pub fn try_repeat(&mut self, out: &mut [f32]) -> bool {
        self.try_repeat_but(None, out)
    }

    /// The same, but the first input may be a new constant. For the C ABI.
    #[doc(hidden)]
    #[inline]
    pub fn try_repeat_but(&mut self, first: Option<f32>, out: &mut [f32]) -> bool {
        self.voice.try_repeat(&self.context, first, out)
    }

    /// The same for a chunk in which the first input may move. For the C ABI.
    #[doc(hidden)]
    #[inline]
    pub fn try_chunk_with(&mut self, first: &Signal, out: &mut [f32]) -> bool {
        match first.is_constant() {
            true => self.try_repeat_but(Some(first.start), out),
            false => self.voice.try_follow(&self.context, first, out),
        }
    }

    /// As [`try_repeat`](Self::try_repeat), but freq may change. Every other input must be the same
    /// constant as in the last block. It is no faster than `process`.
    #[must_use]
    pub fn try_with_freq(&mut self, freq: Input, out: &mut [f32]) -> bool {
        let held = self.voice.held_inputs().filter(|_| check(&[freq], 1, out.len()).is_ok());
        held.map(|held| held.map(Input::Constant)).is_some_and(|[a, b, c]| {
            self.process(&[freq, a, b, c][..self.kind.params().len()], out).is_ok()
        })
    }
}
