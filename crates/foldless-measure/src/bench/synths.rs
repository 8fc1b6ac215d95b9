//! Whole synths, as users write them: with a built-in, and with two letters added to it.

use super::load::Load;
use foldless_lab::kinds::Family;

const VIBRATO: &str = "SinOsc.kr(5, Rand(0, 6), 6, freq)";
const WIDTH: &str = "SinOsc.kr(0.7, Rand(0, 6), 0.4, 0.5)";

/// Each has a label, our load and the built-in's.
pub fn all() -> Vec<(String, Load, Load)> {
    let mut cases = vec![("Saw", "still", "freq".to_string())];
    for class in ["Saw", "Pulse", "LFSaw", "LFPulse", "LFTri", "Blip"] {
        cases.push((class, "vibrato", VIBRATO.into()));
    }
    cases.extend([
        ("Blip", "still", "freq".into()),
        ("Pulse", "LFO-width", format!("freq, {WIDTH}")),
        ("VarSaw", "LFO-width", format!("freq, 0, {WIDTH}")),
        ("SyncSaw", "vibrato", format!("freq, {VIBRATO} * 2.37")),
        ("LFSaw", "FM", "SinOsc.ar(freq, 0, freq * 1.5, freq * 2)".into()),
        ("SinOscFB", "still", "freq, 1".into()),
        ("SinOscFB", "vibrato", format!("{VIBRATO}, 1")),
        ("PMOsc", "still", "freq, freq * 2, 3".into()),
    ]);
    let pair = |(class, case, arguments): (&str, &str, String)| {
        let load = |name: &str| Load::synths(name, &format!("{name}.ar({arguments})"));
        (format!("{class}AA {case}"), load(&format!("{class}AA")), load(class))
    };
    // A whole voice with a shaper is set beside the plain band-limited saw.
    let shaped = Family::Shaper.kinds().map(|kind| {
        let limits = if kind.params().len() > 1 { ", -1, 1" } else { "" };
        let graph = format!("{}.ar(MinBlepSaw.ar(freq) * 2{limits})", kind.name());
        (
            format!("{} saw-x2", kind.name()),
            Load::synths(kind.name(), &graph),
            Load::synths("Saw", "Saw.ar(freq)"),
        )
    });
    cases.into_iter().map(pair).chain(shaped).collect()
}
