//! A table that owns its memory.

use super::error::TableError;
use super::framing::{self, GUARD_POINTS, Hint};
use super::prepared::TableView;
use super::{file, guess, levels};
use std::fs::{self, File};
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

/// A wavetable, prepared for [`Kind::WavetableOsc`](crate::Kind::WavetableOsc): 1 to 1024 frames of
/// 2 to 16384 samples, each one cycle, and 2^22 samples at most.
///
/// Make it off the audio thread. Any number of voices can then share it, at any sample rate.
///
/// ```
/// use foldless::{Input, Kind, Oscillator, Table};
///
/// let table = Table::new(&[0.5, 0.5, 0.5, 0.5, -0.25, -0.25, -0.25, -0.25], Some(4))?;
/// let [freq, phase, pos, sync] = [220.0, 0.0, 1.0, 0.0].map(Input::Constant);
/// let mut block = [0.0; 64];
/// let mut voice = Oscillator::new(Kind::WavetableOsc, 48_000.0)?;
/// voice.render(&[freq, phase, pos, sync], Some(table.view()), &mut [&mut block])?;
/// assert!((block[63] + 0.25).abs() < 1e-5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    floats: Vec<f32>,
    guessed: bool,
    notes: Vec<String>,
}

impl Table {
    /// From frames that follow each other. A NaN or infinite sample is read as 0.
    ///
    /// With no `frame_size` it is guessed: from how alike the frames would be, where that is clear.
    /// Otherwise 16384 samples are frames of 256, another multiple of 2048 is frames of 2048, and up to
    /// 8192 are one cycle. Samples after the last whole frame are left out.
    pub fn new(samples: &[f32], frame_size: Option<usize>) -> Result<Self, TableError> {
        Self::framed(samples, frame_size.map_or(Hint::None, Hint::Stated))
    }

    fn framed(samples: &[f32], hint: Hint) -> Result<Self, TableError> {
        let length = framing::check_length(samples.len() as u64)?;
        let (frame_size, guessed) = match hint {
            Hint::Stated(size) | Hint::OneShot(size) => (size, false),
            Hint::WholeLoop(size @ ..=2048) => (size, false),
            Hint::WholeLoop(size) => (guess::frame_size(samples, Some(size))?, true),
            Hint::None => (guess::frame_size(samples, None)?, true),
        };
        let (whole, mut notes) = (framing::whole_frames(samples, frame_size)?, Vec::new());
        if let Hint::OneShot(_) = hint {
            notes.push("it is marked as a one-shot sample, but plays as a table".into());
        }
        if length - whole.len() > GUARD_POINTS {
            notes.push(format!(
                "its last {} samples are not a whole frame of {frame_size}, and are left out",
                length - whole.len()
            ));
        }
        let floats = levels::prepare(whole, whole.len().div_ceil(frame_size), frame_size)?;
        Ok(Self { floats, guessed, notes })
    }

    /// From the first channel of a WAV or .wt file. With no `frame_size` it is the one that the file
    /// states, or else a guess as for [`new`](Self::new).
    pub fn read(path: impl AsRef<Path>, frame_size: Option<usize>) -> Result<Self, TableError> {
        // Opening a pipe or a device could wait for ever.
        if !fs::metadata(&path)?.is_file() {
            return Err(io::Error::other("not a file").into());
        }
        Self::from_reader(File::open(path)?, frame_size)
    }

    /// The same from a file's contents.
    pub fn from_bytes(bytes: &[u8], frame_size: Option<usize>) -> Result<Self, TableError> {
        Self::from_reader(Cursor::new(bytes), frame_size)
    }

    fn from_reader(
        reader: impl Read + Seek,
        frame_size: Option<usize>,
    ) -> Result<Self, TableError> {
        let (samples, hint) = file::read(reader)?;
        Self::framed(&samples, frame_size.map_or(hint, Hint::Stated))
    }

    /// What a voice renders from.
    pub fn view(&self) -> TableView<'_> {
        TableView::new(&self.floats).unwrap_or(TableView::SINE)
    }

    /// The prepared table, to copy into a host's own memory for [`TableView::new`]. Its layout may
    /// change with any release, so do not save it.
    pub fn as_floats(&self) -> &[f32] {
        &self.floats
    }

    /// How many frames it has.
    pub fn frames(&self) -> usize {
        self.view().frames()
    }

    /// How many samples each had.
    pub fn frame_size(&self) -> usize {
        self.view().frame_size()
    }

    /// Whether that was a guess, which a user should hear of.
    pub fn frame_size_is_a_guess(&self) -> bool {
        self.guessed
    }

    /// Anything else that a user should hear of, such as samples that were left out.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
