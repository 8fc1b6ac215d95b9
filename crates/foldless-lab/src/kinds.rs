//! What a kind's name says about it.

use foldless::{Kind, Param};

/// The kinds that make one saw, square, triangle or impulse train.
pub fn single_waves() -> impl Iterator<Item = Kind> {
    let others = [Family::Wavetable, Family::MinBlepSuper, Family::MinBlepSync, Family::Feedback];
    oscillators().filter(move |&kind| !others.contains(&Family::of(kind)))
}

/// The kinds that have a pitch of their own: all but the shapers.
pub fn oscillators() -> impl Iterator<Item = Kind> {
    Kind::ALL.iter().copied().filter(|&kind| Family::of(kind) != Family::Shaper)
}

/// The ideal wave that a kind makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are those of the classes")]
pub enum Wave {
    Saw,
    Square,
    Tri,
    Impulse,
}

/// The method that a kind uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are those of the classes")]
pub enum Family {
    MinBlep,
    PolyBlep,
    Ptr,
    Analog,
    Blit,
    Dsf,
    Wavetable,
    MinBlepSuper,
    Shaper,
    Feedback,
    MinBlepSync,
}

impl Wave {
    /// The wave of one of the [`single_waves`].
    pub fn of(kind: Kind) -> Self {
        if kind == Kind::BlitBuzz {
            return Self::Impulse;
        }
        let all = [Self::Saw, Self::Square, Self::Tri, Self::Impulse];
        let named = all.into_iter().find(|wave| kind.name().ends_with(&format!("{wave:?}")));
        named.expect("a kind's name ends with its wave")
    }
}

impl Family {
    /// The family of a kind.
    pub fn of(kind: Kind) -> Self {
        if kind.params().contains(&Param::In) {
            return Self::Shaper;
        }
        let all = [
            Self::Feedback,
            Self::MinBlepSuper,
            Self::MinBlepSync,
            Self::Wavetable,
            Self::MinBlep,
            Self::PolyBlep,
            Self::Ptr,
            Self::Analog,
            Self::Blit,
            Self::Dsf,
        ];
        let named = all.into_iter().find(|family| kind.name().starts_with(&format!("{family:?}")));
        named.expect("a kind's name starts with its family")
    }

    /// Its kinds.
    pub fn kinds(self) -> impl Iterator<Item = Kind> {
        Kind::ALL.iter().copied().filter(move |&kind| Self::of(kind) == self)
    }

    /// Its documented latency in samples, not counting the Analog filter's own delay.
    pub fn latency(self) -> f64 {
        match self {
            Self::MinBlep | Self::MinBlepSuper | Self::MinBlepSync => 7.0,
            Self::Wavetable => 13.0,
            Self::Shaper | Self::Feedback => 6.0,
            Self::PolyBlep => 1.0,
            Self::Ptr => 1.5,
            Self::Analog | Self::Blit | Self::Dsf => 0.0,
        }
    }
}
