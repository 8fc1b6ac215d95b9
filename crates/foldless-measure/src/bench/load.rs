//! What is benchmarked: the scenarios, each object's peer, and the targets.

use crate::needs::Host;
use foldless::{Kind, Param};
use foldless_lab::kinds::{Family, Wave};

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

pub const SCENARIOS: [Scenario; 20] = [
    scenario("55", Param::Freq, &[(Param::Freq, Feed::Detuned(55.0))]),
    STEADY,
    scenario("4186", Param::Freq, &[(Param::Freq, Feed::Detuned(4186.0))]),
    scenario("vibrato", Param::Freq, &[(Param::Freq, Feed::ControlSine(440.0, 10.0, 5.0))]),
    scenario("FM", Param::Freq, &[(Param::Freq, Feed::Sine(440.0, 330.0, 219.85))]),
    scenario("PWM", Param::Width, &[PITCH, (Param::Width, Feed::Sine(0.5, 0.4, 219.85))]),
    scenario("LFO-width", Param::Width, &[PITCH, (Param::Width, Feed::ControlSine(0.5, 0.4, 0.7))]),
    scenario("sync", Param::Sync, &[PITCH, (Param::Sync, Feed::Sine(0.0, 1.0, 185.6))]),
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
        let usual = if param == Param::Phase {
            Feed::Scattered
        } else {
            Feed::Level(param.default_value().into())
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
    pub voices: usize,
    pub block: usize,
    /// Whether the voices start afresh at each block.
    pub restarting: bool,
}

impl Load {
    fn new(name: String, feeds: Vec<Feed>) -> Self {
        Self { name, feeds, voices: 256, block: 64, restarting: false }
    }

    pub fn ours(host: Host, kind: Kind, scenario: &Scenario) -> Self {
        let name = format!("{}{}", kind.name(), if host == Host::Pd { "~" } else { "" });
        Self::new(name, kind.params().iter().map(|&param| scenario.feed(param)).collect())
    }

    /// The built-in that a kind is compared with, fed the same as far as it has the inputs.
    pub fn peer(host: Host, kind: Kind, scenario: &Scenario) -> Self {
        let (freq, width) = (scenario.feed(Param::Freq), scenario.feed(Param::Width));
        let naive = matches!(Family::of(kind), Family::MinBlep | Family::PolyBlep | Family::Ptr);
        let (name, feeds) = match (host, Wave::of(kind), naive) {
            (Host::Pd, ..) => ("phasor~", vec![freq]),
            (_, Wave::Saw, true) => ("LFSaw", vec![freq, Feed::Scattered]),
            (_, Wave::Square, true) => ("LFPulse", vec![freq, Feed::Scattered, width]),
            (_, Wave::Tri, true) => ("LFTri", vec![freq, Feed::Scattered]),
            (_, Wave::Saw, false) => ("Saw", vec![freq]),
            (_, Wave::Impulse, _) => ("Blip", vec![freq]),
            (_, Wave::Square | Wave::Tri, false) => ("Pulse", vec![freq, width]),
        };
        Self::new(name.into(), feeds)
    }
}

/// The most that a kind should cost, as a ratio to its peer.
pub fn target(host: Host, kind: Kind, scenario: &Scenario) -> Option<f64> {
    let [steady, fm] = match (host, Family::of(kind), kind) {
        (Host::Sc, _, Kind::MinBlepSaw) if scenario.name == "4186" => return Some(1.3),
        (Host::Pd, _, Kind::MinBlepSaw) | (Host::Sc, Family::MinBlep, _) => [0.6, 1.5],
        (Host::Sc, Family::PolyBlep | Family::Ptr, _) => [0.4, 1.0],
        (Host::Sc, _, Kind::BlitSaw | Kind::BlitSquare) => [0.6, 1.0],
        (Host::Sc, _, Kind::DsfSaw | Kind::AnalogSaw) => [1.0, 1.5],
        _ => return None,
    };
    match scenario.name {
        "440" => Some(steady),
        "FM" => Some(fm),
        _ => None,
    }
}
