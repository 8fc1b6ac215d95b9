//! What is benchmarked: the scenarios, and each object's peer.

use foldless::{Kind, Param};
use foldless_lab::kinds::{Family, Wave};
use xtask::needs::Host;

/// What an input is fed with. Signals are made once and shared by all the voices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feed {
    Level(f64),
    /// A pitch, spread over ±1 % across the voices so that no branch predictor can learn them.
    Detuned(f64),
    /// A phase that differs from voice to voice, for the same reason.
    Scattered,
    /// The mean, depth and frequency of a sine, at audio rate.
    Sine(f64, f64, f64),
    /// The same at control rate: in Pd, a new float for each block.
    ControlSine(f64, f64, f64),
    /// The mean and depth of white noise.
    Noise(f64, f64),
}

impl Feed {
    /// Its value for one voice, unless it is a signal.
    pub fn number(self, voice: usize) -> Option<f64> {
        let scatter = (voice as f64 * 0.618_033_988_75).fract();
        match self {
            Self::Level(level) => Some(level),
            Self::Detuned(pitch) => Some(pitch * (0.99 + 0.02 * scatter)),
            Self::Scattered => Some((voice as f64 * 0.754_877_666).fract()),
            _ => None,
        }
    }
}

pub struct Scenario {
    pub name: &'static str,
    pub feeds: &'static [(Param, Feed)],
    /// An object without this input is left out.
    pub needs: Param,
}

const PITCH: (Param, Feed) = (Param::Freq, Feed::Detuned(440.0));
const SWEPT_CUTOFF: (Param, Feed) = (Param::Cutoff, Feed::Sine(10_000.0, 9000.0, 765.0));
const SWEPT_RES: (Param, Feed) = (Param::Res, Feed::Sine(0.5, 0.5, 543.0));

const fn scenario(name: &'static str, needs: Param, feeds: &'static [(Param, Feed)]) -> Scenario {
    Scenario { name, feeds, needs }
}

pub const STEADY: Scenario = scenario("440", Param::Freq, &[PITCH]);

pub const SCENARIOS: &[Scenario] = &[
    scenario("55", Param::Freq, &[(Param::Freq, Feed::Detuned(55.0))]),
    STEADY,
    scenario("4186", Param::Freq, &[(Param::Freq, Feed::Detuned(4186.0))]),
    scenario("vibrato", Param::Freq, &[(Param::Freq, Feed::ControlSine(440.0, 10.0, 5.0))]),
    scenario("FM", Param::Freq, &[(Param::Freq, Feed::Sine(880.0, 660.0, 439.7))]),
    scenario(
        "PM",
        Param::Phase,
        &[(Param::Freq, Feed::Detuned(880.0)), (Param::Phase, Feed::Sine(0.0, 0.5, 439.7))],
    ),
    scenario("LFO-phase", Param::Phase, &[PITCH, (Param::Phase, Feed::ControlSine(0.5, 0.4, 0.7))]),
    scenario("PWM", Param::Width, &[PITCH, (Param::Width, Feed::Sine(0.5, 0.4, 219.85))]),
    scenario("LFO-width", Param::Width, &[PITCH, (Param::Width, Feed::ControlSine(0.5, 0.4, 0.7))]),
    scenario(
        "sync",
        Param::Sync,
        &[(Param::Freq, Feed::Detuned(1042.0)), (Param::Sync, Feed::Sine(0.0, 1.0, 439.7))],
    ),
    scenario(
        "sweep",
        Param::Cutoff,
        &[PITCH, (Param::Cutoff, Feed::ControlSine(2000.0, 1500.0, 2.0))],
    ),
    scenario(
        "audio-cutoff",
        Param::Cutoff,
        &[PITCH, (Param::Cutoff, Feed::Sine(2000.0, 1500.0, 2.0))],
    ),
    scenario(
        "LFO-bright",
        Param::Bright,
        &[PITCH, (Param::Bright, Feed::ControlSine(0.5, 0.4, 0.7))],
    ),
    scenario("audio-bright", Param::Bright, &[PITCH, (Param::Bright, Feed::Sine(0.5, 0.4, 0.7))]),
    scenario(
        "LFO-detune",
        Param::Detune,
        &[PITCH, (Param::Detune, Feed::ControlSine(25.0, 20.0, 0.7))],
    ),
    scenario("LFO-pos", Param::Pos, &[PITCH, (Param::Pos, Feed::ControlSine(0.5, 0.4, 0.7))]),
    scenario("audio-pos", Param::Pos, &[PITCH, (Param::Pos, Feed::Sine(0.5, 0.4, 439.7))]),
    scenario("256-frames", Param::Pos, &[PITCH, (Param::Pos, Feed::Scattered)]),
    scenario(
        "LFO-feedback",
        Param::Feedback,
        &[PITCH, (Param::Feedback, Feed::ControlSine(1.0, 0.5, 0.7))],
    ),
    scenario("sine-x4", Param::In, &[(Param::In, Feed::Sine(0.0, 4.0, 439.7))]),
    scenario("worst-loud-noise", Param::In, &[(Param::In, Feed::Noise(0.0, 100.0))]),
    scenario(
        "denormal",
        Param::Freq,
        &[PITCH, (Param::Phase, Feed::Noise(0.0, 1e-39)), (Param::Sync, Feed::Noise(0.0, 1e-39))],
    ),
    // Every input is noise, with as many edges as there can be...
    scenario(
        "worst-noise",
        Param::Freq,
        &[
            (Param::Freq, Feed::Noise(47_000.0, 1000.0)),
            (Param::Phase, Feed::Noise(0.0, 0.5)),
            (Param::Width, Feed::Noise(0.5, 0.5)),
            (Param::Sync, Feed::Sine(0.0, 1.0, 23_456.0)),
            (Param::Cutoff, Feed::Noise(10_000.0, 10_000.0)),
            (Param::Res, Feed::Noise(0.5, 0.5)),
            (Param::Harmonics, Feed::Noise(50.0, 50.0)),
            (Param::Bright, Feed::Noise(0.5, 0.5)),
        ],
    ),
    // ...or smooth, so that each edge is timed along a curve. A random search found these.
    scenario(
        "worst-smooth",
        Param::Freq,
        &[
            (Param::Freq, Feed::Sine(47_000.0, 500.0, 2025.0)),
            (Param::Phase, Feed::Sine(0.27, 0.39, 7936.0)),
            (Param::Width, Feed::Sine(0.33, 0.37, 7969.0)),
            (Param::Sync, Feed::Sine(0.0, 1.0, 19_230.0)),
            SWEPT_CUTOFF,
            SWEPT_RES,
            (Param::Bright, Feed::Sine(0.5, 0.4, 543.0)),
        ],
    ),
    scenario(
        "worst-turning",
        Param::Sync,
        &[
            (Param::Freq, Feed::Sine(25_100.0, 23_900.0, 8955.0)),
            (Param::Phase, Feed::Sine(0.89, 1.06, 2579.0)),
            (Param::Width, Feed::Sine(0.25, 0.57, 15_181.0)),
            (Param::Sync, Feed::Sine(0.0, 1.0, 19_016.0)),
            SWEPT_CUTOFF,
            SWEPT_RES,
        ],
    ),
    scenario(
        "worst-steep",
        Param::Sync,
        &[
            (Param::Freq, Feed::Sine(47_000.0, 5410.0, 3727.0)),
            (Param::Phase, Feed::Sine(0.6, 0.23, 17_643.0)),
            (Param::Width, Feed::Sine(0.27, 0.36, 2570.0)),
            (Param::Sync, Feed::Sine(0.0, 1.0, 23_249.0)),
            SWEPT_CUTOFF,
            SWEPT_RES,
        ],
    ),
    scenario(
        "worst-clipped",
        Param::Sync,
        &[
            (Param::Freq, Feed::Sine(46_645.0, 1914.0, 9810.0)),
            (Param::Phase, Feed::Sine(0.42, 0.49, 8152.0)),
            (Param::Width, Feed::Sine(0.5, 0.95, 11_707.0)),
            (Param::Sync, Feed::Sine(0.0, 1.0, 19_859.0)),
            SWEPT_CUTOFF,
            SWEPT_RES,
        ],
    ),
    scenario(
        "worst-narrow",
        Param::Sync,
        &[
            (Param::Freq, Feed::Sine(46_360.0, 1800.0, 12_479.0)),
            (Param::Phase, Feed::Sine(0.96, 0.04, 2631.0)),
            (Param::Width, Feed::Sine(0.72, 0.34, 11_799.0)),
            (Param::Sync, Feed::Sine(0.0, 1.0, 20_372.0)),
            SWEPT_CUTOFF,
            SWEPT_RES,
        ],
    ),
    scenario(
        "worst-swinging",
        Param::Sync,
        &[
            (Param::Freq, Feed::Sine(29_029.0, 28_650.0, 10_428.0)),
            (Param::Phase, Feed::Sine(0.08, 0.51, 12_000.0)),
            (Param::Width, Feed::Sine(0.22, 0.83, 15_750.0)),
            (Param::Sync, Feed::Sine(0.0, 1.0, 21_433.0)),
            SWEPT_CUTOFF,
            SWEPT_RES,
        ],
    ),
];

impl Scenario {
    pub fn feed(&self, param: Param) -> Feed {
        let usual = match param {
            Param::Phase => Feed::Scattered,
            Param::Pos => Feed::Level(0.3),
            Param::SyncFreq => Feed::Detuned(185.0),
            Param::Lo => Feed::Level(-1.0),
            Param::Feedback => Feed::Level(1.0),
            _ => Feed::Level(param.default_value().into()),
        };
        self.feeds.iter().find(|(fed, _)| *fed == param).map_or(usual, |&(_, feed)| feed)
    }

    pub fn is_worst(&self) -> bool {
        self.name.starts_with("worst")
    }
}

/// A bank of one kind of oscillator.
#[derive(Clone, Debug, PartialEq)]
pub struct Load {
    pub name: String,
    pub feeds: Vec<Feed>,
    /// How many frames the table has that is its first argument, if it takes one.
    pub frames: usize,
    pub voices: usize,
    pub block: usize,
    /// Whether the voices start afresh at each block.
    pub restarting: bool,
    /// If each voice is a whole synth: its graph, in sclang.
    pub synth: Option<String>,
}

impl Load {
    pub fn new(name: String, feeds: Vec<Feed>) -> Self {
        Self { name, feeds, frames: 0, voices: 512, block: 64, restarting: false, synth: None }
    }

    /// Whole synths with `freq` as a control.
    pub fn synths(name: &str, graph: &str) -> Self {
        Self { synth: Some(graph.into()), voices: 256, ..Self::new(name.into(), Vec::new()) }
    }

    pub fn ours(host: Host, kind: Kind, scenario: &Scenario) -> Self {
        let name = format!("{}{}", kind.name(), if host == Host::Pd { "~" } else { "" });
        Self {
            frames: usize::from(kind.takes_table())
                * if scenario.name == "256-frames" { 256 } else { 2 },
            ..Self::new(name, kind.params().iter().map(|&param| scenario.feed(param)).collect())
        }
    }

    /// The built-in that a kind is compared with, fed the same as far as it has the inputs.
    pub fn peer(host: Host, kind: Kind, scenario: &Scenario) -> Self {
        let (freq, width) = (scenario.feed(Param::Freq), scenario.feed(Param::Width));
        match (host, Family::of(kind), scenario.feed(Param::Sync)) {
            (Host::Pd, Family::Shaper, _) => {
                return Self::new("clip~".into(), vec![scenario.feed(Param::In)]);
            }
            (_, Family::Shaper, _) => {
                return Self { name: crate::plain_curve(kind), ..Self::ours(host, kind, scenario) };
            }
            (Host::Pd, ..) => return Self::new("phasor~".into(), vec![freq]),
            // Half way between its two buffers. It reads freq only once a block.
            (_, Family::Wavetable, _) => {
                return Self::new("VOsc".into(), vec![Feed::Level(1.5), PITCH.1]);
            }
            (_, Family::Feedback, _) => {
                return Self::new("SinOscFB".into(), vec![freq, scenario.feed(Param::Feedback)]);
            }
            (_, Family::MinBlepSync, _) => {
                return Self::new("SyncSaw".into(), vec![scenario.feed(Param::SyncFreq), freq]);
            }
            (_, Family::MinBlepSuper, _) => return Self::new("Saw".into(), vec![freq]),
            (_, _, Feed::Sine(.., master)) if Wave::of(kind) == Wave::Saw => {
                return Self::new("SyncSaw".into(), vec![Feed::Level(master), freq]);
            }
            _ => {}
        }
        let naive = matches!(Family::of(kind), Family::MinBlep | Family::PolyBlep | Family::Ptr);
        let (name, feeds) = match (Wave::of(kind), naive) {
            (Wave::Saw, true) => ("LFSaw", vec![freq, Feed::Scattered]),
            (Wave::Square, true) => ("LFPulse", vec![freq, Feed::Scattered, width]),
            (Wave::Tri, true) => ("LFTri", vec![freq, Feed::Scattered]),
            (Wave::Saw, false) => ("Saw", vec![freq]),
            (Wave::Impulse, _) => ("Blip", vec![freq]),
            (Wave::Square | Wave::Tri, false) => ("Pulse", vec![freq, width]),
        };
        Self::new(name.into(), feeds)
    }
}
