//! Keeps a copy of an array, and notices when the array is no longer the same. Pd sends no notice of that.

use crate::pd::Name;
use crate::sys::t_word;
use std::sync::Arc;

/// A glance takes in an array of one cycle whole...
const LONGEST_CYCLE: usize = 16_387;
/// ...and this many of them any other.
const GLANCES: usize = 24;

/// A table's most, and guard points.
const MOST_POINTS: usize = (1 << 22) + 3;

#[derive(Default)]
pub struct Watch {
    /// None if there was no such array.
    pub values: Option<Arc<Vec<f32>>>,
    /// Where the next glance starts.
    next: usize,
}

fn value(word: &t_word) -> f32 {
    // SAFETY: these are the words of an array of floats.
    unsafe { word.w_float as _ }
}

/// With no early exit, so that it is done in vectors.
fn differ(words: &[t_word], values: &[f32]) -> bool {
    words
        .iter()
        .zip(values)
        .fold(0, |bits, (word, kept)| bits | value(word).to_bits() ^ kept.to_bits())
        != 0
}

impl Watch {
    /// Whether a bounded part of the array has changed: another part each time.
    pub fn glance(&mut self, name: Name) -> bool {
        let changed = |words: &[t_word]| {
            let Some(values) = self.values.as_ref().filter(|values| values.len() == words.len())
            else {
                return words.len() <= MOST_POINTS;
            };
            let start = if self.next < words.len() { self.next } else { 0 };
            let parts = if words.len() <= LONGEST_CYCLE { 1 } else { GLANCES };
            self.next = words.len().min(start + words.len().div_ceil(parts));
            differ(&words[start..self.next], &values[start..self.next])
        };
        // Otherwise Pd may warn that the name is taken twice, at every glance.
        name.is_one_array_alone() && name.with_array(changed) == Some(true)
    }

    /// Copies the array if it has changed, and says whether it had.
    pub fn look(&mut self, name: Name) -> Result<bool, String> {
        let old = self.values.take();
        let copy = |words: &[t_word]| {
            if let Some(old) = old.filter(|old| old.len() == words.len() && !differ(words, old)) {
                return Ok((old, false));
            }
            if words.len() > MOST_POINTS {
                return Err(format!(
                    "it has {} samples, and a table has at most {}",
                    words.len(),
                    MOST_POINTS - 3
                ));
            }
            let mut values = Vec::new();
            values
                .try_reserve_exact(words.len())
                .map_err(|_| "there is not enough memory for it")?;
            values.extend(words.iter().map(value));
            Ok((Arc::new(values), true))
        };
        let (values, changed) = name.with_array(copy).ok_or("no such array")??;
        self.values = Some(values);
        Ok(changed)
    }
}
