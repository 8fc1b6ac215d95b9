//! Notices when an input has stood still for so long that it can be left unread.

use super::low_pass::HISTORY;

#[derive(Clone, Debug, Default)]
pub struct Rest {
    /// NaN unless the input was last a constant.
    last: f32,
    /// For how many samples it has been that, up to 255.
    samples: u8,
}

impl Rest {
    /// As if it had always had this value.
    pub fn at(value: f32) -> Self {
        Self { last: value, samples: u8::MAX }
    }

    /// The value that fills all that is kept of the input. NaN, which nothing equals, if there is none.
    #[inline(always)]
    pub fn value(&self) -> f32 {
        if self.is_at(self.last) { self.last } else { f32::NAN }
    }

    #[inline(always)]
    pub fn is_at(&self, value: f32) -> bool {
        value == self.last && usize::from(self.samples) >= HISTORY
    }

    /// Counts `len` samples of a constant, or of NaN for anything else. Returns for how many it had
    /// been that constant before.
    #[inline(always)]
    pub fn count(&mut self, value: f32, len: usize) -> u8 {
        let before = if value == self.last { self.samples } else { 0 };
        *self = Self { last: value, samples: before.saturating_add(len as u8) };
        before
    }
}
