//! Chooses between the direct and the modulated path, and fades from one to the other.
//!
//! The fade comes before the paths' filters. Those are alike in the band, so their sum has no seam.

use super::motion::LATE;

/// How much of the fade a sample takes. Going in, it must be over before the modulation is heard.
const GOING_IN: f32 = 1.0 / 8.0;
const COMING_BACK: f32 = -1.0 / 64.0;

/// The inputs must have been calm for this many samples, so that no earlier one is still heard.
const SETTLING: u8 = 64;

/// Past these shares a path's filter has rung out.
const ALL_DIRECT: f32 = COMING_BACK * 40.0;
const ALL_MODULATED: f32 = 1.0 + GOING_IN * 40.0;

/// The direct path is heard only once its first samples have waited their turn.
const RETURNING: f32 = 1.0 - COMING_BACK * LATE as f32;

#[derive(Clone, Copy)]
pub enum Paths {
    Direct,
    Modulated,
    /// The modulated path's share is this ramp, within 0..=1.
    Both {
        start: f32,
        step: f32,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Route {
    share: f32,
    calm_for: u8,
}

impl Route {
    /// As if the inputs had always been calm, or never.
    pub fn settled(calm: bool) -> Self {
        Self { share: if calm { ALL_DIRECT } else { ALL_MODULATED }, calm_for: u8::MAX }
    }

    #[inline(always)]
    pub fn is_all_modulated(&self) -> bool {
        self.share >= ALL_MODULATED
    }

    /// For the next `len` samples.
    #[inline(always)]
    pub fn next(&mut self, calm: bool, len: usize) -> Paths {
        let direct = calm && self.calm_for >= SETTLING;
        self.calm_for = if calm { self.calm_for.saturating_add(len as u8) } else { 0 };
        let (start, step) = match direct {
            true if self.share <= ALL_DIRECT => return Paths::Direct,
            false if self.is_all_modulated() => return Paths::Modulated,
            true => (self.share.min(RETURNING), COMING_BACK),
            false => (self.share.max(0.0), GOING_IN),
        };
        self.share = start + step * len as f32;
        Paths::Both { start, step }
    }
}
