//! Pd's ways of rearranging DSP: reblocking, switching, cloning, live edits and multichannel.

use crate::support::*;
use foldless::{Kind, Param};
use foldless_hosts::pd::{Canvas, Id, Pd, Recorded};
use foldless_lab::kinds::{Family, oscillators};
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::peak;
use std::fs;

fn saw(kind: Kind, rate: f64, freq: f64, len: usize) -> Vec<f32> {
    Patch::new(rate, freq).with(Param::Phase, 0.125).render_first(kind, len)
}

/// The oscillators whose second inlet is phase.
fn phased() -> impl Iterator<Item = Kind> {
    oscillators().filter(|kind| kind.params()[1] == Param::Phase)
}

/// Records what `place` returns for the text of each one's object, in every Pd.
fn each_kind(
    len: usize,
    place: impl Fn(&Pd, &mut Canvas, Kind, &str) -> Id,
    check: impl Fn(Kind, &[f32]),
) {
    for pd in all_pds() {
        let mut canvas = pd.canvas();
        let sources: Vec<_> = phased()
            .map(|kind| place(&pd, &mut canvas, kind, &format!("{}~ 220 0.125", kind.name())))
            .collect();
        let Recorded { channels, log } = pd.record(canvas, &sources, RATE, len).unwrap();
        assert!(!log.contains("error"), "{log}");
        phased().zip(channels).for_each(|(kind, samples)| check(kind, &samples));
    }
}

/// A subpatch of the object and a `block~` or `switch~`, which gets these messages at these samples.
fn blocked(canvas: &mut Canvas, object: &str, block: &str, messages: &[(usize, &str)]) -> Id {
    let mut inner = Canvas::default();
    inner.chain(&[object, "outlet~"]);
    let block = inner.object(block);
    for &(sample, text) in messages {
        let message =
            if sample == 0 { inner.on_load(text) } else { inner.at_sample(sample, RATE, text) };
        inner.connect(message, block, 0);
    }
    canvas.subpatch("inner", &inner)
}

#[test]
fn blocks_of_1_and_4096() {
    for block in ["block~ 1", "block~ 4096"] {
        each_kind(
            9000,
            |_, canvas, _, object| blocked(canvas, object, block, &[]),
            |kind, samples| assert_same(samples, &saw(kind, RATE, 220.0, 9000), (kind, block)),
        );
    }
}

#[test]
fn shapers_at_other_block_sizes() {
    let patch = |kind: Kind| pd_patch(kind, &[]).with(Param::In, Drive::Sine(0.2, 3.0, 700.0));
    for (pd, block) in
        [1, 16, 64].into_iter().flat_map(|block| all_pds().map(move |pd| (pd, block)))
    {
        let mut canvas = pd.canvas();
        let input = pd
            .player(
                &mut canvas,
                "in",
                patch(Kind::TanhAA).buffers(Kind::TanhAA, 640).remove(0),
                RATE,
            )
            .unwrap();
        let place = |kind: Kind| {
            let mut inner = Canvas::default();
            inner.chain(&["inlet~", &format!("{}~", kind.name()), "outlet~"]);
            inner.object(&format!("block~ {block}"));
            let subpatch = canvas.subpatch("inner", &inner);
            canvas.connect(input, subpatch, 0);
            subpatch
        };
        let sources: Vec<_> = Family::Shaper.kinds().map(place).collect();
        for (kind, samples) in
            Family::Shaper.kinds().zip(pd.record(canvas, &sources, RATE, 640).unwrap().channels)
        {
            assert_same(&samples, &patch(kind).render(kind, 640), (kind, block));
        }
    }
}

#[test]
fn resampling_keeps_the_pitch() {
    let every =
        |samples: &[f32], step: usize| samples.iter().copied().step_by(step).collect::<Vec<_>>();
    each_kind(
        1024,
        |_, canvas, _, object| blocked(canvas, object, "block~ 256 1 4", &[]),
        |kind, samples| {
            assert_same(samples, &every(&saw(kind, 4.0 * RATE, 220.0, 4096), 4), (kind, "up"));
        },
    );
    each_kind(
        1024,
        |_, canvas, _, object| blocked(canvas, object, "block~ 32 1 0.5", &[]),
        |kind, samples| {
            assert_same(&every(samples, 2), &saw(kind, RATE / 2.0, 220.0, 512), (kind, "down"));
        },
    );
}

#[test]
fn switching_off_pauses_the_voice() {
    let place = |_: &Pd, canvas: &mut Canvas, _, object: &str| {
        blocked(canvas, object, "switch~", &[(0, "1"), (256, "0"), (512, "1")])
    };
    each_kind(1024, place, |kind, samples| {
        assert_eq!(peak(&samples[256..512]), 0.0);
        assert_same(
            &[&samples[..256], &samples[512..]].concat(),
            &saw(kind, RATE, 220.0, 768),
            kind,
        );
    });
}

#[test]
fn clones_are_voices_of_their_own() {
    let place = |pd: &Pd, canvas: &mut Canvas, kind: Kind, object: &str| {
        let mut voice = Canvas::default();
        let freq = voice.chain(&["loadbang", "f $1", "* 110"]);
        voice.chain(&[object, "outlet~"]);
        voice.connect(freq, freq + 1, 0);
        fs::write(pd.scratch(&format!("voice-{}.pd", kind.name())), voice.to_string()).unwrap();
        canvas.object(&format!("clone -s 1 voice-{} 3", kind.name()))
    };
    each_kind(500, place, |kind, samples| {
        let voices = [110.0, 220.0, 330.0].map(|freq| saw(kind, RATE, freq, 500));
        assert_same(
            samples,
            &(0..500).map(|n| voices.iter().map(|voice| voice[n]).sum()).collect::<Vec<_>>(),
            kind,
        );
    });
}

#[test]
fn restarting_dsp_and_editing_live_disturb_nothing() {
    let place = |_: &Pd, canvas: &mut Canvas, kind: Kind, object: &str| {
        let (name, start) = (kind.name(), 128 * kind as usize);
        canvas.subpatch(&format!("edit-{name}"), &Canvas::default());
        canvas.at_sample(start + 64, RATE, &format!("; pd-edit-{name} obj 0 0 {object}, obj 0 0 {object}, connect 0 0 1 1; pd dsp 0; pd dsp 1"));
        canvas.at_sample(start + 256, RATE, &format!("; pd-edit-{name} clear"));
        let (object, freq) = (canvas.object(object), canvas.on_load("330"));
        canvas.connect(freq, object, 0);
        object
    };
    each_kind(3000, place, |kind, samples| {
        assert_same(samples, &saw(kind, RATE, 330.0, 3000), kind)
    });
}

/// Before 0.54 an object takes two blocks after each sorting to learn which inlets are connected.
#[test]
fn floats_and_cords_count_in_the_very_next_block() {
    const FREQS: [f64; 12] =
        [220.0, 220.0, 220.0, 330.0, 440.0, 440.0, 550.0, 550.0, 550.0, 440.0, 440.0, 660.0];
    let place = |_: &Pd, canvas: &mut Canvas, kind: Kind, object: &str| {
        let name = format!("cords-{}", kind.name());
        let mut inner = Canvas::default();
        let (signal, floats) = (inner.object("sig~ 550"), inner.object(&format!("r to-{name}")));
        let (voice, outlet) = (inner.object(object), inner.object("outlet~"));
        inner.connect(floats, voice, 0);
        inner.connect(voice, outlet, 0);
        let sort = "pd dsp 0; pd dsp 1";
        for (block, text) in [
            (1, sort.into()),
            (2, sort.into()),
            (3, format!("to-{name} 330")),
            (4, format!("to-{name} 440")),
            (6, format!("pd-{name} connect {signal} 0 {voice} 0")),
            (9, format!("pd-{name} disconnect {signal} 0 {voice} 0")),
            (11, format!("to-{name} 660")),
        ] {
            canvas.at_sample(64 * block, RATE, &format!("; {text}"));
        }
        canvas.subpatch(&name, &inner)
    };
    let freq = Drive::from_fn(1024, |n| FREQS[(n / 64).min(FREQS.len() - 1)]);
    each_kind(1024, place, |kind, samples| {
        let patch = Patch::new(RATE, freq.clone()).with(Param::Phase, 0.125);
        assert_same(samples, &patch.render_first(kind, 1024), kind);
    });
}

#[test]
fn a_float_counts_when_it_comes_with_a_restart_of_dsp() {
    let place = |_: &Pd, canvas: &mut Canvas, kind: Kind, object: &str| {
        let name = format!("phase-{}", kind.name());
        let (object, freq) = (canvas.object(object), canvas.on_load("330"));
        let phase = canvas.object(&format!("r {name}"));
        canvas.connect(freq, object, 0);
        canvas.connect(phase, object, 1);
        canvas.at_sample(512, RATE, &format!("; {name} 0; pd dsp 0; pd dsp 1"));
        object
    };
    let phase = Drive::from_fn(1024, |n| if n < 512 { 0.125 } else { 0.0 });
    each_kind(1024, place, |kind, samples| {
        let patch = Patch::new(RATE, 330.0).with(Param::Phase, phase.clone());
        assert_same(samples, &patch.render_first(kind, 1024), kind);
    });
}

#[test]
fn a_new_sample_rate_keeps_the_settings_and_the_phase() {
    // After 8.8 cycles. The saws of a stack stay together only with no detune.
    let in_unison =
        |object: &str| format!("{object}{}", if object.contains("Super") { " 0" } else { "" });
    let later = |kind: Kind| {
        Patch::new(RATE / 2.0, 220.0)
            .with(Param::Detune, 0.0)
            .with(Param::Phase, 0.925)
            .render_first(kind, 1000)
            .split_off(200)
    };
    let halve = [(1920, "set 32 1 0.5")];
    each_kind(
        3920,
        |_, canvas, _, object| blocked(canvas, &in_unison(object), "block~ 64", &halve),
        |kind, samples| {
            assert_same(
                &samples[2320..].iter().copied().step_by(2).collect::<Vec<_>>(),
                &later(kind),
                kind,
            );
        },
    );

    // The rate of Pd itself, which only 0.53 lets a patch change in batch mode.
    let pd = pd();
    let mut canvas = pd.canvas();
    let settings = format!("{}24000 25 0 64", "0 ".repeat(16));
    canvas.at_sample(1920, RATE, &format!("; pd audio-dialog {settings}; pd dsp 0; pd dsp 1"));
    let objects: Vec<_> = phased()
        .map(|kind| canvas.object(&in_unison(&format!("{}~ 220 0.125", kind.name()))))
        .collect();
    for (kind, samples) in phased().zip(pd.record(canvas, &objects, RATE, 6000).unwrap().channels) {
        assert_same(&samples[2120..2920], &later(kind), kind);
    }
}

/// A signal with a channel for each level.
fn snake(canvas: &mut Canvas, levels: &[f64]) -> Id {
    let joined = canvas.object(&format!("snake~ in {}", levels.len()));
    for (inlet, level) in levels.iter().enumerate() {
        let signal = canvas.object(&format!("sig~ {level}"));
        canvas.connect(signal, joined, inlet);
    }
    joined
}

/// An object for each of a signal's channels.
fn split(canvas: &mut Canvas, signal: Id, channels: usize) -> Vec<Id> {
    let parted = canvas.object(&format!("snake~ out {channels}"));
    canvas.connect(signal, parted, 0);
    let tap = |outlet: usize| {
        let tap = canvas.object("+~");
        canvas.cord((parted, outlet), (tap, 0));
        tap
    };
    (0..channels).map(tap).collect()
}

#[test]
fn a_multichannel_signal_at_any_inlet_gives_a_voice_for_each_channel() {
    let first = Drive::Sine(400.0, 300.0, 100.0);
    let patch = odd_patch(RATE).with(Param::Freq, first.clone()).with(Param::In, first);
    let levels = |param: Param| {
        [0.5, 1.0, 1.5].map(|scale| scale * odd_patch(RATE).drive(param).at(0.0, RATE))
    };
    let each = || {
        Kind::ALL
            .iter()
            .flat_map(|&kind| kind.params().iter().enumerate().map(move |inlet| (kind, inlet)))
    };
    for pd in newer_pds() {
        let mut canvas = pd.canvas();
        // One channel, shared by all the voices; the other inlets have floats.
        let freq = pd
            .player(&mut canvas, "freq", patch.drive(Param::Freq).samples(RATE, 500), RATE)
            .unwrap();
        let mut taps = Vec::new();
        for (kind, (inlet, &param)) in each() {
            let arguments: String = kind
                .params()
                .iter()
                .map(|&param| format!(" {}", patch.drive(param).at(0.0, RATE)))
                .collect();
            let (object, many) = (
                canvas.object(&format!("{}~{arguments}", kind.name())),
                snake(&mut canvas, &levels(param)),
            );
            canvas.connect(many, object, inlet);
            if inlet > 0 {
                canvas.connect(freq, object, 0);
            }
            taps.extend(split(&mut canvas, object, 3));
        }
        let recorded = pd.record(canvas, &taps, RATE, 500).unwrap();
        assert_eq!(recorded.log, "");
        for ((kind, (_, &param)), channels) in each().zip(recorded.channels.chunks(3)) {
            for (level, samples) in levels(param).into_iter().zip(channels) {
                assert_same(
                    samples,
                    &patch.clone().with(param, level).render_first(kind, 500),
                    (kind, param, level),
                );
            }
        }
    }
}

#[test]
fn mismatched_channel_counts_are_reported_and_repeat() {
    let (freqs, phases) = ([100.0, 200.0, 300.0, 400.0], [0.125, 0.25, 0.375]);
    for mut pd in newer_pds() {
        pd.wrapper = valgrind();
        let mut canvas = pd.canvas();
        let (object, freq, phase) =
            (canvas.object("MinBlepSaw~"), snake(&mut canvas, &freqs), snake(&mut canvas, &phases));
        canvas.connect(freq, object, 0);
        canvas.connect(phase, object, 1);
        let taps = split(&mut canvas, object, 4);
        let recorded = pd.record(canvas, &taps, RATE, 300).unwrap();
        assert!(
            recorded
                .log
                .contains("error: MinBlepSaw~: channel mismatch: phase has 3 channels, not 1 or 4"),
            "{}",
            recorded.log
        );
        for (channel, samples) in recorded.channels.iter().enumerate() {
            let patch = Patch::new(RATE, freqs[channel]).with(Param::Phase, phases[channel % 3]);
            assert_same(samples, &patch.render(Kind::MinBlepSaw, 300), channel);
        }
    }
}

#[test]
fn both_outlets_of_a_stack_are_multichannel() {
    let freqs = [100.0, 200.0, 300.0];
    for pd in newer_pds() {
        let mut canvas = pd.canvas();
        let (stack, freq, right) =
            (canvas.object("MinBlepSuperSaw~"), snake(&mut canvas, &freqs), canvas.object("*~ 1"));
        canvas.connect(freq, stack, 0);
        canvas.cord((stack, 1), (right, 0));
        let taps = [split(&mut canvas, stack, 3), split(&mut canvas, right, 3)].concat();
        for (index, samples) in
            pd.record(canvas, &taps, RATE, 500).unwrap().channels.iter().enumerate()
        {
            assert_same(
                samples,
                &Patch::new(RATE, freqs[index % 3]).render_stereo(Kind::MinBlepSuperSaw, 500)
                    [index / 3],
                index,
            );
        }
    }
}
