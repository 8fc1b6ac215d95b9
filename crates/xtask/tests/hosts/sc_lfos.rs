//! The oscillators as LFOs and gates, and inputs that cannot work.

use crate::support::*;
use foldless::Kind;
use foldless_lab::peak;

const LFOS: [&str; 6] =
    ["MinBlepSaw", "MinBlepSquare", "MinBlepTri", "BlitSaw", "BlitSquare", "BlitTri"];

#[test]
fn at_control_rate_they_keep_their_range_and_fire_once_a_cycle() {
    let each = "{ |class| var lfo = class.kr(2, 0.001); [lfo, PulseCount.kr(lfo), PulseCount.kr(lfo.unipolar), class.kr(97.3)] }";
    let channels = play(
        &format!("K2A.ar([{}].collect({each}).flat)", LFOS.join(", ")),
        4 * LFOS.len(),
        479_000,
    );
    for (name, channels) in LFOS.iter().zip(channels.chunks(4)) {
        assert!(
            (0.99..=1.000_001).contains(&peak(&channels[0])) && peak(&channels[3]) <= 1.000_001,
            "{name}"
        );
        assert_eq!(peak(&channels[1]), 20.0, "{name}");
        assert!(!name.ends_with("Square") || peak(&channels[2]) == 20.0, "{name}");
    }
}

#[test]
fn at_control_rate_minblep_is_one_block_late() {
    // It falls after 50 blocks, and K2A adds one more.
    let fall = play("K2A.ar(MinBlepSquare.kr(7.5))", 1, 4000)[0]
        .iter()
        .position(|&sample| sample <= 0.0)
        .unwrap();
    assert!(fall.abs_diff(52 * 64) <= 1, "{fall}");
}

#[test]
fn a_control_rate_phasor_is_a_master() {
    // It rises from 0 once, and then wraps nine times.
    let out = &play("PolyBlepSaw.ar(1, sync: Phasor.kr(0, 0.0131))", 1, 48_000)[0];
    assert_eq!(
        out.windows(3).filter(|three| three[1] >= three[0] && three[2] < three[1]).count(),
        10
    );
}

#[test]
fn a_demand_rate_input_is_named_in_a_warning() {
    let ours = Kind::ALL
        .iter()
        .flat_map(|kind| kind.params().iter().map(|param| (kind.name(), param.name())));
    let all: Vec<_> = ours
        .chain([("SyncSawAA", "sawFreq"), ("BlipAA", "numharm"), ("WavetableOsc", "table")])
        .collect();
    let define = |(class, name): &(&str, &str)| {
        format!("{{ SynthDef(\\test, {{ Out.ar(0, {class}.ar({name}: Dwhite())) }}) }}.value;\n")
    };
    let log = sc().sclang(&all.iter().map(define).collect::<String>()).unwrap();
    for (class, name) in &all {
        assert!(
            log.contains(&format!("WARNING: {class}: {name} is at demand rate")),
            "{class} {name}: {log}"
        );
    }
    assert_eq!(log.matches("is at demand rate").count(), all.len());
}
