//! The shapers' methods and the drop-ins on FeedbackSine, against the built-ins.

use crate::support::*;
use foldless_lab::spectrum::{MEASURED, Spectrum};
use foldless_lab::{distance, peak};

const METHODS: [&str; 9] = [
    "tanh@",
    "distort@",
    "softclip@",
    "clip@(-0.3, 0.8)",
    "clip@(0, 1)",
    "clip2@(0.7)",
    "fold@(-0.3, 0.8)",
    "fold2@(0.7)",
    "clip@(0, inf)",
];

fn each(form: impl Fn(&str) -> String) -> String {
    let calls = METHODS
        .iter()
        .flat_map(|method| ["", "AA"].map(|letters| form(&method.replace('@', letters))));
    format!("[{}]", calls.collect::<Vec<_>>().join(", "))
}

/// The error in the amplitudes of the partials under `top`, against their power, in dB.
fn partial_error([theirs, ours]: &[Vec<f32>; 2], f0: f64, top: f64) -> f64 {
    let [theirs, ours] = [theirs, ours].map(|samples| Spectrum::settled(samples, RATE));
    let partials =
        (1..=(top / f0) as u32).map(|k| [&theirs, &ours].map(|of| of.amplitude(f64::from(k) * f0)));
    let (error, power) = partials
        .fold((0.0, 0.0), |(error, power), [a, b]| (error + (a - b) * (a - b), power + a * a));
    10.0 * (error / power).log10()
}

#[test]
fn at_low_pitch_each_method_has_the_built_in_s_partials_and_no_aliases() {
    let channels = play(
        &each(|method| format!("SinOsc.ar(110.3, 0, 3, 0.2).{method}")),
        2 * METHODS.len(),
        MEASURED,
    );
    for (method, pair) in METHODS.iter().zip(channels.as_chunks().0) {
        let (error, aliases) =
            (partial_error(pair, 110.3, 4000.0), Spectrum::settled(&pair[1], RATE));
        // SinOsc's pitch is rounded, which widens the high harmonics.
        assert!(
            error < -50.0 && aliases.ratio_between_clusters(110.3, 0.1) < -110.0,
            "{method}: {error}"
        );
    }
}

#[test]
fn on_numbers_and_at_control_rate_they_are_the_built_ins() {
    for receiver in ["SinOsc.kr(7, 0, 3)", "1.7", "[0.2, SinOsc.kr(7, 0, 3)]"] {
        let body = format!(
            "{}.collect {{ |x| K2A.ar(x.asArray.last) }}",
            each(|method| format!("{receiver}.{method}"))
        );
        for (method, [theirs, ours]) in
            METHODS.iter().zip(play(&body, 2 * METHODS.len(), 4800).as_chunks().0)
        {
            assert!(theirs == ours && peak(ours) > 0.1, "{receiver}.{method}");
        }
    }
}

#[test]
fn arrays_of_channels_and_of_limits_expand() {
    let body = "var a = SinOsc.ar(100, 0, 3), b = SinOsc.ar(170, 0, 3);
        [[a, b].tanhAA, [a, b].clip2AA([0.5, 0.7]), a.foldAA(0, [0.5, 0.7]),
        TanhAA.ar(a), TanhAA.ar(b), ClipAA.ar(a, -0.5, 0.5), ClipAA.ar(b, -0.7, 0.7), FoldAA.ar(a, 0, 0.5), FoldAA.ar(a, 0, 0.7)].flat";
    let channels = play(body, 12, 1000);
    assert!(channels[..6] == channels[6..] && distance(&channels[4], &channels[5]) > 0.1);
}

#[test]
fn the_sines_have_their_built_ins_tone() {
    let calls = [
        ("SinOscFB@.ar(187.5, 0.5)", -100.0),
        ("SinOscFB@.ar(187.5, 1)", -80.0),
        ("PMOsc@.ar(187.5, 187.5, 2)", -80.0),
        ("PMOsc@.ar(375, 562.5, 5, 1)", -70.0),
    ];
    let all: Vec<_> = calls
        .iter()
        .flat_map(|(call, _)| ["", "AA"].map(|letters| call.replace('@', letters)))
        .collect();
    let channels = play(&format!("[{}]", all.join(", ")), all.len(), MEASURED);
    for ((call, limit), pair) in calls.iter().zip(channels.as_chunks().0) {
        let error = partial_error(pair, 187.5, 8000.0);
        assert!(error < *limit, "{call}: {error}");
    }
}
