//! The forms an input can take over one block.

/// One input over one block. A NaN, infinite or denormal value is read as 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input<'a> {
    /// The same value at every sample.
    Constant(f32),
    /// `start + step * n` at sample n of the block. A slow ramp costs less than a buffer of it.
    Ramp {
        /// The value at the first sample.
        start: f32,
        /// The change from one sample to the next.
        step: f32,
    },
    /// A value for each sample; at least as long as the output.
    Buffer(&'a [f32]),
    /// The values are in the output buffer, which the block overwrites.
    InPlace,
}

/// The value that an input sample stands for.
#[inline(always)]
pub fn sane(value: f32) -> f32 {
    if value.is_normal() { value } else { 0.0 }
}

/// The same as `fract`, which without SSE4 is a call.
#[inline(always)]
pub fn fraction(value: f32) -> f32 {
    if value.abs() < 1.0 { value } else { value.fract() }
}
