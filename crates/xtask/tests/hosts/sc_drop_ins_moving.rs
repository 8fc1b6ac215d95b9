//! The drop-in classes against their built-ins while the inputs move. The two drift apart in phase
//! then, so it is their spectra, peaks and steps that are compared.

use crate::support::*;
use foldless_lab::spectrum::{Analyser, Spectrum};
use foldless_lab::{decibels, peak, rms};

const LEN: usize = 48_000;

/// What each call gives, and what it gives with the two letters added.
fn both(preamble: &str, calls: &[impl AsRef<str>], len: usize) -> Vec<[Vec<f32>; 2]> {
    let pair = |call: &str| format!("{{ {call} }}, {{ {} }}", call.replace('@', "AA"));
    let pairs: Vec<_> = calls.iter().map(|call| pair(call.as_ref()).replace('@', "")).collect();
    let body =
        format!("{preamble} [{}].collect {{ |f| f.value.asAudioRateInput }}", pairs.join(", "));
    play(&body, 2 * calls.len(), len).as_chunks().0.to_vec()
}

/// The error in the magnitudes of short spectra, against the built-in's power, in dB. Each lies
/// within a tenth of a second: across a new note, partials add up as their phases happen to be.
fn spectral_error([theirs, ours]: &[Vec<f32>; 2]) -> f64 {
    const WINDOW: usize = 4096;
    let (analyser, mut error, mut power) = (Analyser::new(WINDOW), 0.0, 0.0);
    for start in (5200..theirs.len() - WINDOW).step_by(4800) {
        let [theirs, ours] = [theirs, ours].map(|all| analyser.spectrum(&all[start..], RATE).power);
        // DC is no partial, and under FM Saw and Pulse gain some.
        let errors =
            theirs.iter().zip(ours).map(|(theirs, ours)| (theirs.sqrt() - ours.sqrt()).powi(2));
        (error, power) = (error + errors.skip(6).sum::<f64>(), power + theirs.iter().sum::<f64>());
    }
    10.0 * (error / power).log10()
}

fn largest_step(samples: &[f32]) -> f64 {
    peak(&samples.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>())
}

fn assert_alike(preamble: &str, calls: &[&str]) {
    let mut faults = Vec::new();
    for (call, pair) in calls.iter().zip(both(preamble, calls, LEN)) {
        let [theirs, ours] = pair.each_ref().map(|all| &all[4800..]);
        let (error, steps) = (spectral_error(&pair), largest_step(ours) / largest_step(theirs));
        // A band-limited step rings, by up to 0.23 of its height, and so does the slope at a corner.
        let spike = peak(ours) - peak(theirs) - 0.45 * largest_step(theirs).min(2.0 * peak(theirs));
        if !(error <= -20.0 && steps <= 1.45 && spike <= 0.02) {
            faults.push(format!(
                "{call}: {error:.1} dB, steps {steps:.2} times, a spike of {spike:.2}"
            ));
        }
    }
    assert!(faults.is_empty(), "{preamble} {faults:#?}");
}

#[test]
fn stepped_gliding_modulated_and_negative_pitch() {
    let calls = [
        "Saw@.ar(f)",
        "Pulse@.ar(f, 0.3)",
        "LFSaw@.ar(f)",
        "LFPulse@.ar(f, 0, 0.3)",
        "LFTri@.ar(f)",
        "VarSaw@.ar(f, 0, 0.3)",
        "SyncSaw@.ar(f, f * 1.7)",
        "Blip@.ar(f, 10)",
        "SinOscFB@.ar(f, 0.9)",
        "PMOsc@.ar(f, f * 2, 3, 1)",
    ];
    for pitch in [
        "Duty.kr(0.1, 0, Dseq([196, 247, 165, 220], inf))",
        "Duty.ar(0.1, 0, Dseq([196, 247, 165, 220], inf))",
        "XLine.kr(60, 250, 1)",
        "SinOsc.kr(5, 0, 6, 220)",
        "SinOsc.ar(110, 0, 25, 220)",
    ] {
        assert_alike(&format!("var f = {pitch};"), &calls);
    }
    // Under deep FM the slope of Saw and Pulse falls out of step with their edges, and they hum.
    assert_alike("var f = SinOsc.ar(110, 0, 80, 110);", &calls[2..]);
    // Backwards, the other built-ins leave their range, or in the case of Blip ignore numharm.
    for pitch in ["-110", "XLine.kr(-60, -250, 1)"] {
        assert_alike(&format!("var f = {pitch};"), &calls[..3]);
    }
}

#[test]
fn widths_that_sweep_and_cross_their_limits() {
    assert_alike(
        "var lfo = SinOsc.kr(1.3);",
        &[
            "Pulse@.ar(110, lfo.range(0.1, 0.9))",
            "Pulse@.ar(110, lfo.range(-0.4, 1.4))",
            "Pulse@.ar(-110, lfo.range(0.6, 1.4))",
            "LFPulse@.ar(110, 0, lfo.range(0.1, 0.9))",
            "LFPulse@.ar(110, 0, lfo.range(-0.2, 1.2))",
            "VarSaw@.ar(110, 0, lfo.range(0.1, 0.9))",
            "VarSaw@.ar(110, 0, lfo.range(-0.2, 1.2))",
        ],
    );
}

#[test]
fn harmonics_that_come_and_go() {
    assert_alike(
        "",
        &["Blip@.ar(110, Line.kr(1, 12, 1))", "Blip@.ar(211, SinOsc.kr(1.3).range(100, 140))"],
    );
}

#[test]
fn fast_modulation_makes_them_as_sharp_as_the_built_ins() {
    let analyser = Analyser::new(1 << 16);
    let pitch = |samples: &Vec<f32>| {
        let Spectrum { power, bin_width } = analyser.spectrum(samples, RATE);
        (250..350).max_by(|&a, &b| power[a].total_cmp(&power[b])).unwrap() as f64 * bin_width
    };
    let calls = ["Saw@.ar(f)", "Pulse@.ar(f)", "Blip@.ar(f)"];
    for pair in both("var f = SinOsc.kr(47, 0, 40, 220);", &calls, 1 << 16) {
        let [theirs, ours] = pair.each_ref().map(pitch);
        assert!(theirs > 224.0 && (ours - theirs).abs() < 1.0, "{ours} Hz, not {theirs}");
    }
}

#[test]
fn a_new_pitch_makes_no_jump() {
    let pitch = "var f = Duty.ar(0.125, 0, Dseq([100, 1740, 150, 900, 2000, 120], inf));";
    for [theirs, ours] in both(pitch, &["LFTri@.ar(f)", "LFTri@.ar(A2K.kr(f))"], LEN) {
        assert!(largest_step(&ours) <= 1.45 * largest_step(&theirs), "{}", largest_step(&ours));
    }
}

#[test]
fn fast_fm_keeps_the_built_in_s_partials() {
    let len = foldless_lab::spectrum::MEASURED;
    let pair = &both("", &["LFTri@.ar(SinOsc.ar(1000, 0, 1000, 1000))"], len)[0];
    let [theirs, ours] = pair.each_ref().map(|samples| Spectrum::settled(samples, RATE));
    let error = |freq: f64| decibels(ours.amplitude(freq) / theirs.amplitude(freq)).abs();
    assert!(error(1000.0) < 0.5 && error(4000.0) < 3.0, "{} {}", error(1000.0), error(4000.0));
}

#[test]
fn a_width_that_reaches_1_makes_no_spike() {
    let [theirs, ours] = &both("", &["Pulse@.ar(330, Line.kr(0.9, 1, 0.5))"], LEN)[0];
    assert!(peak(&ours[23_900..]) <= peak(&theirs[23_900..]) + 0.02, "{}", peak(&ours[23_900..]));
}

#[test]
fn at_control_rate_each_is_its_built_in() {
    let names =
        ["Saw", "Pulse", "LFSaw", "LFPulse", "LFTri", "VarSaw", "SyncSaw", "Blip", "SinOscFB"];
    let calls = names.map(|name| format!("{name}@.kr(SinOsc.kr(1, 0, 2, 3.1)).range(0.2, 0.9)"));
    for (name, [theirs, ours]) in names.iter().zip(both("", &calls, LEN)) {
        assert!(theirs == ours && rms(&ours) > 0.1, "{name}");
    }
}

#[test]
fn narrow_pulses_are_gates_and_clocks() {
    let calls = [
        "PulseCount.kr(LFPulse@.kr(10, 0, 0.01) > 0.5)",
        "PulseCount.kr(LFPulse@.kr(4, 0, 0.99))",
        "PulseCount.kr(LFPulse@.kr(4, 0, 0))",
    ];
    for ([theirs, ours], least) in both("", &calls, 4 * LEN - 640).iter().zip([40.0, 16.0, 15.0]) {
        assert!(theirs == ours && peak(ours) >= least, "{} of {least}", peak(ours));
    }
}
