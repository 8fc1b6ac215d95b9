//! The parameters that oscillators take, and how each follows a control-rate signal.

use super::input::{Input, fraction, sane};
use std::ffi::CStr;

/// An input of an oscillator. A parameter means the same to every kind that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Param {
    /// Hz, limited to ± the sample rate. Negative runs backwards; 0 holds the value.
    Freq,
    /// Offset in cycles, wrapped. From one sample to the next it moves the shorter way round, but
    /// for FeedbackSine, which takes it as it is.
    Phase,
    /// Where the square falls or the triangle peaks, in cycles; clipped to 0..=1.
    Width,
    /// Going from <= 0 to > 0 restarts the cycle, at the time of the crossing between samples. So
    /// does the jump of a straight ramp that runs between 0 and 1, or falls evenly about 0.
    Sync,
    /// The low-pass corner in Hz, clipped to 1..=0.45 × the sample rate.
    Cutoff,
    /// Resonance, clipped to 0..=1: from a Butterworth response to a Q of 30.
    Res,
    /// The highest partial; a fraction fades the last one. Never past Nyquist.
    Harmonics,
    /// The gain of a partial at Nyquist against the ideal wave; clipped to 0..=1.
    Bright,
    /// Clipped to 0..=1: from a table's first frame to its last, crossfading neighbours.
    Pos,
    /// Cents from the centre of a stack to its outermost voice; clipped to 0..=1200.
    Detune,
    /// Clipped to 0..=1: from a stack's centre alone to all its voices equal.
    Blend,
    /// Clipped to 0..=1: from mono to the full width.
    Spread,
    /// How many voices a stack has, 1..=16. It is read at the start and after a reset.
    Voices,
    /// Scatters a stack's starting phases, unless it is 0. It is read like `Voices`.
    Seed,
    /// The signal that a shaper shapes; clipped to ±10^6.
    In,
    /// A shaper's lower limit.
    Lo,
    /// Its upper limit. If that is under the lower one, the output is the lower one.
    Hi,
    /// How far a sine's output moves its own phase, in radians; clipped to ±100.
    Feedback,
    /// The Hz of a built-in master, each of whose cycles restarts the saw; limited as `Freq` is.
    SyncFreq,
    /// The saw's phase until the first restart, in cycles. It is read at the first sample.
    Start,
    /// The master's phase just before the first sample, in cycles. It is read there.
    SyncStart,
}

impl Param {
    #[inline]
    const fn row(self) -> (&'static CStr, f32, Control) {
        match self {
            Self::Freq => (c"freq", 440.0, Control::Hold),
            Self::Phase => (c"phase", 0.0, Control::Cycle),
            Self::Width => (c"width", 0.5, Control::Ramp),
            Self::Sync => (c"sync", 0.0, Control::Trigger),
            Self::Cutoff => (c"cutoff", 2000.0, Control::Ramp),
            Self::Res => (c"res", 0.0, Control::Ramp),
            Self::Harmonics => (c"harmonics", 100_000.0, Control::Ramp),
            Self::Bright => (c"bright", 0.5, Control::Ramp),
            Self::Pos => (c"pos", 0.0, Control::Ramp),
            Self::Detune => (c"detune", 25.0, Control::Ramp),
            Self::Blend => (c"blend", 0.75, Control::Ramp),
            Self::Spread => (c"spread", 1.0, Control::Ramp),
            Self::Voices => (c"voices", 7.0, Control::Hold),
            Self::Seed => (c"seed", 1.0, Control::Hold),
            Self::In => (c"in", 0.0, Control::Ramp),
            Self::Lo => (c"lo", 0.0, Control::Ramp),
            Self::Hi => (c"hi", 1.0, Control::Ramp),
            Self::Feedback => (c"feedback", 0.0, Control::Ramp),
            Self::SyncFreq => (c"syncFreq", 0.0, Control::Hold),
            Self::Start => (c"start", 0.0, Control::Hold),
            Self::SyncStart => (c"syncStart", 0.0, Control::Hold),
        }
    }

    /// The name that users see, such as `freq`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    /// The name as a C string.
    pub const fn c_name(self) -> &'static CStr {
        self.row().0
    }

    /// The value to use when the user gives none.
    pub const fn default_value(self) -> f32 {
        self.row().1
    }

    /// How the parameter follows a signal that has one value a block.
    #[inline]
    pub const fn control(self) -> Control {
        self.row().2
    }
}

/// How a parameter follows a control-rate signal: one with a single value for each block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Control {
    /// Takes the new value at the block's start.
    Hold,
    /// Ramps from the last value to the new one across the block.
    Ramp,
    /// Ramps the shorter way round a cycle, so that a wrapping phasor stays smooth.
    Cycle,
    /// Restarts the cycle at the block's start on going from <= 0 to > 0.
    Trigger,
}

impl Control {
    /// The input for a block of `len` samples over which the signal goes from `last` to `next`.
    #[inline]
    pub fn input(self, last: f32, next: f32, len: usize) -> Input<'static> {
        let (start, next) = (sane(last), sane(next));
        let change = match self {
            Self::Hold => return Input::Constant(next),
            Self::Trigger => return Input::Constant(0.0),
            Self::Ramp => f64::from(next) - f64::from(start),
            Self::Cycle => {
                let change = f64::from(fraction(next) - fraction(start));
                if change.abs() < 0.5 { change } else { change - change.round() }
            }
        };
        let step = (change / len.max(2) as f64) as f32;
        if step == 0.0 { Input::Constant(start) } else { Input::Ramp { start, step } }
    }

    /// Whether to call [`Oscillator::reset`](crate::Oscillator::reset) before that block.
    pub fn fires(self, last: f32, next: f32) -> bool {
        self == Self::Trigger && sane(last) <= 0.0 && sane(next) > 0.0
    }
}
