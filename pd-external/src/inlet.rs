//! The signals at an inlet and at an outlet.

use crate::sys::Float;

/// A float that is read as it is has length 1.
#[derive(Clone, Copy)]
pub struct Inlet {
    pub samples: *const Float,
    pub length: u32,
    pub channels: u32,
}

impl Inlet {
    pub const NONE: Self = Self { samples: std::ptr::null(), length: 0, channels: 1 };

    /// Past its last channel they repeat.
    #[inline(always)]
    pub fn channel(&self, channel: usize) -> *const Float {
        match channel {
            0 => self.samples,
            _ => self.samples.wrapping_add(channel % self.channels as usize * self.length as usize),
        }
    }
}

/// The signal at an outlet.
pub struct Outlet {
    pub samples: *mut Float,
    pub length: u32,
    pub rate: Float,
}
