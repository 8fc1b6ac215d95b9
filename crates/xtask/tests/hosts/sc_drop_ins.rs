//! The drop-in classes, and the guide's table, against the built-in oscillators, sample by sample.

use crate::support::*;
use foldless_hosts::sc::Score;
use foldless_lab::{decibels, mean, rms};
use std::fs;

const LEN: usize = 52_800;
/// Pulse slides its width up from 0 over its first block, which leaves up to 1 of DC for this long.
const SETTLED: usize = 4800;

/// Asserts that the second of each pair of calls stands in for the first, on every channel.
fn assert_stand_in(preamble: &str, pairs: &[[String; 2]], channels: usize) {
    let calls =
        pairs.iter().flatten().map(|call| format!("{{ ({call}).asArray.wrapExtend({channels}) }}"));
    let body = format!(
        "{preamble} [{}].collect(_.value).flat.collect(_.asAudioRateInput)",
        calls.collect::<Vec<_>>().join(", ")
    );
    let mut faults = Vec::new();
    for (pair, both) in
        pairs.iter().zip(play(&body, 2 * channels * pairs.len(), LEN).chunks(2 * channels))
    {
        for (theirs, ours) in both[..channels].iter().zip(&both[channels..]) {
            let (theirs, ours) = (&theirs[SETTLED..], &ours[SETTLED..]);
            let means = [theirs, ours].map(mean);
            let centred = |samples: &[f32], mean: f64| {
                samples.iter().map(|sample| sample - mean as f32).collect::<Vec<_>>()
            };
            let (theirs, ours) = (centred(theirs, means[0]), centred(ours, means[1]));
            let product: Vec<f32> = theirs.iter().zip(&ours).map(|(a, b)| a * b).collect();
            let (correlation, level) =
                (mean(&product) / rms(&theirs) / rms(&ours), decibels(rms(&ours) / rms(&theirs)));
            if !(correlation >= 0.97 && level.abs() <= 0.5 && (means[1] - means[0]).abs() <= 0.02) {
                faults.push(format!(
                    "{}: correlation {correlation:.3}, {level:.2} dB, means {means:.3?}",
                    pair[1]
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

fn renamed(calls: &[impl AsRef<str>]) -> Vec<[String; 2]> {
    calls.iter().map(|call| [call.as_ref().into(), call.as_ref().replacen('.', "AA.", 1)]).collect()
}

#[test]
fn each_matches_its_built_in_up_to_500_hz() {
    let forms = [
        "Saw.ar(F)",
        "Saw.ar(F, 0.1, 0.3)",
        "Pulse.ar(F)",
        "Pulse.ar(F, 0.2, 0.5)",
        "Pulse.ar(width: 0.85, freq: F)",
        "Pulse.ar(F, SinOsc.kr(2).range(0.2, 0.8))",
        "LFSaw.ar(F)",
        "LFSaw.ar(F, 0.7, add: 1)",
        "LFSaw.ar(F.neg, Line.kr(0.5, 0, 0.3))",
        "LFPulse.ar(F)",
        "LFPulse.ar(F, 0.3, 0.25, 2)",
        "LFTri.ar(F)",
        "LFTri.ar(F, 2.6, -0.5)",
        "VarSaw.ar(F)",
        "VarSaw.ar(F, 0.4, 0.1)",
        "VarSaw.ar(F, width: 1)",
        "SyncSaw.ar(F / 2.37, F)",
        "SyncSaw.ar(0.3, F)",
        "SyncSaw.ar(sawFreq: F * 0.7, syncFreq: F)",
        "Blip.ar(F)",
        "Blip.ar(F, 10, 0.5)",
        "Blip.ar(F, 1.7)",
        "SinOscFB.ar(F)",
        "SinOscFB.ar(F, SinOsc.kr(2), 0.5)",
    ];
    assert_stand_in(
        "var f = [27.5, 100.3, 497.1];",
        &renamed(&forms.map(|form| form.replace("(F", "(f").replace(" F", " f"))),
        3,
    );
}

/// The SynthDef is what the classes of commit b0e956e made of the same code.
#[test]
fn a_released_synthdef_plays_and_constants_keep_their_samples() {
    let released = Score::playing(include_bytes!("released_drop_ins.scsyndef"), 14, RATE, 9600);
    let today = play(include_str!("released_drop_ins.scd"), 14, 9600);
    for (channel, released) in sc().render(&released).unwrap().channels.iter().enumerate() {
        assert!(rms(released) > 0.05, "channel {channel}");
        assert_same(&today[channel], released, channel);
    }
}

/// The first is the released class's graph, whose master was timed to only a hundredth of a sample.
#[test]
fn a_backward_master_restarts_sync_saw_as_it_was_released() {
    let released = "var master = PolyBlepSaw.ar(-331, -331 * 9.2 * SampleDur.ir); MinBlepSaw.ar(777, (777 * 8.2 * SampleDur.ir + 0.5) * (1 - SetResetFF.ar(master)), master)";
    let channels = play(&format!("[{{ {released} }}.value, SyncSawAA.ar(-331, 777)]"), 2, 9600);
    assert!(rms(&channels[0]) > 0.5 && foldless_lab::distance(&channels[1], &channels[0]) < 0.02);
}

#[test]
fn lf_pulse_is_the_square_from_0_to_1_at_any_block_size() {
    let body = "var phase = 440 * SampleDur.ir * (7.2 + FoldlessDropIn.prSpent); [LFPulseAA.ar(440), FoldlessUnipolar(MinBlepSquare.ar(440, phase))]";
    for block in [1, 16, 64] {
        let mut sc = sc();
        sc.block = block;
        let score = Score::playing(&sc.compile(&[body]).unwrap()[0], 2, RATE, 960);
        let channels = sc.render(&score).unwrap().channels;
        assert!(rms(&channels[1]) > 0.5);
        assert_same(&channels[0], &channels[1], block);
    }
}

#[test]
fn defaults_range_and_unipolar_match() {
    let names = ["Saw", "Pulse", "LFSaw", "LFPulse", "LFTri", "VarSaw", "SyncSaw", "Blip"];
    let forms = [
        ".ar",
        ".ar(110).range(0.2, 0.9)",
        ".ar(110, mul: 0.5).range(0.2, 0.9)",
        ".ar(110).unipolar",
        ".ar(110).bipolar",
    ];
    let calls: Vec<String> =
        names.iter().flat_map(|name| forms.map(|form| format!("{name}{form}"))).collect();
    assert_stand_in("", &renamed(&calls), 1);
}

#[test]
fn the_guide_s_rows_match() {
    let guide = fs::read_to_string(source("help/sc/HelpSource/Guides/Foldless.schelp")).unwrap();
    let rows = guide.lines().filter(|line| line.starts_with("## code::"));
    let pairs: Vec<[String; 2]> =
        rows.map(|row| [1, 3].map(|part| row.split("::").nth(part).unwrap().into())).collect();
    assert_eq!(pairs.len(), 9);
    assert_stand_in(
        "var freq = 100.3, width = 0.3, iphase = 0.2, syncFreq = 100.3, sawFreq = 237, numharm = 10, feedback = 0.8, mul = 0.1;",
        &pairs,
        1,
    );
}

#[test]
fn a_plucked_narrow_pulse_does_not_thump() {
    let body = "([Pulse, PulseAA].collect(_.ar(440, 0.05)) * EnvGen.ar(Env.perc(0.002, 0.2), TDelay.ar(Impulse.ar(0), 0.2))).collect { |pluck| 3.do { pluck = LPF.ar(pluck, 100) }; pluck }";
    let channels = play(body, 2, 24_000);
    assert!(decibels(rms(&channels[1]) / rms(&channels[0])) < 3.0);
}

#[test]
fn blip_stays_in_range_at_0_hz_and_below() {
    let channels = play(
        "BlipAA.ar([0, -100, 100, LFPulse.kr(30) * 3000, SinOsc.ar(50, 0, 400)], [10, 10, 10, 200, 0])",
        5,
        9600,
    );
    assert_same(&channels[0][..480], &[1.0; 480], "at 0 Hz");
    assert_same(&channels[1], &channels[2], "backwards");
    assert!(channels.iter().all(|samples| foldless_lab::peak(samples) <= 1.0));
}
