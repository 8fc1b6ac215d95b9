//! The sample rate.

#[derive(Clone, Copy, Debug, Default)]
pub struct Rate {
    /// Seconds a sample.
    pub period: f64,
    pub hz: f32,
}

impl PartialEq for Rate {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.period.to_bits() == other.period.to_bits()
    }
}

impl Rate {
    pub fn new(hz: f64) -> Option<Self> {
        (1e-3..=1e9).contains(&hz).then_some(Self { period: 1.0 / hz, hz: hz as f32 })
    }
}
