//! Picks the instruction set at run time.

use fearless_simd::Level;

#[derive(Clone, Copy, Debug)]
pub enum Token {
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Sse2(fearless_simd::x86::Sse2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::aarch64::Neon),
    #[cfg(any(feature = "scalar", not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
    Scalar(fearless_simd::Fallback),
}

/// Evaluates `body`, which is compiled once for each instruction set, with the one in `isa`.
///
/// Inlined, all bodies land in one codegen unit. Unoptimised, that unit would take over 1 GB to compile.
macro_rules! vectorize {
    ($isa:expr, |$simd:ident| $body:expr) => {{
        use $crate::simd::{isa::Token, vectors::out_of_line};
        match $isa.0 {
            #[cfg(target_arch = "x86_64")]
            Token::Avx2($simd) => out_of_line(
                $simd,
                #[cfg_attr(not(unoptimised), inline(always))]
                move || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            Token::Sse2($simd) => out_of_line(
                $simd,
                #[cfg_attr(not(unoptimised), inline(always))]
                move || $body,
            ),
            #[cfg(target_arch = "aarch64")]
            Token::Neon($simd) => out_of_line(
                $simd,
                #[cfg_attr(not(unoptimised), inline(always))]
                move || $body,
            ),
            #[cfg(any(
                feature = "scalar",
                not(any(target_arch = "x86_64", target_arch = "aarch64"))
            ))]
            Token::Scalar($simd) => out_of_line(
                $simd,
                #[cfg_attr(not(unoptimised), inline(always))]
                move || $body,
            ),
        }
    }};
}
pub(crate) use vectorize;

/// The same for a body that fills the slice `out`. For the usual instruction set it is compiled once more
/// for a slice of each length given, since the compiler then drops its loops' counting and the clearing
/// of its arrays.
macro_rules! vectorize_sized {
    ($isa:expr, $out:ident in [$($len:expr),+], |$simd:ident| $body:expr) => {
        $(if let Some($simd) = $isa.as_usual()
            && let Ok($out) = <&mut [_; $len]>::try_from(&mut *$out)
        {
            $crate::simd::vectors::out_of_line(
                $simd,
                #[cfg_attr(not(unoptimised), inline(always))]
                move || $body,
            )
        } else)+ {
            $crate::simd::isa::vectorize!($isa, |$simd| $body)
        }
    };
}
pub(crate) use vectorize_sized;

/// A set of SIMD instructions that this machine is known to have.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(pub(crate) Token);

impl InstructionSet {
    /// Those that this machine can run, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[allow(unused_variables, reason = "some processors have no choice")]
        let level = Level::new();
        let tokens = [
            #[cfg(target_arch = "x86_64")]
            level.as_avx2().map(Token::Avx2),
            #[cfg(target_arch = "x86_64")]
            level.as_sse2().map(Token::Sse2),
            #[cfg(target_arch = "aarch64")]
            level.as_neon().map(Token::Neon),
            #[cfg(any(
                feature = "scalar",
                not(any(target_arch = "x86_64", target_arch = "aarch64"))
            ))]
            Some(Token::Scalar(fearless_simd::Fallback::new())),
        ];
        tokens.into_iter().flatten().map(Self)
    }

    /// Itself, if it is the one that nearly all machines of this architecture have.
    #[inline(always)]
    pub(crate) fn as_usual(self) -> Option<impl fearless_simd::Simd> {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(simd) => Some(simd),
            #[cfg(target_arch = "aarch64")]
            Token::Neon(simd) => Some(simd),
            #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
            Token::Scalar(simd) => Some(simd),
            #[allow(unreachable_patterns, reason = "some processors have no choice")]
            _ => None,
        }
    }

    /// The fastest one. The first call asks the CPU, so make it off the audio thread.
    pub fn best() -> Self {
        let best = Self::available().next();
        best.expect("the last set listed for an architecture is part of its baseline")
    }

    /// `avx2`, `sse2`, `neon` or `scalar`, as a C string.
    pub const fn c_name(self) -> &'static std::ffi::CStr {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => c"avx2",
            #[cfg(target_arch = "x86_64")]
            Token::Sse2(_) => c"sse2",
            #[cfg(target_arch = "aarch64")]
            Token::Neon(_) => c"neon",
            #[cfg(any(
                feature = "scalar",
                not(any(target_arch = "x86_64", target_arch = "aarch64"))
            ))]
            Token::Scalar(_) => c"scalar",
        }
    }

    /// `avx2`, `sse2`, `neon` or `scalar`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }
}
