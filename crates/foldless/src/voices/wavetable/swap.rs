//! Goes from one table to another with no click. The old one may be gone by then, so it is not
//! read: the jump in the output is taken back, and let in again slowly.

use crate::inputs::rate::Rate;
use crate::simd::number::Number;
use crate::tables::prepared::TableView;

const SECONDS: f32 = 0.005;

#[derive(Clone, Debug, Default)]
pub struct Swap {
    /// Of the table that it played last, and the last sample of the output.
    last: Option<(u32, f32)>,
    jump: f32,
    /// How much of the fade is left.
    left: f32,
}

impl Swap {
    #[inline(always)]
    pub fn has_played(&self) -> bool {
        self.last.is_some()
    }

    #[inline(always)]
    pub fn is_new(&self, table: &TableView) -> bool {
        self.last.is_none_or(|(stamp, _)| stamp != table.stamp())
    }

    /// Takes a chunk of 1 sample or more that was played from this table.
    #[inline(always)]
    pub fn smooth(&mut self, rate: Rate, table: &TableView, out: &mut [f32]) {
        if let Some((_, sample)) = self.last.filter(|_| self.is_new(table)) {
            (self.jump, self.left) = (out[0] - sample, 1.0);
        }
        if self.left > 0.0 {
            for sample in &mut *out {
                *sample -= self.jump * self.left.smooth_step();
                self.left = (self.left - rate.period as f32 / SECONDS).max(0.0);
            }
        }
        self.last = out.last().map(|&sample| (table.stamp(), sample));
    }
}
