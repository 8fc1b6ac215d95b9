//! `cargo xtask measure` and `bench`, which need the core. xtask runs this program with its own arguments.

mod bench;
mod measure;

use anyhow::anyhow;
use clap::Parser;
use std::process::ExitCode;
use xtask::task::{self, Task};

/// The built-in curve that a shaper stands in for.
fn plain_curve(kind: foldless::Kind) -> String {
    let prefix = if kind.params().len() == 1 { "Plain" } else { "" };
    format!("{prefix}{}", kind.name().trim_end_matches("AA"))
}

/// The peers that are more than one built-in UGen.
const PEER_CLASSES: &str = include_str!("peers.sc");

fn main() -> ExitCode {
    task::exit_code(match Task::parse() {
        Task::Measure { rate, plots } => measure::run(rate.into(), plots),
        Task::Bench { filter, runs, pd, against } => {
            bench::run(&filter, runs, pd.as_deref(), against.as_deref())
        }
        _ => Err(anyhow!("run this task with `cargo xtask`")),
    })
}
