//! Notices when an input has stood still for so long that it can be left unread.

use super::low_pass::HISTORY;

#[derive(Clone, Debug)]
pub struct Rest {
    /// The value that fills all that is kept of the input. NaN, which nothing equals, if there is none.
    pub value: f32,
    /// NaN unless the input was last a constant.
    last: f32,
    /// For how many samples it has been that, up to 255.
    samples: u8,
}

impl Default for Rest {
    fn default() -> Self {
        Self { value: f32::NAN, last: 0.0, samples: 0 }
    }
}

impl Rest {
    /// As if it had always had this value.
    pub fn at(value: f32) -> Self {
        Self { value, last: value, samples: u8::MAX }
    }

    pub fn moving() -> Self {
        Self { value: f32::NAN, last: f32::NAN, samples: 0 }
    }

    /// Whether it was last no constant.
    #[inline(always)]
    pub fn is_moving(&self) -> bool {
        self.last.is_nan()
    }

    #[inline(always)]
    pub fn is_at(&self, value: f32) -> bool {
        value == self.value
    }

    /// Counts `len` samples of a constant, or of NaN for anything else. Returns for how many it had
    /// been that constant before.
    #[inline(always)]
    pub fn count(&mut self, last: f32, len: usize) -> u8 {
        let before = if last == self.last { self.samples } else { 0 };
        let samples = before.saturating_add(len as u8);
        let value = if usize::from(samples) >= HISTORY { last } else { f32::NAN };
        *self = Self { value, last, samples };
        before
    }
}
