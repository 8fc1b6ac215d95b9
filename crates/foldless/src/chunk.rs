//! The piece of a block that a voice renders at once.

use crate::input::Input;
use crate::signal::Signal;
use crate::{Error, simd::*};

/// The longest chunk: one bit of a `u64` for each sample.
pub(crate) const CHUNK: usize = 64;

/// What every family implements.
pub(crate) trait Render {
    /// How many inputs it reads.
    const INPUTS: usize;

    /// Renders 1 to `CHUNK` samples. Any input may be in the output, so all are read first.
    fn render<S: Simd, const FULL: bool>(&mut self, simd: S, rate: Rate, chunk: Chunk<FULL>);

    /// Renders a whole chunk from the last one's inputs, if it can do without seeing them.
    /// The shortcuts are called without the instruction set, so that they can decide first.
    #[inline(always)]
    fn try_repeat<S: Simd>(&mut self, _simd: S, _rate: Rate, _out: &mut [f32; CHUNK]) -> bool {
        false
    }

    /// The same, but for freq, which is the only input in `chunk`.
    #[inline(always)]
    fn try_with_freq<S: Simd>(&mut self, _simd: S, _rate: Rate, _chunk: Chunk<true>) -> bool {
        false
    }

    /// Restarts the cycle at the next sample.
    fn reset(&mut self);
}

/// The sample rate.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rate {
    /// Seconds a sample.
    pub period: f64,
    pub hz: f32,
}

impl PartialEq for Rate {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.period.to_bits() == other.period.to_bits()
    }
}

impl Rate {
    pub fn new(hz: f64) -> Result<Self, Error> {
        let rate = Self { period: 1.0 / hz, hz: hz as f32 };
        (1e-3..=1e9).contains(&hz).then_some(rate).ok_or(Error::SampleRate)
    }
}

/// `FULL` says that it is `CHUNK` long, which lets the compiler drop every check of its length.
pub(crate) struct Chunk<'a, const FULL: bool> {
    inputs: &'a [Input<'a>],
    /// Where the chunk starts in the block.
    offset: usize,
    out: &'a mut [f32],
}

impl<'a, const FULL: bool> Chunk<'a, FULL> {
    #[inline(always)]
    pub fn new(inputs: &'a [Input<'a>], offset: usize, out: &'a mut [f32]) -> Self {
        Self { inputs, offset, out }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        if FULL { CHUNK } else { self.out.len().min(CHUNK) }
    }

    #[inline(always)]
    pub fn out(&mut self) -> &mut [f32] {
        let len = self.len();
        &mut self.out[..len]
    }

    /// An input's value if it is constant. Pd hands a float over as a buffer of equal values.
    #[inline(always)]
    pub fn constant<S: Simd>(&self, simd: S, index: usize) -> Option<f32> {
        match self.inputs[index] {
            Input::Constant(value) => Some(value),
            _ => {
                let samples = self.samples(index)?;
                if all_equal(simd, samples) { Some(samples[0]) } else { None }
            }
        }
    }

    /// Whether an input is a buffer whose ends differ.
    #[inline(always)]
    pub fn plainly_varies(&self, index: usize) -> bool {
        self.samples(index).is_some_and(ends_differ)
    }

    /// An input in its cheapest form.
    #[inline(always)]
    pub fn signal<S: Simd>(&self, simd: S, index: usize) -> Signal<'_> {
        self.signal_given(index, self.constant(simd, index))
    }

    /// The same, given what `constant` makes of it.
    #[inline(always)]
    pub fn signal_given(&self, index: usize, constant: Option<f32>) -> Signal<'_> {
        let level = Signal::default();
        if let Some(start) = constant {
            Signal { start, ..level }
        } else if let Input::Ramp { start, step } = self.inputs[index] {
            Signal { start, step, offset: self.offset as f32, ..level }
        } else {
            Signal { samples: self.samples(index).unwrap_or_default(), ..level }
        }
    }

    #[inline(always)]
    fn samples(&self, index: usize) -> Option<&[f32]> {
        match self.inputs[index] {
            Input::Buffer(samples) => Some(&samples[self.offset..self.offset + self.len()]),
            Input::InPlace => Some(&self.out[..self.len()]),
            _ => None,
        }
    }

    /// Stores the samples from `at` on, as many as the chunk has room for.
    #[inline(always)]
    pub fn write<S: Simd>(&mut self, at: usize, vector: Floats<S>) {
        match self.out().get_mut(at..at + LANES) {
            Some(whole) => vector.store_slice(whole),
            None => write_end(&mut self.out[at..], vector.to_array()),
        }
    }
}

#[cold]
fn write_end(out: &mut [f32], values: [f32; LANES]) {
    out.iter_mut().zip(values).for_each(|(sample, value)| *sample = value);
}

#[inline(always)]
fn ends_differ(samples: &[f32]) -> bool {
    samples[0].to_bits() != samples[samples.len() - 1].to_bits()
}

#[inline(always)]
fn all_equal<S: Simd>(simd: S, samples: &[f32]) -> bool {
    if ends_differ(samples) {
        return false;
    }
    let first = samples[0].to_bits();
    let Ok(whole) = <&[f32; CHUNK]>::try_from(samples) else {
        return samples.iter().all(|sample| sample.to_bits() == first);
    };
    let mut differences = Ints::splat(simd, 0);
    for at in vectors(CHUNK) {
        differences |= load::<S, Floats<S>>(simd, whole, at).bitcast::<Ints<S>>() ^ first as i32;
    }
    differences.simd_eq(0).all_true()
}
