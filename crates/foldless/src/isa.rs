//! Picks the instruction set at run time. Each voice has one generic body, compiled for each set.

use crate::chunk::{CHUNK, Rate, Render};
use crate::{Error, Input, block};
use fearless_simd::Level;

macro_rules! instruction_sets {
    ($($(#[$only:meta])* $variant:ident($token:ty) = $name:literal, $detect:expr;)*) => {
        #[derive(Clone, Copy, Debug)]
        enum Token {
            $($(#[$only])* $variant($token),)*
        }

        impl InstructionSet {
            /// Those that this machine can run, fastest first.
            pub fn available() -> impl Iterator<Item = Self> {
                [$($(#[$only])* $detect.map(Token::$variant),)*].into_iter().flatten().map(Self)
            }

            /// `avx512`, `avx2`, `sse2`, `neon` or `scalar`, as a C string.
            pub const fn c_name(self) -> &'static std::ffi::CStr {
                match self.0 {
                    $($(#[$only])* Token::$variant(_) => $name,)*
                }
            }

            #[inline(always)]
            pub(crate) fn try_repeat(self, voice: &mut impl Render, rate: Rate, out: &mut [f32; CHUNK]) -> bool {
                match self.0 {
                    $($(#[$only])* Token::$variant(simd) => voice.try_repeat(simd, rate, out),)*
                }
            }

            #[inline(always)]
            pub(crate) fn try_with_freq(self, voice: &mut impl Render, rate: Rate, freq: &Input, out: &mut [f32; CHUNK]) -> bool {
                match self.0 {
                    $($(#[$only])* Token::$variant(simd) => block::try_with_freq(simd, voice, rate, freq, out),)*
                }
            }

            #[inline(always)]
            pub(crate) fn render(self, voice: &mut impl Render, rate: Rate, inputs: &[Input], out: &mut [f32]) -> Result<(), Error> {
                match self.0 {
                    $($(#[$only])* Token::$variant(simd) => block::render(simd, voice, rate, inputs, 0, out),)*
                }
            }
        }
    };
}

instruction_sets! {
    // Still eight lanes: it is the masks and the extra registers that help.
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::x86::Avx512) = c"avx512", Level::new().as_avx512();
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::x86::Avx2) = c"avx2", Level::new().as_avx2();
    #[cfg(target_arch = "x86_64")]
    Sse2(fearless_simd::x86::Sse2) = c"sse2", Level::new().as_sse2();
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::aarch64::Neon) = c"neon", Level::new().as_neon();
    #[cfg(any(feature = "scalar", not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
    Scalar(fearless_simd::Fallback) = c"scalar", Some(fearless_simd::Fallback::new());
}

/// A set of SIMD instructions that this machine is known to have.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(Token);

impl InstructionSet {
    /// The fastest one. The first call asks the CPU, so make it off the audio thread.
    pub fn best() -> Self {
        let best = Self::available().next();
        best.expect("the last set listed for an architecture is part of its baseline")
    }

    /// `avx512`, `avx2`, `sse2`, `neon` or `scalar`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }
}
