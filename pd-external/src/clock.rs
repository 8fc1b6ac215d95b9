//! Pd's timers.

use crate::sys::{self, _clock, untyped};

pub struct Clock(*mut _clock);

/// Sets a clock that is another's.
#[derive(Clone, Copy, PartialEq)]
pub struct Alarm(*mut _clock);

impl Clock {
    /// # Safety
    /// `tick` may be called with `owner`, on Pd's main thread, for as long as the clock lives.
    pub unsafe fn new<T>(owner: *const T, tick: unsafe extern "C" fn(*mut T)) -> Self {
        // SAFETY: the caller's promise is the one needed.
        Self(unsafe { sys::clock_new(owner.cast_mut().cast(), untyped!(tick)) })
    }

    /// With 0, it ticks before the next block.
    pub fn delay(&self, milliseconds: f64) {
        // SAFETY: the clock is alive.
        unsafe { sys::clock_delay(self.0, milliseconds) }
    }

    pub fn alarm(&self) -> Alarm {
        Alarm(self.0)
    }
}

impl Drop for Clock {
    fn drop(&mut self) {
        // SAFETY: it is freed only here.
        unsafe { sys::clock_free(self.0) }
    }
}

impl Alarm {
    /// Has the clock tick before the next block.
    ///
    /// # Safety
    /// The clock is alive.
    pub unsafe fn ring(self) {
        // SAFETY: the caller's promise is the one needed.
        unsafe { sys::clock_delay(self.0, 0.0) }
    }
}
