//! A prepared table: plain floats, so that it can live in a host's buffer.
//!
//! After a header come the frames, and then a mark. A frame is one row for each *level*. Level k has
//! the first 2^k partials, eight times oversampled, as the weights of a cubic B-spline.

use super::error::MOST_FRAMES;

/// The shortest row has 2^this samples, which is enough for the levels up to `SHORT_LEVELS`.
pub const SHORTEST_BITS: u32 = 10;
pub const SHORT_LEVELS: usize = 6;
/// A row repeats this many samples, so that four can be read from any place in the cycle.
pub const GUARD: usize = 4;
const MOST_LEVELS: usize = 14;

/// A table's samples are clipped to this, so that no sum of them can overflow.
pub const LOUDEST: f32 = 1e6;

/// It changes with the layout. Like the counts after it, it is small, in case it is played.
const MARK: f32 = 1.234_567e-4;
const COUNT_SCALE: f32 = 65_536.0;
pub const HEADER: usize = 4;

pub const fn row_length(level: usize) -> usize {
    1 << (SHORTEST_BITS as usize + level.saturating_sub(SHORT_LEVELS))
}

/// Where a level starts in its frame.
pub const fn row_start(level: usize) -> usize {
    let short = if level < SHORT_LEVELS { level } else { SHORT_LEVELS };
    level * GUARD + (short << SHORTEST_BITS) + row_length(level) - row_length(0)
}

/// How many floats a table takes.
pub const fn size(frames: usize, levels: usize) -> usize {
    HEADER + frames * row_start(levels) + 1
}

/// Marks floats of the right [`size`] as a table.
pub fn seal(floats: &mut [f32], frames: usize, levels: usize) {
    floats[..3].copy_from_slice(&[MARK, frames as f32 / COUNT_SCALE, levels as f32 / COUNT_SCALE]);
    floats[floats.len() - 1] = MARK;
}

/// A prepared wavetable that is borrowed, for [`Oscillator::render`](crate::Oscillator::render).
#[derive(Clone, Copy, Debug)]
pub struct TableView<'a> {
    samples: &'a [f32],
    frames: usize,
    levels: usize,
}

static SINE: [f32; row_start(1)] = table!("sine");

impl<'a> TableView<'a> {
    /// One frame of a sine.
    pub const SINE: TableView<'static> = TableView { samples: &SINE, frames: 1, levels: 1 };

    /// The table in a copy of [`Table::as_floats`](crate::Table::as_floats), if that is what these
    /// are. It takes no time to speak of, and whatever the floats hold, rendering them is safe.
    #[inline]
    pub fn new(floats: &'a [f32]) -> Option<Self> {
        let &[MARK, frames, levels, _, ref samples @ .., MARK] = floats else {
            return None;
        };
        let [frames, levels] = [frames, levels].map(|count| (count * COUNT_SCALE) as usize);
        let sound = (1..=MOST_FRAMES).contains(&frames) && (1..=MOST_LEVELS).contains(&levels);
        (sound && floats.len() == size(frames, levels)).then_some(Self { samples, frames, levels })
    }

    /// How many frames it has.
    pub fn frames(self) -> usize {
        self.frames
    }

    pub(crate) fn levels(self) -> usize {
        self.levels
    }

    /// The samples, and the same a frame further on if there is one.
    #[inline(always)]
    pub(crate) fn frames_and_next(self) -> [&'a [f32]; 2] {
        let next = &self.samples[if self.frames > 1 { self.frame_stride() } else { 0 }..];
        [&self.samples[..next.len()], next]
    }

    #[inline(always)]
    pub(crate) fn frame_stride(self) -> usize {
        row_start(self.levels)
    }
}
