//! WavetableOsc and its buffers in a Score, in both servers.

use crate::support::*;
use foldless::{Input, Kind, Oscillator, Table};
use foldless_hosts::sc::{Rendered, Sc, Score, message, quoted};
use foldless_hosts::{process, wav};
use foldless_lab::peak;
use rosc::OscType;
use std::f64::consts::TAU;
use std::fs;

const BUFFER: i32 = 7;

/// When to send what must act at a block's start: supernova waits for the block after.
fn before(sc: &Sc, sample: usize) -> usize {
    if sc.server == "supernova" { sample - 64 } else { sample }
}

fn generate(
    score: &mut Score,
    sample: usize,
    command: &str,
    arguments: impl IntoIterator<Item = OscType>,
) {
    score.events.push((
        sample,
        message("/b_gen", [BUFFER.into(), command.into()].into_iter().chain(arguments)),
    ));
}

#[test]
fn files_replace_the_table_with_no_restart_and_a_bad_one_leaves_it() {
    let frames = two_frames();
    for sc in both_servers() {
        let path = |name: &str| OscType::from(sc.scratch(name).to_str().unwrap());
        wav::write(&sc.scratch("une scie à 100%s.wav"), std::slice::from_ref(&frames), RATE)
            .unwrap();
        fs::write(sc.scratch("empty%n.wt"), "").unwrap();
        let mut score = Score::loading(
            &sc.compile(&["WavetableOsc.ar(7, 220, 0, 1)"]).unwrap()[0],
            1,
            RATE,
            1024,
        );
        generate(&mut score, 0, "foldlessRead", [path("une scie à 100%s.wav"), 0.into()]);
        score.start(0, 1000, 0);
        generate(&mut score, before(&sc, 256), "foldlessRead", [path("empty%n.wt"), 0.into()]);
        generate(&mut score, before(&sc, 256), "foldlessRead", [path("missing.wav")]);
        generate(
            &mut score,
            before(&sc, 256),
            "foldlessRead",
            [path("une scie à 100%s.wav"), 5000.into()],
        );
        generate(&mut score, before(&sc, 256), "foldlessRead", []);
        generate(&mut score, before(&sc, 256), "foldlessPrepare", [99_999.into()]);
        generate(&mut score, before(&sc, 256), "foldlessPrepare", [8.into()]);
        generate(
            &mut score,
            before(&sc, 512),
            "foldlessRead",
            [path("une scie à 100%s.wav"), 512.into()],
        );
        let rendered = sc.render(&score).unwrap();

        let (mut voice, mut expected) =
            (Oscillator::new(Kind::WavetableOsc, RATE).unwrap(), [0.0; 1024]);
        for (out, size) in expected.chunks_mut(512).zip([2048, 512]) {
            let table = Table::new(&frames, Some(size)).unwrap();
            voice
                .render(
                    &[220.0, 0.0, 1.0, 0.0].map(Input::Constant),
                    Some(table.view()),
                    &mut [out],
                )
                .unwrap();
        }
        assert_same(&rendered.channels[0], &expected, sc.server);
        for words in [
            "100%s.wav: guessed 2 frame(s) of 2048 samples; give a frameSize to overrule that",
            "empty%n.wt: it is empty",
            "missing.wav: No such file",
            "100%s.wav: its 4096 samples are not 1 to 1024 whole frames of 5000",
            "foldlessRead: it takes a path",
            "foldlessPrepare: there is no buffer 99999",
            "foldlessPrepare: buffer 8: it is empty",
        ] {
            assert_eq!(rendered.log.matches(words).count(), 1, "{words} in {}", rendered.log);
        }
    }
}

#[test]
fn a_buffer_with_no_table_gives_silence_and_one_message() {
    let spoilers = [
        message("/b_free", [BUFFER.into()]),
        message("/b_zero", [BUFFER.into()]),
        message("/b_alloc", [BUFFER.into(), 1.into()]),
        message("/b_gen", [BUFFER.into(), "sine1".into(), 5.into(), 1.0f32.into()]),
    ];
    for mut sc in both_servers() {
        let bodies = [
            "WavetableOsc.ar(7 ! 20).sum",
            "WavetableOsc.ar(8)",
            "WavetableOsc.ar(1e9)",
            "WavetableOsc.ar(LocalBuf(2048).clear)",
        ];
        let definitions = sc.compile(&bodies).unwrap();
        let mut scores: Vec<Score> = definitions[1..]
            .iter()
            .map(|definition| Score::playing(definition, 1, RATE, 512))
            .collect();
        for spoiler in &spoilers {
            let mut score = Score::loading(&definitions[0], 1, RATE, 512);
            score.prepare_table(0, BUFFER, &two_frames(), 2048);
            score.start(0, 1000, 0);
            score.events.push((before(&sc, 256), spoiler.clone()));
            scores.push(score);
        }
        for (index, score) in scores.iter().enumerate() {
            let rendered = sc.render(score).unwrap();
            let (earlier, later) = rendered.channels[0].split_at(256);
            assert!(
                (peak(earlier) > 1.0) == (index >= 3) && peak(later) == 0.0,
                "{} {index}",
                sc.server
            );
            assert_eq!(
                rendered
                    .log
                    .matches("holds no prepared table, so it is silent. Fill it with FoldlessTable")
                    .count(),
                1,
                "{} {index}: {}",
                sc.server,
                rendered.log
            );
        }
        if sc.server == "scsynth" {
            sc.wrapper = server_valgrind(&sc);
            process::run(&mut sc.offline_command(&scores[3]).unwrap()).unwrap();
        }
    }
}

#[test]
fn the_class_s_messages_fill_a_score() {
    let sc = sc();
    wav::write(&sc.scratch("ramp.wav"), &[vec![0.0, 0.0, 0.25, 0.25]], RATE).unwrap();
    let code = format!(
        "var tables = 4.collect {{ |n| FoldlessTable(bufnum: n + 1) }}, source = Buffer(Server.default, 1024, 1, 9);
        var definition = SynthDef(\\test, {{ Out.ar(0, WavetableOsc.ar(tables ++ [Select.kr(Line.kr(0, 1, 0.001) > 0.5, [-1, 1])], 100, 0, 1)) }});
        var messages = [[\\d_recv, definition.asBytes], tables[0].readMsg({}, 2), source.allocMsg, source.sine1Msg([0, 1], false), tables[1].fromBufferMsg(source, 0, true)]
            ++ tables[2].fromFramesMsgs([0 ! 3000, 0.5 ! 3000]) ++ tables[3].fromPartialsMsgs([[1], [0, 0, 0.5]], [0, 0, pi / 2]);
        Score(messages.collect {{ |message| [0, message] }}.add([0.0001, [\\s_new, \\test, 1000]]).collect {{ |event, n| [n * 1e-7, event[1]] }}).writeOSCFile({});",
        quoted(&sc.scratch("ramp.wav")),
        quoted(&sc.scratch("made.osc")),
    );
    sc.sclang(&code).unwrap();
    let events = crate::sc_help::events(&fs::read(sc.scratch("made.osc")).unwrap());
    let channels = sc
        .render(&Score { rate: RATE, len: 1000, outputs: 5, inputs: Vec::new(), events })
        .unwrap()
        .channels;
    let waves: [fn(f64) -> f64; 5] = [
        |_| 0.25,
        |angle| (2.0 * angle).sin(),
        |_| 0.5,
        |angle| 0.5 * (3.0 * angle).cos(),
        |_| 0.25,
    ];
    for (index, (samples, wave)) in channels.iter().zip(waves).enumerate() {
        let expected: Vec<f32> =
            (300..1000).map(|n| wave(TAU * f64::from(n - 13) * 100.0 / RATE) as f32).collect();
        assert_same(&samples[300..], &expected, index);
    }
}

/// What a synth of buffer 7 gives at 100 Hz, after these commands.
fn after(sc: &Sc, fill: impl FnOnce(&mut Score)) -> Rendered {
    let mut score =
        Score::loading(&sc.compile(&["WavetableOsc.ar(7, 100)"]).unwrap()[0], 1, RATE, 512);
    score.prepare_table(0, BUFFER, &[0.25; 4], 4);
    fill(&mut score);
    score.start(0, 1000, 0);
    sc.render(&score).unwrap()
}

#[test]
fn wavetable_format_is_one_cycle() {
    let sc = sc();
    for size in [8192, 32_768, 65_536] {
        let Rendered { channels, log } = after(&sc, |score| {
            score.events.push((0, message("/b_alloc", [8.into(), size.into()])));
            score
                .events
                .push((0, message("/b_gen", [8.into(), "sine1".into(), 7.into(), 1.0f32.into()])));
            generate(score, 0, "foldlessPrepare", [8, 0, 1].map(OscType::Int));
        });
        let wave = |n: i32| {
            if size > 32_768 { 0.25 } else { (TAU * f64::from(n - 13) * 100.0 / RATE).sin() as f32 }
        };
        assert_same(&channels[0][100..], &(100..512).map(wave).collect::<Vec<_>>(), size);
        assert_eq!(log.contains("a buffer of at most 32768"), size > 32_768, "{log}");
    }
}

#[test]
fn a_restricted_path_holds() {
    let mut sc = sc();
    fs::create_dir(sc.scratch("allowed")).unwrap();
    for (name, level) in
        [("allowed/inside.wav", 0.5), ("outside.wav", 0.75), ("allowed too.wav", 0.75)]
    {
        wav::write(&sc.scratch(name), &[vec![level; 4]], RATE).unwrap();
    }
    let whole = |sc: &Sc, name: &str| sc.scratch(name).display().to_string();
    sc.options = vec!["-P".into(), whole(&sc, "allowed")];
    let paths = [
        ("inside.wav".into(), 0.5),
        (whole(&sc, "allowed/inside.wav"), 0.5),
        (whole(&sc, "outside.wav"), 0.25),
        (whole(&sc, "allowed too.wav"), 0.25),
        (whole(&sc, "allowed/../outside.wav"), 0.25),
        ("../outside.wav".into(), 0.25),
    ];
    for (path, level) in paths {
        let rendered =
            after(&sc, |score| generate(score, 0, "foldlessRead", [path.clone().into()]));
        assert_same(&rendered.channels[0], &[level; 512], path);
    }
}

#[test]
fn a_lost_piece_or_too_little_memory_leaves_the_old_table() {
    let mut sc = sc();
    wav::write(&sc.scratch("long.wav"), &[vec![0.5; 1 << 20]], RATE).unwrap();
    (sc.wrapper, sc.memory) = (with_scarce_memory(sc.scratch("scarce.so")), 2048);
    let Rendered { channels, log } = after(&sc, |score| {
        for offset in [0, 4] {
            let samples = [0.5f32; 2].map(OscType::Float);
            generate(
                score,
                0,
                "foldlessFrames",
                [2, 6, offset].map(OscType::Int).into_iter().chain(samples),
            );
        }
        generate(score, 0, "foldlessRead", [sc.scratch("long.wav").to_str().unwrap().into()]);
    });
    assert_same(&channels[0], &[0.25; 512], "the old table");
    assert!(
        log.contains("part of the table was lost") && log.contains("not enough memory"),
        "{log}"
    );
}
