//! The one list of oscillators and shapers, which the C ABI and both hosts read.

use crate::edges::triangle::Tri;
use crate::edges::waves::{Saw, Square};
use crate::filters::analog::four_pole::Analog;
use crate::filters::minblep::MinBlep;
use crate::filters::spline::{PolyBlep, Ptr};
use crate::inputs::chunk::Chunk;
use crate::inputs::param::{Control, Param};
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::{CURVED, STRAIGHT};
use crate::tables::prepared::TableView;
use crate::voices::classic::routing::Classic;
use crate::voices::feedback::voice::FeedbackSine;
use crate::voices::series::train::{Blit, Dsf};
use crate::voices::series::{voice::Series, waves as series};
use crate::voices::shaper::{curves, voice::Shaper};
use crate::voices::supersaw::voice::SuperSaw;
use crate::voices::sync_saw::SyncSaw;
use crate::voices::voice::{Context, Voice};
use crate::voices::wavetable::voice::Wavetable;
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

            /// How many channels it makes: 1, or 2 for left and right.
            pub const fn outputs(self) -> usize {
                match self {
                    $(Kind::$name => <$voice>::OUTPUTS,)*
                }
            }

            /// Whether it plays a [`Table`](crate::Table).
            pub const fn takes_table(self) -> bool {
                match self {
                    $(Kind::$name => <$voice>::TAKES_TABLE,)*
                }
            }

            #[inline]
            const fn wraps_phase(self) -> bool {
                match self {
                    $(Kind::$name => <$voice>::WRAPS_PHASE,)*
                }
            }
        }

        /// The state of any kind of oscillator.
        #[derive(Clone, Debug)]
        #[repr(u8)]
        #[allow(clippy::large_enum_variant, reason = "a voice has nothing on the heap")]
        pub(crate) enum AnyVoice {
            $($name($voice),)*
        }

        impl AnyVoice {
            pub(crate) fn new(kind: Kind) -> Self {
                match kind {
                    $(Kind::$name => Self::$name(Default::default()),)*
                }
            }

            pub(crate) fn reset(&mut self) {
                match self {
                    $(Self::$name(voice) => voice.reset(),)*
                }
            }

            pub(crate) fn restart(&mut self) {
                match self {
                    $(Self::$name(voice) => voice.restart(),)*
                }
            }

            #[inline(never)]
            pub(crate) fn render_whole(&mut self, context: &Context, chunk: &Chunk, table: &TableView, outs: [&mut [f32]; 2]) {
                match self {
                    $(Self::$name(voice) => voice.render_whole(context, chunk, table, outs),)*
                }
            }

            /// Never inlined, so that the voices are compiled once and not in each dependent crate.
            #[inline(never)]
            pub(crate) fn render(&mut self, context: &Context, chunk: Chunk, out: &mut [f32]) {
                $(const { assert!(<$voice>::INPUTS == Kind::$name.params().len()) };)*
                match self {
                    $(Self::$name(voice) => render(voice, context, chunk, out),)*
                }
            }

            pub(crate) fn held_inputs(&self) -> Option<[f32; 3]> {
                match self {
                    $(Self::$name(voice) => voice.held_inputs(),)*
                }
            }

            #[inline(never)]
            pub(crate) fn try_follow(&mut self, context: &Context, first: &Signal, out: &mut [f32]) -> bool {
                match self {
                    $(Self::$name(voice) => voice.try_follow(context, first, out),)*
                }
            }

            #[inline(never)]
            pub(crate) fn try_repeat(&mut self, context: &Context, first: Option<f32>, out: &mut [f32]) -> bool {
                match self {
                    $(Self::$name(voice) => voice.try_repeat(context, first, out),)*
                }
            }
        }
    };
}

// New rows go at the end.
catalogue! {
    /// A saw that stays clean under FM, phase modulation and sync: the default choice.
    MinBlepSaw(Freq, Phase, Sync) = Classic<Saw, MinBlep, CURVED>;
    /// A square or pulse that stays clean under FM, phase and width modulation and sync.
    MinBlepSquare(Freq, Phase, Width, Sync) = Classic<Square, MinBlep, CURVED>;
    /// A triangle that morphs into a saw, and stays clean under the same.
    MinBlepTri(Freq, Phase, Width, Sync) = Classic<Tri, MinBlep, CURVED>;
    /// The cheapest saw; no overshoot.
    PolyBlepSaw(Freq, Phase, Sync) = Classic<Saw, PolyBlep, STRAIGHT>;
    /// The cheapest square or pulse; no overshoot.
    PolyBlepSquare(Freq, Phase, Width, Sync) = Classic<Square, PolyBlep, STRAIGHT>;
    /// The cheapest triangle; no overshoot.
    PolyBlepTri(Freq, Phase, Width, Sync) = Classic<Tri, PolyBlep, STRAIGHT>;
    /// A cheap, softer saw; no overshoot.
    PtrSaw(Freq, Phase, Sync) = Classic<Saw, Ptr, STRAIGHT>;
    /// A cheap, softer square or pulse; no overshoot.
    PtrSquare(Freq, Phase, Width, Sync) = Classic<Square, Ptr, STRAIGHT>;
    /// A cheap, softer triangle; no overshoot.
    PtrTri(Freq, Phase, Width, Sync) = Classic<Tri, Ptr, STRAIGHT>;
    /// A saw through a resonant four-pole low-pass that acts before sampling.
    AnalogSaw(Freq, Phase, Cutoff, Res, Sync) = Classic<Saw, Analog, STRAIGHT>;
    /// A square or pulse through a resonant four-pole low-pass that acts before sampling.
    AnalogSquare(Freq, Phase, Width, Cutoff, Res, Sync) = Classic<Square, Analog, STRAIGHT>;
    /// A triangle through a resonant four-pole low-pass that acts before sampling.
    AnalogTri(Freq, Phase, Width, Cutoff, Res, Sync) = Classic<Tri, Analog, STRAIGHT>;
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
    /// Any wave, from a [`Table`](crate::Table), clean under FM and sync. With none, a sine.
    WavetableOsc(Freq, Phase, Pos, Sync) = Wavetable;
    /// Up to 16 detuned saws in stereo, each as clean as [`MinBlepSaw`](Kind::MinBlepSaw).
    MinBlepSuperSaw(Freq, Phase, Detune, Blend, Spread, Sync, Voices, Seed) = SuperSaw;
    /// Shapes a signal by tanh x.
    TanhAA(In) = Shaper<curves::Tanh>;
    /// Shapes a signal by x / (1 + |x|).
    DistortAA(In) = Shaper<curves::Distort>;
    /// Leaves a signal as it is up to ±0.5, and shapes it by (|x| - 0.25) / x from there.
    SoftclipAA(In) = Shaper<curves::Softclip>;
    /// Clips a signal at two limits.
    ClipAA(In, Lo, Hi) = Shaper<curves::Clip>;
    /// Folds a signal back at two limits.
    FoldAA(In, Lo, Hi) = Shaper<curves::Fold>;
    /// A sine that modulates its own phase, and follows phase modulation of any depth.
    FeedbackSine(Freq, Phase, Feedback) = FeedbackSine;
    /// Equal harmonics that add up to a peak of 1, none above Nyquist.
    BlitBuzz(Freq, Phase, Harmonics) = Series<series::Buzz>;
    /// [`MinBlepSaw`](Kind::MinBlepSaw) under hard sync, with a master of its own.
    MinBlepSyncSaw(Freq, SyncFreq, Start, SyncStart) = SyncSaw;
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

    /// The kind that should stand in for it as an LFO, at a host's control rate. Ringing and delay
    /// only do harm there. Its inputs start with this kind's, and any others take their defaults.
    pub const fn at_control_rate(self) -> Kind {
        match self {
            Kind::MinBlepSaw | Kind::BlitSaw => Kind::PolyBlepSaw,
            Kind::MinBlepSquare | Kind::BlitSquare => Kind::PolyBlepSquare,
            Kind::MinBlepTri | Kind::BlitTri => Kind::PolyBlepTri,
            other => other,
        }
    }

    /// How input number `index` follows a signal that has one value a block.
    #[inline]
    pub fn control(self, index: usize) -> Option<Control> {
        let control = self.params().get(index)?.control();
        Some(if control == Control::Cycle && !self.wraps_phase() { Control::Ramp } else { control })
    }

    /// The kind with this [name](Kind::name).
    pub fn from_name(name: &str) -> Option<Kind> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }
}

/// In a function of its own, so that no kind pays for another's registers and stack.
#[inline(never)]
fn render<V: Voice>(voice: &mut V, context: &Context, chunk: Chunk, out: &mut [f32]) {
    if chunk.0.len() == V::INPUTS && (1..=CHUNK).contains(&out.len()) {
        voice.render(context, &chunk, out);
    }
}

const fn c_string(terminated: &'static str) -> &'static CStr {
    match CStr::from_bytes_with_nul(terminated.as_bytes()) {
        Ok(string) => string,
        Err(_) => c"",
    }
}
