//! A live server on JACK's dummy driver, on loopback.

use crate::support::*;
use foldless::Kind;
use foldless_hosts::process::Running;
use foldless_hosts::sc::free_port;
use std::process::Command;

#[test]
fn redefining_an_ndef_and_ten_thousand_synths() {
    let sc = sc();
    let jack = format!("foldless-test-{}", std::process::id());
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

    let port = free_port().unwrap();
    let classes: Vec<_> = Kind::ALL.iter().map(|kind| kind.name()).collect();
    let settings =
        format!("~port = {port}; ~jack = \"{jack}\"; ~classes = [{}];", classes.join(", "));
    let log = sc.sclang(&format!("{settings} {{\n{}\n}}.value", include_str!("live.scd"))).unwrap();

    let report = log.lines().find_map(|line| line.strip_prefix("synths 10000 bad samples 0 peak "));
    let peak: f64 = report.unwrap_or_else(|| panic!("{log}")).parse().unwrap();
    assert!((0.1..2.0).contains(&peak), "{log}");
    assert!(!log.contains("real-time memory") && !log.contains("alloc failed"), "{log}");

    // A server that is still registered would make a later run fail.
    drop(daemon);
    let registry = std::fs::read("/dev/shm/jack-shm-registry").unwrap_or_default();
    assert!(!String::from_utf8_lossy(&registry).contains(&format!("{jack}:")));
}
