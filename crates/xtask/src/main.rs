//! `cargo xtask`: installs, tests, packages and measures Foldless.

use anyhow::Result;
use clap::Parser;
use std::process::ExitCode;
use xtask::project::cargo;
use xtask::target::Target;
use xtask::task::{self, Task};
use xtask::{arm, check, dist, install};

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Install { hosts, prefix } => install::install(&hosts, prefix.as_deref()),
        Task::Uninstall { prefix } => install::uninstall(prefix.as_deref()),
        Task::Test { filter } => check::run(filter.as_deref()),
        Task::TestArm => arm::run(),
        Task::Dist { hosts, target } => dist::run(&hosts, target.as_deref()),
        Task::TestCross { target } => match Target::named(&target) {
            Ok(_) => return hand_over("foldless-cross"),
            Err(error) => Err(error),
        },
        Task::Measure { .. } | Task::Bench { .. } => return hand_over("foldless-measure"),
    };
    task::exit_code(result)
}

/// The tasks that need the core run in a program of their own, with the same arguments.
fn hand_over(package: &str) -> ExitCode {
    let mut command = cargo("run --release --package");
    command.arg(package).arg("--manifest-path").arg(xtask::project::source("Cargo.toml"));
    let status = |mut command: std::process::Command| -> Result<_> {
        // Paths in the arguments start from where the user is.
        Ok(command
            .current_dir(std::env::current_dir()?)
            .arg("--")
            .args(std::env::args_os().skip(1))
            .status()?)
    };
    match status(command) {
        Ok(status) if !status.success() => ExitCode::FAILURE,
        result => task::exit_code(result.map(drop)),
    }
}
