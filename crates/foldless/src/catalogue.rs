//! The one list of oscillators, which the C ABI and both hosts read.

use crate::chunk::{CHUNK, Rate, Render};
use crate::edge::{Analog, Engine, MinBlep, PolyBlep, Ptr, Saw, Square, Tri};
use crate::isa::InstructionSet;
use crate::param::Param;
use crate::series::{self, Blit, Dsf, Series};
use crate::{Error, Input};
use std::ffi::CStr;

macro_rules! catalogue {
    ($($(#[$doc:meta])* $name:ident($($param:ident),*) = $voice:ty;)*) => {
        /// Which oscillator. Its place in [`Kind::ALL`] is its number in the C ABI and never changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $($(#[$doc])* #[doc = concat!("\n\nInputs:" $(, " [`", stringify!($param), "`](Param::", stringify!($param), ")")*, ".")] $name,)*
        }

        impl Kind {
            /// Every kind.
            pub const ALL: &[Kind] = &[$(Kind::$name),*];

            /// The name as a C string.
            pub const fn c_name(self) -> &'static CStr {
                match self {
                    $(Kind::$name => const { c_string(concat!(stringify!($name), "\0")) },)*
                }
            }

            /// Its inputs, in the order that every host uses.
            pub const fn params(self) -> &'static [Param] {
                match self {
                    $(Kind::$name => &[$(Param::$param),*],)*
                }
            }
        }

        /// The state of any kind of oscillator.
        #[derive(Clone, Debug)]
        #[repr(u8)]
        pub(crate) enum Voice {
            $($name($voice),)*
        }

        impl Voice {
            pub(crate) fn new(kind: Kind) -> Self {
                match kind {
                    $(Kind::$name => Voice::$name(Default::default()),)*
                }
            }

            pub(crate) fn reset(&mut self) {
                match self {
                    $(Voice::$name(voice) => voice.reset(),)*
                }
            }

            #[inline(never)]
            pub(crate) fn try_repeat(&mut self, isa: InstructionSet, rate: Rate, out: &mut [f32; CHUNK]) -> bool {
                match self {
                    $(Voice::$name(voice) => isa.try_repeat(voice, rate, out),)*
                }
            }

            #[inline(never)]
            pub(crate) fn try_with_freq(&mut self, isa: InstructionSet, rate: Rate, freq: &Input, out: &mut [f32; CHUNK]) -> bool {
                match self {
                    $(Voice::$name(voice) => isa.try_with_freq(voice, rate, freq, out),)*
                }
            }

            /// Never inlined, so that the kernels are compiled once and not in each dependent crate.
            #[inline(never)]
            pub(crate) fn render(&mut self, isa: InstructionSet, rate: Rate, inputs: &[Input], out: &mut [f32]) -> Result<(), Error> {
                $(const { assert!(<$voice>::INPUTS == Kind::$name.params().len()) };)*
                match self {
                    $(Voice::$name(voice) => isa.render(voice, rate, inputs, out),)*
                }
            }
        }
    };
}

// New rows go at the end.
catalogue! {
    /// A saw with no audible aliasing under any modulation: the default choice.
    MinBlepSaw(Freq, Phase, Sync) = Engine<Saw, MinBlep>;
    /// A square or pulse with no audible aliasing under any modulation.
    MinBlepSquare(Freq, Phase, Width, Sync) = Engine<Square, MinBlep>;
    /// A triangle that morphs into a saw, with no audible aliasing under any modulation.
    MinBlepTri(Freq, Phase, Width, Sync) = Engine<Tri, MinBlep>;
    /// The cheapest saw; no overshoot.
    PolyBlepSaw(Freq, Phase, Sync) = Engine<Saw, PolyBlep>;
    /// The cheapest square or pulse; no overshoot.
    PolyBlepSquare(Freq, Phase, Width, Sync) = Engine<Square, PolyBlep>;
    /// The cheapest triangle; no overshoot.
    PolyBlepTri(Freq, Phase, Width, Sync) = Engine<Tri, PolyBlep>;
    /// A cheap, softer saw; no overshoot.
    PtrSaw(Freq, Phase, Sync) = Engine<Saw, Ptr>;
    /// A cheap, softer square or pulse; no overshoot.
    PtrSquare(Freq, Phase, Width, Sync) = Engine<Square, Ptr>;
    /// A cheap, softer triangle; no overshoot.
    PtrTri(Freq, Phase, Width, Sync) = Engine<Tri, Ptr>;
    /// A saw through a resonant four-pole low-pass that acts before sampling.
    AnalogSaw(Freq, Phase, Cutoff, Res, Sync) = Engine<Saw, Analog>;
    /// A square or pulse through a resonant four-pole low-pass that acts before sampling.
    AnalogSquare(Freq, Phase, Width, Cutoff, Res, Sync) = Engine<Square, Analog>;
    /// A triangle through a resonant four-pole low-pass that acts before sampling.
    AnalogTri(Freq, Phase, Width, Cutoff, Res, Sync) = Engine<Tri, Analog>;
    /// One impulse of unit area a cycle: equal harmonics, none above Nyquist.
    BlitImpulse(Freq, Phase, Harmonics) = Series<series::Impulse>;
    /// A saw of exact harmonics, none above Nyquist.
    BlitSaw(Freq, Phase) = Series<series::Saw<Blit>>;
    /// A square or pulse of exact harmonics, none above Nyquist.
    BlitSquare(Freq, Phase, Width) = Series<series::Square<Blit>>;
    /// A triangle of exact harmonics, none above Nyquist.
    BlitTri(Freq, Phase, Width) = Series<series::Tri>;
    /// A saw of exact harmonics with an adjustable roll-off.
    DsfSaw(Freq, Phase, Bright) = Series<series::Saw<Dsf>>;
    /// A square or pulse of exact harmonics with an adjustable roll-off.
    DsfSquare(Freq, Phase, Width, Bright) = Series<series::Square<Dsf>>;
}

impl Kind {
    /// The most inputs that any kind has.
    pub const MAX_INPUTS: usize = {
        let (mut most, mut index) = (0, 0);
        while index < Self::ALL.len() {
            if Self::ALL[index].params().len() > most {
                most = Self::ALL[index].params().len();
            }
            index += 1;
        }
        most
    };

    /// The SuperCollider class name, such as `MinBlepSaw`. Pd adds a `~`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    /// The kind with this [name](Kind::name).
    pub fn from_name(name: &str) -> Option<Kind> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }
}

const fn c_string(terminated: &'static str) -> &'static CStr {
    match CStr::from_bytes_with_nul(terminated.as_bytes()) {
        Ok(string) => string,
        Err(_) => c"",
    }
}
