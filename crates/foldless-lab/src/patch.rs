//! What drives an oscillator's inputs, and rendering that with the core.

use foldless::{Error, Input, InstructionSet, Kind, Oscillator, Param, Table};
use std::f64::consts::TAU;
use std::ops::Range;

/// A signal, defined at any time.
#[derive(Clone, Debug, PartialEq)]
pub enum Drive {
    /// A constant.
    Level(f64),
    /// The mean, the depth and the frequency of a sine.
    Sine(f64, f64, f64),
    /// A naive saw from -1 to 1 at this frequency.
    Ramp(f64),
    /// These samples, each held until the next; the last for ever.
    Samples(Vec<f32>),
}

impl Drive {
    /// The samples that a function gives for `0..len`.
    pub fn from_fn(len: usize, sample: impl Fn(usize) -> f64) -> Self {
        Self::Samples((0..len).map(|index| sample(index) as f32).collect())
    }

    /// An exponential sweep over `len` samples.
    pub fn sweep(from: f64, to: f64, len: usize) -> Self {
        Self::from_fn(len, |index| from * (to / from).powf(index as f64 / len as f64))
    }

    /// The value at a time in samples. A level is rounded to `f32`, as an oscillator gets it.
    pub fn at(&self, time: f64, rate: f64) -> f64 {
        match self {
            &Self::Level(level) => f64::from(level as f32),
            Self::Sine(mean, depth, freq) => mean + depth * (TAU * freq * time / rate).sin(),
            Self::Ramp(freq) => 2.0 * (freq * time / rate).rem_euclid(1.0) - 1.0,
            Self::Samples(samples) => samples[(time as usize).min(samples.len() - 1)].into(),
        }
    }

    /// Its first `len` samples.
    pub fn samples(&self, rate: f64, len: usize) -> Vec<f32> {
        (0..len).map(|index| self.at(index as f64, rate) as f32).collect()
    }
}

impl From<f64> for Drive {
    fn from(level: f64) -> Self {
        Self::Level(level)
    }
}

impl From<Vec<f32>> for Drive {
    fn from(samples: Vec<f32>) -> Self {
        Self::Samples(samples)
    }
}

/// A sample rate and the inputs that are not at their defaults.
#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    /// In Hz.
    pub rate: f64,
    /// The driven inputs. A kind ignores those it does not have.
    pub drives: Vec<(Param, Drive)>,
    /// Frames of 2048 samples for a kind that takes a table, or none.
    pub table: Vec<f32>,
}

impl Patch {
    /// A patch with this frequency.
    pub fn new(rate: f64, freq: impl Into<Drive>) -> Self {
        Self::of(rate, [(Param::Freq, freq.into())])
    }

    /// A patch with these inputs driven.
    pub fn of(rate: f64, drives: impl IntoIterator<Item = (Param, Drive)>) -> Self {
        Self { rate, drives: drives.into_iter().collect(), table: Vec::new() }
    }

    /// The same with one more input driven.
    pub fn with(mut self, param: Param, drive: impl Into<Drive>) -> Self {
        self.drives.retain(|(driven, _)| *driven != param);
        self.drives.push((param, drive.into()));
        self
    }

    /// What drives an input.
    pub fn drive(&self, param: Param) -> Drive {
        let driven = self.drives.iter().find(|(driven, _)| *driven == param);
        driven.map_or(Drive::Level(param.default_value().into()), |(_, drive)| drive.clone())
    }

    /// Whether a kind has every driven input.
    pub fn suits(&self, kind: Kind) -> bool {
        self.drives.iter().all(|(param, _)| kind.params().contains(param))
    }

    /// A kind's inputs, each held at its first value.
    pub fn constants(&self, kind: Kind) -> Vec<Input<'static>> {
        self.buffers(kind, 1).iter().map(|first| Input::Constant(first[0])).collect()
    }

    /// The first `len` samples of each of a kind's inputs.
    pub fn buffers(&self, kind: Kind, len: usize) -> Vec<Vec<f32>> {
        kind.params().iter().map(|&param| self.drive(param).samples(self.rate, len)).collect()
    }

    /// Renders in blocks of 64 on the best instruction set.
    pub fn render(&self, kind: Kind, len: usize) -> Vec<f32> {
        self.render_with(kind, len, InstructionSet::best(), || 64)
    }

    /// Renders in blocks of the lengths that `block` gives. A stereo kind gives its mono mix.
    pub fn render_with(
        &self,
        kind: Kind,
        len: usize,
        isa: InstructionSet,
        block: impl FnMut() -> usize,
    ) -> Vec<f32> {
        let table = (!self.table.is_empty())
            .then(|| Table::new(&self.table, Some(2048)).expect("whole frames"));
        let mut out = vec![0.0; len];
        self.run(kind, len, isa, block, |voice, inputs, span| match &table {
            Some(table) if kind.takes_table() => {
                voice.render(inputs, Some(table.view()), &mut [&mut out[span]])
            }
            _ => voice.process(inputs, &mut out[span]),
        });
        out
    }

    /// Renders both channels of a stereo kind, in blocks of 64.
    pub fn render_stereo(&self, kind: Kind, len: usize) -> [Vec<f32>; 2] {
        let [mut left, mut right] = [vec![0.0; len], vec![0.0; len]];
        self.run(
            kind,
            len,
            InstructionSet::best(),
            || 64,
            |voice, inputs, span| {
                voice.render(inputs, None, &mut [&mut left[span.clone()], &mut right[span]])
            },
        );
        [left, right]
    }

    /// What comes out of a kind's first output.
    pub fn render_first(&self, kind: Kind, len: usize) -> Vec<f32> {
        if kind.outputs() == 1 {
            return self.render(kind, len);
        }
        let [left, _] = self.render_stereo(kind, len);
        left
    }

    fn run(
        &self,
        kind: Kind,
        len: usize,
        isa: InstructionSet,
        mut block: impl FnMut() -> usize,
        mut render: impl FnMut(&mut Oscillator, &[Input], Range<usize>) -> Result<(), Error>,
    ) {
        let (buffers, mut start) = (self.buffers(kind, len), 0);
        let mut voice =
            Oscillator::with_instruction_set(kind, self.rate, isa).expect("a valid rate");
        while start < len {
            let end = len.min(start + block());
            let inputs: Vec<_> =
                buffers.iter().map(|all| Input::Buffer(&all[start..end])).collect();
            render(&mut voice, &inputs, start..end).expect("an input for each parameter");
            start = end;
        }
    }
}
