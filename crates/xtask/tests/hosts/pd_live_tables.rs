//! WavetableOsc~ on stage: tables that come in the background, arrays that are drawn in, and clones.
//! The tables are level, so one sample tells which is playing.

use crate::support::*;
use foldless_hosts::pd::{Canvas, Pd};
use foldless_hosts::{process, wav};
use std::fs;

fn write_level(pd: &Pd, name: &str, level: f32, len: usize) {
    wav::write(&pd.scratch(name), &[vec![level; len]], RATE).unwrap();
}

/// Sends each message once the outlet has answered the one before, and returns what was printed:
/// each answer, and the level 20 ms later. `osc` is the object. In batch mode the worker's time is not
/// Pd's, so nothing here waits for a set time.
fn converse(pd: &Pd, mut canvas: Canvas, object: &str, messages: &[&str]) -> Vec<String> {
    let object = canvas.chain(&["receive osc", object]);
    let (shape, later) =
        (canvas.object("print shape"), canvas.chain(&["t b", "delay 20", "t b b"]));
    [shape, later - 2].into_iter().for_each(|to| canvas.cord((object, 1), (to, 0)));
    let level = canvas.chain(&["snapshot~", "expr rint($f1 * 1000) / 1000", "print level"]) - 2;
    canvas.connect(object, level, 0);
    canvas.cord((later, 1), (level, 0));
    let steps: String = (0..=messages.len()).map(|step| format!(" {step}")).collect();
    let next = canvas.chain(&["loadbang", "delay 5", "f", &format!("select{steps}")]);
    let increment = canvas.object("+ 1");
    canvas.connect(next - 1, increment, 0);
    canvas.connect(increment, next - 1, 1);
    canvas.connect(later, next - 1, 0);
    for (step, text) in messages.iter().chain(&["pd quit"]).enumerate() {
        let message = canvas.message(&format!("; {text}"));
        canvas.cord((next, step), (message, 0));
    }
    let log = process::run(&mut pd.command(canvas, RATE, 1 << 30, "").unwrap()).unwrap();
    log.lines().filter(|line| !line.contains("anti-aliased")).map(String::from).collect()
}

#[test]
fn tables_come_in_the_background_and_the_last_call_wins() {
    for mut pd in all_pds() {
        pd.wrapper = [valgrind(), vec!["--fair-sched=yes".into()]].concat();
        write_level(&pd, "long.wav", 0.25, 8192);
        write_level(&pd, "short.wav", 0.5, 16);
        fs::write(pd.scratch("bad.wav"), "fLaC").unwrap();
        let mut canvas = pd.canvas();
        canvas.object("table wave 64");
        let messages = [
            "osc open -async long.wav 2048",
            "osc open -async long.wav 1024, open -async short.wav 8",
            "osc open -async long.wav 512, open short.wav 4",
            "wave const 0.75; osc open bad.wav, set -async wave 32",
            "wave resize 96; wave const 0.125",
        ];
        let expected = [
            "shape: 4 2048",
            "level: 0.25",
            "shape: 2 8",
            "level: 0.5",
            "shape: 4 4",
            "level: 0.5",
            "error: WavetableOsc~: bad.wav: not a WAV or .wt file, but FLAC; convert it to WAV, or read it into a SuperCollider buffer first",
            "shape: 2 32",
            "level: 0.75",
            "shape: 3 32",
            "level: 0.125",
        ];
        assert_eq!(converse(&pd, canvas, "WavetableOsc~", &messages), expected);
    }
}

#[test]
fn the_old_table_plays_until_the_new_one_is_ready() {
    let pd = pd();
    write_level(&pd, "old.wav", 0.25, 16);
    write_level(&pd, "new.wav", 0.5, 1 << 19);
    let mut canvas = pd.canvas();
    let (object, open) =
        (canvas.object("WavetableOsc~ old.wav"), canvas.at_sample(64, RATE, "open -async new.wav"));
    canvas.connect(open, object, 0);
    // Its first poll comes a block later at the earliest.
    assert_same(&pd.record(canvas, &[object], RATE, 128).unwrap().channels[0], &[0.25; 128], "old");
}

#[test]
fn an_array_is_heard_as_it_is_drawn_or_refilled() {
    for pd in all_pds() {
        write_level(&pd, "same size.wav", 0.5, 1 << 17);
        let mut canvas = pd.canvas();
        canvas.object("table wave 131072");
        canvas.chain(&["receive filer", "soundfiler"]);
        let messages = [
            "osc set wave 128",
            r"filer read -resize same\ size.wav wave",
            // In the last frame, which a glance comes to last.
            "wave 131071 128.5",
            "wave const 0.25",
        ];
        let log = converse(&pd, canvas, "WavetableOsc~ 0 0 0.5", &messages);
        assert_eq!(log.iter().filter(|line| *line == "shape: 1024 128").count(), 4, "{log:?}");
        assert_eq!([&log[1], &log[3], &log[7]], ["level: 0", "level: 0.5", "level: 0.25"]);
    }
}

#[test]
fn objects_and_arrays_may_be_deleted_while_their_work_is_under_way() {
    for mut pd in all_pds() {
        pd.wrapper = [valgrind(), vec!["--fair-sched=yes".into()]].concat();
        write_level(&pd, "long.wav", 0.25, 16_384);
        let (mut canvas, mut doomed) = (pd.canvas(), Canvas::default());
        doomed.object("table wave 16384");
        doomed.chain(&["receive file", "WavetableOsc~"]);
        doomed.chain(&["receive array", "WavetableOsc~"]);
        canvas.subpatch("doomed", &doomed);
        let messages = [
            "file open -async long.wav 256; array set -async wave 256; osc open -async long.wav 256; later bang",
            "osc open -async long.wav 512",
        ];
        let (wait, clear) =
            (canvas.chain(&["receive later", "delay 0.1"]), canvas.message("; pd-doomed clear"));
        canvas.connect(wait, clear, 0);
        let log = converse(&pd, canvas, "WavetableOsc~", &messages);
        assert_eq!(log, ["shape: 64 256", "level: 0.25", "shape: 32 512", "level: 0.25"]);
    }
}

#[test]
fn a_creation_argument_s_shape_comes_out_and_clones_share_one_error() {
    let pd = pd();
    write_level(&pd, "first.wav", 0.25, 600);
    let (mut canvas, mut voice) = (pd.canvas(), Canvas::default());
    voice.chain(&["receive all", "WavetableOsc~ missing.wav"]);
    voice.object("WavetableOsc~ nothing");
    fs::write(pd.scratch("voice.pd"), voice.to_string()).unwrap();
    canvas.object("clone voice 64");
    canvas.at_sample(64, RATE, "; all open -async missing.wav");
    let (object, print) = (canvas.object("WavetableOsc~ first.wav"), canvas.object("print shape"));
    canvas.cord((object, 1), (print, 0));
    let log = pd.record(canvas, &[object], RATE, 9600).unwrap().log;
    let counts = ["missing.wav: no such file", "nothing: no such array", "guessed", "shape: 1 600"];
    assert_eq!(counts.map(|words| log.matches(words).count()), [2, 1, 1, 1], "{log}");
}

#[test]
fn with_too_little_memory_the_old_table_plays_on() {
    let mut pd = pd();
    pd.wrapper = with_scarce_memory(pd.scratch("scarce.so"));
    write_level(&pd, "old.wav", 0.25, 16);
    write_level(&pd, "long.wav", 0.5, 1 << 17);
    write_level(&pd, "longer.wav", 0.5, 1 << 20);
    let mut canvas = pd.canvas();
    // Pd's own arrays come from calloc.
    canvas.object("table wave 1048576");
    let object = canvas.object("WavetableOsc~ old.wav");
    let messages = canvas.at_sample(64, RATE, "open long.wav, open longer.wav, set wave");
    canvas.connect(messages, object, 0);
    let recorded = pd.record(canvas, &[object], RATE, 256).unwrap();
    assert_same(&recorded.channels[0], &[0.25; 256], "old");
    assert_eq!(recorded.log.matches("not enough memory").count(), 3, "{}", recorded.log);
}
