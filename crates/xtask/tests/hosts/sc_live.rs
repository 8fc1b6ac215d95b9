//! A live server on JACK's dummy driver, on loopback.

use crate::support::*;
use foldless::Kind;
use foldless_hosts::process::Running;
use foldless_hosts::sc::free_port;
use std::process::Command;
use std::sync::Mutex;

/// Runs sclang code with a booted `server`, and returns the log.
fn live(program: &str, script: &str) -> String {
    // Each server wants the machine's full attention.
    static TURN: Mutex<()> = Mutex::new(());
    let (sc, port) = (sc(), free_port().unwrap());
    let _turn = TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let jack = format!("foldless-test-{}-{port}", std::process::id());
    let mut daemon = Command::new("jackd");
    daemon.args([
        "--no-realtime",
        "--name",
        &jack,
        "--timeout",
        "5000",
        "-d",
        "dummy",
        "--rate",
        "48000",
        "--period",
        "512",
    ]);
    let daemon = Running::start(daemon.env("JACK_NO_AUDIO_RESERVATION", "1")).unwrap();
    run(Command::new("jack_wait").args(["--server", &jack, "--wait", "--timeout", "60"]));

    let classes: Vec<_> = Kind::ALL.iter().map(|kind| kind.name()).collect();
    let settings = format!(
        "Server.{program}; ~port = {port}; ~jack = \"{jack}\"; ~classes = [{}];",
        classes.join(", ")
    );
    let (boot, quit) = (include_str!("live_boot.scd"), "Server.default.quit; 0.5.wait;");
    let log = sc
        .sclang(&format!("{settings} {{\n{boot}\n}}.value; {{\n{script}\n}}.value; {quit}"))
        .unwrap();

    // A server that is still registered would make a later run fail.
    drop(daemon);
    let registry = std::fs::read("/dev/shm/jack-shm-registry").unwrap_or_default();
    assert!(!String::from_utf8_lossy(&registry).contains(&format!("{jack}:")));
    assert!(!log.contains("real-time memory") && !log.contains("alloc failed"), "{log}");
    log
}

fn figure(log: &str, label: &str) -> f64 {
    log.lines()
        .find_map(|line| line.strip_prefix(label))
        .unwrap_or_else(|| panic!("no {label} in {log}"))
        .trim()
        .parse()
        .unwrap()
}

#[test]
fn redefining_an_ndef_and_ten_thousand_synths() {
    let log = live("scsynth", include_str!("live.scd"));
    assert!((0.1..2.0).contains(&figure(&log, "synths 10000 bad samples 0 peak ")), "{log}");
}

#[test]
fn replacing_and_freeing_a_table_under_200_synths() {
    for program in ["scsynth", "supernova"] {
        let log = live(program, include_str!("live_tables.scd"));
        for (label, level) in [
            ("first", 0.25),
            ("replaced", 0.5),
            ("after a bad file", 0.5),
            ("freed", 0.0),
            ("filled again", 0.75),
        ] {
            assert!(
                (figure(&log, &format!("{label}:")) - level).abs() < 1e-3,
                "{program}, {label}: {log}"
            );
        }
        assert_eq!(log.matches("holds no prepared table").count(), 1, "{program}: {log}");
        // Twenty tables of 8 MB have come and gone.
        assert!(
            figure(&log, "bad samples:") == 0.0 && figure(&log, "MB gained:") < 50.0,
            "{program}: {log}"
        );
    }
}

#[test]
fn fills_go_in_order_never_wait_and_touch_no_other_buffer() {
    let lines = [
        "read: 600",
        "still: 600",
        "whole: 0.5",
        "not a table: 0 0",
        "the last call: 1 600",
        "size known: true",
        "in pieces: 2 3000",
        "missing: false",
        "there: true",
        "after 20 turns: ",
        "large: 256 2048",
        "files left: 0",
    ];
    for program in ["scsynth", "supernova"] {
        let log = live(program, include_str!("live_fills.scd"));
        assert!(!log.contains("action ran") && !log.contains("FAILURE"), "{program}: {log}");
        lines.iter().for_each(|line| {
            assert!(log.contains(&format!("\n{line}")), "{program}, {line}: {log}")
        });
    }
}
