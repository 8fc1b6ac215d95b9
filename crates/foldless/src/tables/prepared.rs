//! A prepared table: plain floats, so that it can live in a host's buffer.
//!
//! After a header come the frames, and then a mark. A frame is a *row* for each *rank*, with more
//! partials from one to the next: 1, 1, 2, 3, 4, 6, 8, 12 and so on, eight times oversampled.
//! Every second one is a *level*: level k has rank 2k, and 2^k partials.

use super::error::{LONGEST_FRAME, MOST_FRAMES};

/// The shortest row has this many samples, which is enough for the levels up to `SHORT_LEVELS`.
pub const SHORTEST: usize = 256;
pub const SHORT_LEVELS: usize = 5;
/// A row repeats this many samples, so that four can be read from any place in the cycle.
pub const GUARD: usize = 4;

/// A table's samples are clipped to this, so that no sum of them can overflow.
pub const LOUDEST: f32 = 1e6;

/// The header is this mark, the number of frames, their size, and a stamp. The mark changes with the
/// layout. All are small, in case they are played.
const MARK: f32 = 1.234_569e-4;
/// A count over this, plus a half, has the count in its low bits.
const COUNT_SCALE: f32 = 16_777_216.0;
pub const HEADER: usize = 4;

/// Where a row lies in its frame. It starts a sample before the cycle does.
#[derive(Clone, Copy)]
pub struct Row {
    pub start: usize,
    /// Of one cycle: 2^k or 3 × 2^k.
    pub length: usize,
    pub partials: usize,
}

impl Row {
    #[inline(always)]
    pub const fn of(rank: usize) -> Self {
        let partials = (2 + rank % 2) << (rank / 2) >> 1;
        let (short, length) = match rank {
            _ if rank < 2 * SHORT_LEVELS => (rank, SHORTEST),
            _ => (2 * SHORT_LEVELS, 8 * partials),
        };
        // The long rows before it add up to this many times its length, less a constant.
        let long =
            if rank.is_multiple_of(2) || rank == short { length * 5 / 2 } else { length * 7 / 3 };
        Self { start: rank * GUARD + short * SHORTEST + long - SHORTEST * 5 / 2, length, partials }
    }

    const fn end(self) -> usize {
        self.start + self.length + GUARD
    }
}

static ROWS: [Row; top_rank(LONGEST_FRAME) + 1] = {
    let (mut rows, mut rank) = ([Row::of(0); _], 0);
    while rank < rows.len() {
        (rows[rank], rank) = (Row::of(rank), rank + 1);
    }
    rows
};

/// The rank of the row that has all partials of a frame of this size.
#[inline(always)]
pub const fn top_rank(frame_size: usize) -> usize {
    // A float's exponent is quicker to find than an integer's highest bit.
    2 * ((((frame_size & !1) as i32 - 1) as f32).to_bits() as usize / (1 << 23) - 127)
}

/// How many floats a frame takes...
#[inline(always)]
pub const fn stride(frame_size: usize) -> usize {
    ROWS[top_rank(frame_size)].end()
}

/// ...and a table.
#[inline(always)]
pub const fn size(frames: usize, frame_size: usize) -> usize {
    HEADER + frames * stride(frame_size) + 1
}

/// Marks floats of the right [`size`] as a table. `stamp` tells it from others.
pub fn seal(floats: &mut [f32], frames: usize, frame_size: usize, stamp: u32) {
    let [frames, frame_size] = [frames, frame_size].map(|count| count as f32 / COUNT_SCALE);
    floats[..HEADER].copy_from_slice(&[MARK, frames, frame_size, (stamp >> 8 | 1) as f32 * 1e-11]);
    floats[floats.len() - 1] = MARK;
}

/// A prepared wavetable that is borrowed, for [`Oscillator::render`](crate::Oscillator::render).
#[derive(Clone, Copy, Debug)]
pub struct TableView<'a> {
    samples: &'a [f32],
    frames: u32,
    frame_size: u32,
    stride: u32,
    top_rank: u32,
    stamp: u32,
}

static SINE: [f32; stride(2)] = table!("sine");

impl<'a> TableView<'a> {
    /// One frame of a sine.
    pub const SINE: TableView<'static> = TableView {
        samples: &SINE,
        frames: 1,
        frame_size: 2,
        stride: stride(2) as u32,
        top_rank: 0,
        stamp: 0,
    };

    /// The table in a copy of [`Table::as_floats`](crate::Table::as_floats), if that is what these
    /// are. It takes no time to speak of, and whatever the floats hold, rendering them is safe.
    #[inline(always)]
    pub fn new(floats: &'a [f32]) -> Option<Self> {
        let &[MARK, frames, frame_size, stamp, ref samples @ .., MARK] = floats else {
            return None;
        };
        let [frames, frame_size] = [frames, frame_size]
            .map(|count| (count + 0.5).to_bits().wrapping_sub(0.5f32.to_bits()) as usize);
        let sound =
            (1..=MOST_FRAMES).contains(&frames) && (2..=LONGEST_FRAME).contains(&frame_size);
        (sound && floats.len() == size(frames, frame_size)).then(|| Self {
            samples,
            frames: frames as u32,
            frame_size: frame_size as u32,
            stride: stride(frame_size) as u32,
            top_rank: top_rank(frame_size) as u32,
            stamp: stamp.to_bits(),
        })
    }

    /// How many frames it has.
    #[inline]
    pub fn frames(self) -> usize {
        self.frames as usize
    }

    /// How many samples each had.
    pub fn frame_size(self) -> usize {
        self.frame_size as usize
    }

    #[inline(always)]
    pub(crate) fn top_rank(self) -> usize {
        self.top_rank as usize
    }

    #[inline(always)]
    pub(crate) fn stamp(self) -> u32 {
        self.stamp
    }

    #[inline(always)]
    pub(crate) fn stride(self) -> usize {
        self.stride as usize
    }

    /// The row of this rank, or the last.
    #[inline(always)]
    pub(crate) fn row(self, rank: usize) -> Row {
        ROWS[rank.min(self.top_rank()).min(ROWS.len() - 1)]
    }

    /// The samples, and the same a frame further on if there is one.
    #[inline(always)]
    pub(crate) fn frames_and_next(self) -> [&'a [f32]; 2] {
        let next = &self.samples[if self.frames > 1 { self.stride() } else { 0 }..];
        [&self.samples[..next.len()], next]
    }
}
