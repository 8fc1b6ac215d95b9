//! The signal at an inlet.

use crate::sys::Float;

/// A float that is read as it is has length 1.
pub struct Inlet {
    pub samples: *const Float,
    pub length: usize,
    pub channels: usize,
}

impl Inlet {
    /// Past its last channel they repeat.
    #[inline(always)]
    pub fn channel(&self, channel: usize) -> *const Float {
        let channel = if channel < self.channels { channel } else { channel % self.channels };
        self.samples.wrapping_add(channel * self.length)
    }
}
