//! When, between two samples, a sync master starts a new cycle.

use crate::inputs::curve::{END, START, TERMS, root, taylor};
use crate::simd::number::Number;

/// How many samples of a master are kept.
pub const KEPT: usize = 16;

/// What each of the last `N` samples adds to a curve between the middle two. The build script designs them.
type Stencil<const N: usize> = [[f32; TERMS]; N];

/// Through the samples: exact for a smooth master.
const LAGRANGE: Stencil<8> = table!("lagrange");
/// Along the samples after a low-pass. A master that reaches Nyquist cannot be interpolated, but
/// this copy of it can, and has the same period.
const LOW_PASS: Stencil<10> = table!("master_low_pass");

/// A master is low-passed from this roughness, against its slope...
const ROUGH: f32 = 2e-3;
/// ...until it has stayed under this one for `SMOOTH_FOR` crossings. Going back and forth would
/// itself be jitter.
const SMOOTH: f32 = 5e-4;
const SMOOTH_FOR: u8 = 32;

/// A ramp between 0 and 1 jumps by more than this.
pub const LEAST_WRAP: f32 = 0.5;

/// Finds where a straight ramp jumps back. It rises from 0 to 1, falls from 1 to 0, or falls evenly
/// about 0.
#[derive(Clone, Debug, Default)]
pub struct Wraps {
    /// Whether the master has risen from below 0 since it last seemed to wrap. A band-limited saw
    /// does, and half way down its step it can look just like a ramp from 0 to 1.
    bipolar: bool,
}

impl Wraps {
    /// The time of a wrap between the last two of these samples. It must be asked at each rise too.
    #[inline(always)]
    pub fn time(&mut self, samples @ [oldest, older, before, after]: [f32; 4]) -> Option<f32> {
        self.bipolar |= oldest.max(older) < 0.0 && before <= 0.0 && after > 0.0;
        wrap_time(samples).filter(|_| before < 0.0 || !std::mem::take(&mut self.bipolar))
    }
}

#[inline(always)]
fn wrap_time([oldest, older, before, after]: [f32; 4]) -> Option<f32> {
    let (slope, jump) = (before - older, after - before);
    let keeps_pace = |step: f32| (step - slope).abs() <= (0.5 * slope.abs()).min(0.05) + 2e-7;
    if !keeps_pace(older - oldest) || before == oldest || (before > oldest) == (jump > 0.0) {
        return None;
    }
    let unit = |sample: f32| (0.0..=1.0).contains(&sample);
    let step = jump - 1f32.copysign(jump);
    let age = if unit(before) && unit(after) && keeps_pace(step) {
        (after - f32::from(jump > 0.0)) / step
    } else if before < 0.0 && after > -2.0 * slope {
        0.5 + (before + after) / (2.0 * slope)
    } else {
        return None;
    };
    // The slope is that of the sample before, so a ramp that glides can be a little out.
    (-0.25..=1.25).contains(&age).then(|| END - age.within(0.0, 1.0))
}

/// The time at which a straight line between two samples rises through 0.
pub fn straight_rise(before: f32, after: f32) -> f32 {
    (f64::from(before) / (f64::from(before) - f64::from(after))) as f32 + START
}

/// Times rises through 0 on a curve, for a path that lags four samples. Its times count from the
/// interval that the path has reached, and may lie in the next ones.
#[derive(Clone, Debug, Default)]
pub struct CurvedRise {
    /// For how many more crossings the master counts as rough.
    rough_for: u8,
    /// For how many samples a rise has been waiting for its crossing to come into reach.
    waited: u8,
}

impl CurvedRise {
    /// For samples that rise in the interval after the path's.
    #[inline(always)]
    pub fn ahead(&mut self, samples: &[f32; KEPT]) -> Option<f32> {
        let (scaled, straight) = prepare(samples, KEPT - 4);
        // A trigger or a gate leaves zero exactly at a sample.
        if straight == START {
            return Some(straight + 1.0);
        }
        let master = fit(&LAGRANGE, &scaled);
        // The seventh difference, and a share of the sixth for where that happens to vanish.
        let roughness = 5040.0 * master[7].abs() + 72.0 * master[6].abs();
        let bar = (scaled[KEPT - 4] - scaled[KEPT - 5])
            * if self.rough_for == 0 { ROUGH } else { SMOOTH };
        self.rough_for =
            if roughness < bar { self.rough_for.saturating_sub(1) } else { SMOOTH_FOR };
        if self.rough_for == 0 {
            return Some(root(&master, straight, [START, END], true) + 1.0);
        }
        self.rough_ahead(samples)
    }

    /// The low-passed copy can cross an interval before or after the samples do.
    fn rough_ahead(&mut self, samples: &[f32; KEPT]) -> Option<f32> {
        let early = crossing(&fit(&LOW_PASS, &prepare(samples, KEPT - 4).0), END);
        self.waited = early.is_none().into();
        early
    }

    #[inline(always)]
    pub fn is_waiting(&self) -> bool {
        self.waited > 0
    }

    /// For the rise that is waiting, a sample later.
    pub fn again(&mut self, samples: &[f32; KEPT]) -> Option<f32> {
        let waited = usize::from(std::mem::take(&mut self.waited));
        let (scaled, straight) = prepare(samples, KEPT - 4 - waited.min(2));
        let master = fit(&LOW_PASS, &scaled);
        if waited > 1 {
            return Some(crossing(&master, START).unwrap_or(START));
        }
        if taylor(0, &master, END) <= 0.0 && taylor(0, &master, END + 0.75) > 0.0 {
            self.waited = 2;
            return None;
        }
        Some(crossing(&master, straight).unwrap_or(straight))
    }
}

/// The samples at a scale where nothing can overflow or turn denormal, and the straight time of
/// the rise to sample `after`.
#[inline(always)]
fn prepare(samples: &[f32; KEPT], after: usize) -> ([f32; KEPT], f32) {
    let (before, after) = (samples[after - 1], samples[after]);
    let scale = after.max(-before).within(1e-30, 1e30).recip();
    let mut scaled = *samples;
    for sample in &mut scaled {
        *sample = ((*sample * scale).within(-1e6, 1e6) + 1e-9) - 1e-9;
    }
    (scaled, straight_rise(before, after))
}

/// Neighbouring curves differ by their rounding, so one that has only just crossed counts too.
fn crossing(master: &[f32; TERMS], guess: f32) -> Option<f32> {
    let crosses = taylor(0, master, START - 0.01) < 0.0 && taylor(0, master, END) > 0.0;
    crosses.then(|| root(master, guess, [START, END], true))
}

#[inline(always)]
fn fit<const N: usize>(stencil: &Stencil<N>, samples: &[f32; KEPT]) -> [f32; TERMS] {
    // In two halves, which need not wait for each other.
    let mut sums = [[-0.0; TERMS]; 2];
    for (index, (row, sample)) in stencil.iter().zip(&samples[KEPT - N..]).enumerate() {
        sums[index % 2].iter_mut().zip(row).for_each(|(sum, weight)| *sum += weight * sample);
    }
    std::array::from_fn(|power| sums[0][power] + sums[1][power])
}
