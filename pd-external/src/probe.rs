//! Finds out which inlets have no signal connected, in a Pd older than 0.54.
//!
//! Such a Pd does not say: it copies the inlet's float into a block, which would have to be scanned
//! every time. So the float is swapped for a mark, for one block. If the mark turns up in the
//! block, nothing is connected, and the float can be read directly until the next `dsp` call.

use crate::inlet::Inlet;
use crate::sys::Float;

/// A NaN that no arithmetic makes.
const MARK: Float = Float::from_bits(Float::NAN.to_bits() | 0x1_f01d);

/// An inlet that is not yet known to be connected or not.
pub struct Probe {
    index: usize,
    /// Where Pd keeps the inlet's float.
    float: *mut Float,
    /// The float that the mark stands in for.
    saved: Float,
}

impl Probe {
    pub fn new(index: usize, float: *mut Float) -> Self {
        Self { index, float, saved: 0.0 }
    }

    /// Puts the float back, unless a newer one has replaced the mark. Says whether it did.
    ///
    /// # Safety
    /// The object is still alive.
    pub unsafe fn unmark(&self) -> bool {
        // SAFETY: the float lives as long as its object, and Pd runs one method at a time.
        let float = unsafe { &mut *self.float };
        let marked = is_mark(*float);
        if marked {
            *float = self.saved;
        }
        marked
    }

    /// To be called before each block is rendered, until it returns `true`.
    ///
    /// # Safety
    /// The object and the inlets' signals are still alive.
    pub unsafe fn settle(&mut self, inlets: &mut [Inlet]) -> bool {
        let Some(inlet) = inlets.get_mut(self.index) else {
            return true;
        };
        // SAFETY: the caller vouches for the float, and for the signal, which has a first sample.
        unsafe {
            if !self.unmark() {
                self.saved = self.float.replace(MARK);
                return false;
            }
            if is_mark(*inlet.samples) {
                (inlet.samples, inlet.length) = (self.float, 1);
            }
        }
        true
    }
}

fn is_mark(float: Float) -> bool {
    float.to_bits() == MARK.to_bits()
}
